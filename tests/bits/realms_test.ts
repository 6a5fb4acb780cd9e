import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { isBinaryInput, isUint8Array } from "../../bits/_internal.ts";
import { bin, BitVector, ByteVector, crc32, hex } from "../../bits/mod.ts";
import { Chunk } from "../../chunk/mod.ts";

const FOREIGN = [
  "Uint8Array.of(0, 1, 2, 3).subarray(1, 3)",
  "Uint8Array.of(1, 2).buffer",
  "new DataView(Uint8Array.of(0, 1, 2).buffer, 1)",
  "Int8Array.of(1, 2)",
  "new Uint8Array(new SharedArrayBuffer(2)).fill(2).fill(1, 0, 1).buffer",
].map((source) => runInNewContext(source));

Deno.test("the tests of type see through realms", () => {
  assert.ok(!(FOREIGN[0] instanceof Uint8Array));
  assert.deepEqual(FOREIGN.filter(isUint8Array), [FOREIGN[0]]);
  assert.ok([...FOREIGN, hex`00`, bin`1`].every(isBinaryInput));
  const impostor = { [Symbol.toStringTag]: "Uint8Array" };
  for (const value of [undefined, null, 1, "01", [1], {}, impostor]) {
    assert.ok(!isBinaryInput(value) && !isUint8Array(value));
  }
});

Deno.test("binary input may come from another realm", async () => {
  const own = hex`0102`;
  for (const input of FOREIGN) {
    const vectors = [
      ByteVector.from(input),
      ByteVector.view(input),
      BitVector.from(input),
      BitVector.empty.concat(input),
      hex`${input}`,
      hex`ffff`.and(input),
      await ByteVector.fromStream(ReadableStream.from([input])),
    ];
    for (const vector of vectors) assert.equal(vector.toHex(), "0102");
    assert.ok(own.equals(input));
    assert.equal(crc32(input), crc32(own));
  }
  const target = runInNewContext("new Uint8Array(2)");
  own.copyToArray(target);
  assert.deepEqual([...target], [1, 2]);
  assert.ok(own.equals(Chunk.view<number>(target).toByteVector()));
});
