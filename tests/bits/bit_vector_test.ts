import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bin, BitVector, crc32, hex } from "../../bits/mod.ts";
import {
  assertHolds,
  bitVectors,
  check,
  groups,
  pack,
  repeat,
  seeded,
  seeds,
  unpack,
} from "./_model.ts";

Deno.test("BitVector factories agree with the model", async () => {
  await check(fc.property(bitVectors(), ({ vector, bits }) => {
    const booleans = bits.map(Boolean);
    assertHolds(BitVector.of(...booleans), bits);
    assertHolds(BitVector.from(booleans.values()), bits);
    assertHolds(BitVector.from(vector), bits);
    assertHolds(BitVector.view(vector), bits);
    assertHolds(BitVector.concat([vector, vector]), bits.concat(bits));
    assertHolds(BitVector.low(bits.length), repeat(bits.length, 0));
    assertHolds(BitVector.high(bits.length), repeat(bits.length, 1));
    assertHolds(bin`1 ${vector} 0`, [1, ...bits, 0]);
  }));
});

Deno.test("BitVector's own operations agree with the model", async () => {
  await check(
    fc.property(bitVectors(), seeds, ({ vector, bits }, seed) => {
      const odd = bits.length % 8;
      const bytes = groups(bits, 8);
      assert.equal(vector.populationCount(), bits.filter(Boolean).length);
      assertHolds(vector.align(), bits);
      assertHolds(vector.toByteVector(), unpack(pack(bits)));
      assertHolds(
        vector.reverseBitOrder(),
        bytes.flatMap((x) => x.toReversed()),
      );
      assertHolds(vector.invertReverseByteOrder(), bytes.toReversed().flat());
      assertHolds(
        vector.reverseByteOrder(),
        groups(bits.slice(odd), 8).reverse().flat().concat(bits.slice(0, odd)),
      );
      assert.deepEqual(bytes.map((_, i) => vector.getByte(i)), [...pack(bits)]);
      if (bits.length) {
        const i = seeded(seed)(bits.length);
        assertHolds(vector.set(i), bits.with(i, 1));
        assertHolds(vector.clear(i), bits.with(i, 0));
      }
      assertHolds(vector, bits);
    }),
    200,
  );
});

Deno.test("size comparisons, acquireThen and consumeThen agree with the model", async () => {
  await check(
    fc.property(bitVectors(fc.nat(12)), fc.nat(13), ({ vector, bits }, n) => {
      const [size, text] = [bits.length, bits.join("")];
      assert.equal(vector.sizeLessThan(n - 1), size < n - 1);
      assert.equal(vector.sizeLessThanOrEqual(n - 1), size <= n - 1);
      assert.equal(vector.sizeGreaterThan(n - 1), size > n - 1);
      assert.equal(vector.sizeGreaterThanOrEqual(n - 1), size >= n - 1);
      const onShort = (available: number) => `only ${available}`;
      assert.equal(
        vector.acquireThen(n, onShort, (taken) => taken.toBin()),
        n > size ? `only ${size}` : text.slice(0, n),
      );
      assert.equal(
        vector.consumeThen(n, onShort, (a, b) => `${a.toBin()} ${b.toBin()}`),
        n > size ? `only ${size}` : `${text.slice(0, n)} ${text.slice(n)}`,
      );
    }),
  );
});

Deno.test("bits outside a slice do not leak in", () => {
  const first = hex`abcd`.toBitVector().take(12);
  const last = hex`aabc`.toBitVector().takeRight(12);
  assert.ok(first.equals(last));
  assert.equal(first.hashCode(), last.hashCode());
  assert.equal(crc32(first), crc32(last));
  assert.equal(first.reverseBitOrder().toHex(), "d53");
  assert.equal(last.reverseBitOrder().toHex(), "d53");
});

Deno.test("bit order is not byte order", () => {
  const bits = hex`91 13`.toBitVector().reverseBitOrder();
  const fields = [bits.slice(0, 7), bits.slice(7, 12), bits.slice(12)];
  assert.deepEqual(
    fields.map((field) => field.reverse().toInt({ signed: false })),
    [17, 7, 1],
  );
});

/** The endless bytes 0, 1, 2…, and how many have been produced. */
function counting(): [BitVector, () => number] {
  let calls = 0;
  const vector = BitVector.unfold(0, (n) => {
    calls++;
    return [Uint8Array.of(n % 256), n + 1];
  });
  return [vector, () => calls];
}

Deno.test("a lazy vector forces only what is needed", () => {
  const uses: [(vector: BitVector) => unknown, unknown, number][] = [
    [(v) => v.isEmpty, false, 1],
    [(v) => v.get(15), true, 2],
    [(v) => v.at(16), false, 3],
    [(v) => v.getByte(2), 2, 3],
    [(v) => v.sizeLessThan(16), false, 2],
    [(v) => v.sizeLessThanOrEqual(16), false, 3],
    [(v) => v.sizeGreaterThan(15), true, 2],
    [(v) => v.sizeGreaterThanOrEqual(17), true, 3],
    [(v) => v.drop(8).take(16).toHex(), "0102", 3],
    [(v) => v.set(0).take(8).toHex(), "80", 1],
    [(v) => v.startsWith(hex`0001`), true, 2],
    [(v) => v.equals(hex`0001`), false, 3],
    [(v) => hex`0001`.equals(v), false, 3],
    [(v) => v.sliceToInt(8, 16), 258, 3],
    [(v) => bin`1`.concat(v).concat(v).take(1).toBin(), "1", 0],
    [(v) => v.grouped(16).next().value.toHex(), "0001", 2],
    [(v) => v[Symbol.iterator]().next().value, false, 1],
    [(v) => v.toHexDump({ limit: 2, ascii: false }), "00000000  00 01\n", 2],
    [(v) => v.toString(), "BitVector(more than 512 bits)", 65],
  ];
  for (const [use, expected, needed] of uses) {
    const [vector, calls] = counting();
    assert.deepEqual([use(vector), calls()], [expected, needed], `${use}`);
  }
});

Deno.test("a bad index does not run an endless vector", () => {
  const [vector] = counting();
  for (const index of [-1, NaN, Infinity]) {
    assert.throws(() => vector.get(index), RangeError);
    assert.throws(() => vector.getByte(index), RangeError);
    assert.throws(() => vector.sliceToInt(0, index), RangeError);
  }
});

Deno.test("a lazy step runs once, however many vectors share it", () => {
  const [vector, calls] = counting();
  const [a, b] = [vector.drop(8), vector.drop(16)];
  assert.equal(a.take(32).toHex(), "01020304");
  assert.equal(b.take(24).toHex(), "020304");
  assert.equal(vector.take(40).toHex(), "0001020304");
  assert.equal(calls(), 5);
});

Deno.test("force runs every step, and a step that throws can be tried again", () => {
  const seen: number[] = [];
  const vector = BitVector.unfold(0, (n) => {
    if (seen.push(n) === 2) throw new Error("not yet");
    return n < 3 ? [bin`10`, n + 1] : undefined;
  });
  assert.throws(() => vector.force(), /not yet/);
  vector.force();
  assert.deepEqual(seen, [0, 1, 1, 2, 3]);
  assert.equal(vector.toBin(), "101010");
});
