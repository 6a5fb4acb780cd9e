import assert from "node:assert/strict";
import * as fc from "fast-check";
import { BitVector, ByteVector, hex } from "../../bits/mod.ts";
import {
  assertHolds,
  byteVectors,
  check,
  countLeaves,
  pack,
  randomBytes,
  treeOf,
  unpack,
} from "./_model.ts";

Deno.test("ByteVector factories agree with the model", async () => {
  await check(
    fc.property(byteVectors(), fc.nat(255), ({ vector, bits }, byte) => {
      const bytes = pack(bits);
      const all = (value: number) => unpack(bytes.map(() => value));
      assertHolds(ByteVector.of(...bytes), bits);
      for (
        const input of [bytes, bytes.buffer, new DataView(bytes.buffer), vector]
      ) {
        assertHolds(ByteVector.from(input), bits);
        assertHolds(ByteVector.view(input), bits);
      }
      assertHolds(ByteVector.from(bytes.values()), bits);
      assertHolds(ByteVector.concat([vector, bytes]), bits.concat(bits));
      assertHolds(ByteVector.fill(bytes.length, byte), all(byte));
      assertHolds(ByteVector.low(bytes.length), all(0));
      assertHolds(ByteVector.high(bytes.length), all(255));
      assertHolds(hex`01 ${vector} 02`, unpack([1, ...bytes, 2]));
      assertHolds(vector.toBitVector(), bits);
    }),
  );
});

Deno.test("ByteVector's own operations agree with the model", async () => {
  await check(fc.property(byteVectors(), fc.nat(256), ({ vector, bits }, n) => {
    const bytes = [...pack(bits)];
    const index = bytes.findIndex((byte) => byte >= n);
    const end = index < 0 ? bits.length : index * 8;
    assert.equal(vector.findIndex((byte) => byte >= n), index);
    assertHolds(vector.takeWhile((byte) => byte < n), bits.slice(0, end));
    assertHolds(vector.dropWhile((byte) => byte < n), bits.slice(end));
    assertHolds(vector.partialCompact(n), bits);
    assertHolds(vector.buffer().append(7).unbuffer(), unpack([...bytes, 7]));

    const visits: number[][] = [];
    vector.forEach((byte, i) => visits.push([i, byte]));
    assert.deepEqual(visits, [...bytes.entries()]);
    assert.equal(
      vector.foldLeft("", (text, byte) => `${text},${byte}`),
      bytes.map((byte) => `,${byte}`).join(""),
    );
    assert.equal(
      vector.foldRight("", (byte, text) => `,${byte}${text}`),
      bytes.map((byte) => `,${byte}`).join(""),
    );
    assert.deepEqual(
      vector.foldLeftSegments<number[]>([], (all, part) => [...all, ...part]),
      bytes,
    );
    assert.deepEqual(
      vector.foldRightSegments<number[]>([], (part, all) => [...part, ...all]),
      bytes,
    );

    const target = new Uint8Array(n + bytes.length + 1).fill(9);
    vector.copyToArray(target, { offset: n });
    assert.deepEqual([...target], [...new Array(n).fill(9), ...bytes, 9]);
    assertHolds(vector, bits);
  }));
});

Deno.test("map and zipWith agree with the model", async () => {
  const vectors = fc.array(byteVectors(), { minLength: 4, maxLength: 4 });
  const mix = (...bytes: number[]) =>
    bytes.reduce((x, y) => x * 3 + y, 1) % 256;
  await check(
    fc.property(vectors, (samples) => {
      const [a, b, c, d] = samples.map(({ vector }) => vector);
      [
        a.map(mix),
        a.zipWith(b, mix),
        a.zipWith(b, c, mix),
        a.zipWith(b, c, d, mix),
      ]
        .forEach((result, last) => {
          const rows = samples.slice(0, last + 1).map(({ bits }) => pack(bits));
          const expected = Array.from(
            { length: Math.min(...rows.map((row) => row.length)) },
            (_, i) => mix(...rows.map((row) => row[i])),
          );
          assertHolds(result, unpack(expected));
          assertHolds(result.drop(3), unpack(expected.slice(3)));
        });
    }),
    50,
  );
});

Deno.test("a view computes only the bytes that are read", () => {
  let calls = 0;
  const view = ByteVector.low(2 ** 40).append(5)
    .map((byte) => (calls++, byte + 1))
    .reverse()
    .zipWith(ByteVector.fill(2 ** 39, 10), (a, b) => a + b);
  assert.deepEqual([view.size, calls], [2 ** 39, 0]);
  assert.deepEqual([view.take(2).toHex(), calls], ["100b", 2]);
});

Deno.test("appends that share a parent do not see each other", () => {
  for (const start of [ByteVector.empty, ByteVector.empty.bufferBy(16)]) {
    let parent = start;
    const children = [];
    for (let i = 0; i < 200; i++) {
      // Which of the two comes first decides who gets the scratch space.
      if (i % 7 === 6) children[i] = parent.append(255);
      const next = parent.append(i);
      children[i] ??= parent.append(255);
      parent = next;
    }
    children.forEach((child, size) => {
      assert.deepEqual([...child], [...new Array(size).keys(), 255]);
    });
  }
});

Deno.test("bufferBy, partialCompact and compact merge pieces", () => {
  const pieces = Array.from({ length: 64 }, (_, i) => randomBytes(100, i));
  const leaves = (vector: ByteVector) => countLeaves(treeOf(vector));
  const appendAll = (start: ByteVector) =>
    pieces.reduce((all, piece) => all.concat(piece), start);
  const plain = ByteVector.concat(pieces);
  assert.equal(leaves(plain), 64);
  assert.equal(leaves(appendAll(ByteVector.empty.bufferBy(1600))), 4);
  assert.equal(leaves(appendAll(ByteVector.empty.buffer().unbuffer())), 64);
  assert.ok(leaves(plain.partialCompact(1600)) <= 8);
  assert.equal(leaves(plain.compact()), 1);
});

Deno.test("from and copy own their memory, and view shares it", () => {
  const bytes = Uint8Array.of(1, 2);
  const view = ByteVector.view(bytes);
  const copies = [ByteVector.from(bytes), BitVector.from(bytes), view.copy()];
  view.toUint8Array().fill(7);
  view.toDataView().setUint8(1, 7);
  bytes[0] = 9;
  assert.equal(view.toHex(), "0902");
  for (const copy of copies) assert.equal(copy.toHex(), "0102");
});

Deno.test("only what is within a view's bounds is read", () => {
  const bytes = Uint8Array.of(1, 2, 3, 4);
  for (
    const input of [bytes.subarray(1, 3), new DataView(bytes.buffer, 1, 2)]
  ) {
    for (const type of [ByteVector, BitVector]) {
      for (const vector of [type.view(input), type.from(input)]) {
        assert.equal(vector.toHex(), "0203");
        assert.equal(vector.toBase64(), "AgM=");
        assert.equal(vector.toUint8Array().buffer.byteLength, 2);
        assert.equal(vector.toDataView().byteLength, 2);
      }
    }
  }
  assert.equal(
    ByteVector.from(new Uint16Array(bytes.buffer, 2)).toHex(),
    "0304",
  );
  assert.equal(ByteVector.view(new SharedArrayBuffer(2)).toHex(), "0000");
});

Deno.test("a search for bytes stays on the byte grid", () => {
  assert.equal(hex`03 a0 3a 01`.indexOfSlice(hex`3a`), 2);
  assert.equal(hex`10 00 01`.indexOfSlice(hex`00`), 1);
});
