// Sizes at which quadratic time, deep recursion or 32-bit arithmetic would show.

import assert from "node:assert/strict";
import { bin, BitVector, ByteVector, hex } from "../../bits/mod.ts";
import {
  assertBalanced,
  countLeaves,
  randomBytes,
  seeded,
  treeOf,
} from "./_model.ts";

const BYTES = randomBytes(1_000_000);

Deno.test("a million appends", () => {
  const vector = BYTES.reduce((all, x) => all.append(x), ByteVector.empty);
  assertBalanced(vector);
  assert.ok(countLeaves(treeOf(vector)) < 1000);
  assert.deepEqual(vector.toUint8Array(), BYTES);
});

Deno.test("a million prepends", () => {
  const vector = BYTES.reduceRight(
    (all, x) => all.prepend(x),
    ByteVector.empty,
  );
  assertBalanced(vector);
  assert.deepEqual(vector.toUint8Array(), BYTES);
});

Deno.test("600,000 single-bit appends, then slice, compare and flatten", () => {
  const flat = BitVector.view(BYTES).take(600_000);
  let vector = BitVector.empty;
  for (const bit of flat) vector = vector.append(bit);
  assertBalanced(vector);
  assert.ok(vector.slice(3, 599_999).equals(flat.slice(3, 599_999)));
  assert.equal(vector.compare(flat), 0);
  assert.deepEqual(vector.compact().toUint8Array(), BYTES.slice(0, 75_000));
});

Deno.test("a queue stays balanced as it grows, drains and is prepended to", () => {
  const random = seeded(5);
  let queue = ByteVector.empty;
  let [start, end] = [0, 0];
  for (let i = 0; end < BYTES.length - 100; i++) {
    queue = queue.concat(BYTES.subarray(end, end += 1 + random(80)));
    const count = Math.min(random(i % 4000 < 2500 ? 30 : 160), end - start);
    queue = queue.drop(count);
    start += count;
    if (start && !random(200)) queue = queue.prepend(BYTES[--start]);
    assert.equal(queue.at(0), start < end ? BYTES[start] : undefined);
    if (i % 250) continue;
    assertBalanced(queue);
    assert.deepEqual(queue.toUint8Array(), BYTES.slice(start, end));
  }
});

Deno.test("500,000 elements from an array", () => {
  const bytes = BYTES.slice(0, 500_000);
  assert.deepEqual(ByteVector.from([...bytes]).toUint8Array(), bytes);
});

Deno.test("views and lazy vectors nest without overflowing the stack", () => {
  let view = hex`00 01`;
  let lazy = BitVector.unfold(
    0,
    (n) => n < 50_000 ? [bin`1`, n + 1] : undefined,
  );
  for (let i = 0; i < 50_001; i++) {
    view = view.map((byte) => byte + 1 & 255).reverse();
    lazy = lazy.concat(bin`0`);
  }
  assert.deepEqual([...view], [50_002 % 256, 50_001 % 256]);
  assert.deepEqual([lazy.size, lazy.populationCount()], [100_001, 50_000]);
});

Deno.test("search is linear on its worst case", () => {
  // A naive search would make about 10^11 comparisons.
  const text = ByteVector.low(1_000_000).append(1);
  const needle = ByteVector.low(200_000).append(1);
  assert.equal(text.indexOfSlice(needle), 800_000);
  assert.equal(text.toBitVector().drop(3).indexOfSlice(needle), 6_399_997);
  const [back, backNeedle] = [text.reverse().copy(), needle.reverse().copy()];
  assert.equal(back.lastIndexOfSlice(backNeedle), 0);
  assert.equal(back.toBitVector().dropRight(3).lastIndexOfSlice(backNeedle), 0);
});

Deno.test("searching back reads only as far as the match, wherever it is", () => {
  const needle = hex`504b0506`;
  const far = ByteVector.low(2 ** 40).concat(needle);
  for (let gap = 0; gap < 600; gap++) {
    const text = far.concat(ByteVector.low(gap));
    assert.equal(text.lastIndexOfSlice(needle), 2 ** 40);
    const bits = far.toBitVector().concat(BitVector.low(gap));
    assert.equal(bits.lastIndexOfSlice(needle), 2 ** 43);
  }
});

Deno.test("offsets past 2^32 bits in a tree", () => {
  const far = 2 ** 40 + 3;
  const bits = BitVector.low(far).concat(hex`abcd`).concat(BitVector.high(far));
  assert.equal(bits.size, 2 * far + 16);
  assert.equal(bits.slice(far - 4, far + 20).toHex(), "0abcdf");
  assert.equal(bits.drop(far).take(8).toHex(), "ab");
  assert.equal(bits.takeRight(far + 8).take(12).toHex(), "cdf");
  assert.equal(bits.clear(far).sliceToInt(far, 16), 0x2bcd);
  assert.equal(bits.getByte(2 ** 37), 0xab >> 3);
  assert.equal(bits.indexOfSlice(hex`bc`, far - 1000), far + 4);
  assert.equal(bits.shiftLeft(far).take(16).toHex(), "abcd");
  assert.equal(bits.rotateRight(far + 16).take(16).toHex(), "abcd");
  assert.equal(bits.toByteVector().get(2 ** 37), 0xab >> 3);
});

Deno.test("offsets past 2^32 bits in one array", () => {
  // The pages that are never touched take no memory.
  const bytes = new Uint8Array(2 ** 29 + 1024);
  const end = randomBytes(1024);
  bytes.set(end, 2 ** 29);
  const far = BitVector.view(bytes).drop(2 ** 32 + 3);
  const near = BitVector.view(end).drop(3);
  assert.equal(far.toBin(), near.toBin());
  assert.equal(far.sliceToInt(0, 50), near.sliceToInt(0, 50));
  assert.equal(far.populationCount(), near.populationCount());
  assert.ok(far.not().equals(near.not()));
  assert.equal(ByteVector.view(bytes).get(2 ** 29 + 5), end[5]);

  hex`cafe`.copyToArray(bytes, { offset: 2 ** 29 + 1 });
  assert.deepEqual([...bytes.subarray(2 ** 29, 2 ** 29 + 3)], [
    end[0],
    202,
    254,
  ]);
});
