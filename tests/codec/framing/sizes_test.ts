import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { assertCodes, assertUndecodable } from "../_support.ts";

function bounds({ sizeBound }: c.AnyCodec) {
  return [sizeBound.lowerBound, sizeBound.upperBound];
}

Deno.test("sizeBound heeds the limits on a size", () => {
  const limits = { min: 2, max: 10 };
  const text = c.variableSizeBytes(c.uint8, c.utf8, limits);
  assert.deepEqual(bounds(text), [24, 88]);
  assert.deepEqual(bounds(c.struct({ a: c.uint8, text })), [32, 96]);
  for (
    const [codec, expected] of [
      [c.variableSizeBits(c.uint8, c.bits(), limits), [10, 18]],
      [c.variableSizeBytes(c.uint8, c.uint32, limits), [40, 40]],
      [c.variableSizeBytes(c.uint8, c.utf8, { min: 1 }), [16, undefined]],
      [c.variableSizePrefixedBytes(c.uint8, c.bool, c.utf8, limits), [25, 89]],
      [c.peekVariableSizeBytes(c.uint8, limits), [24, 88]],
    ] as const
  ) assert.deepEqual(bounds(codec), expected, `${codec}`);
});

Deno.test("a size below the limit is still named, though the input is short too", () => {
  const text = c.variableSizeBytes(c.uint8, c.utf8, { min: 2, max: 10 });
  const expected = { kind: "invalid-value", message: /a size of 0/ };
  assertUndecodable(text, "00", expected);
  assertUndecodable(c.array(text), "00", expected);
  assertUndecodable(c.arrayOfN(3, text), "00", expected);
  const stream = StreamDecoder.many(c.arrayOfN(3, text));
  assert.throws(() => [...stream.decode([hex`00`])], expected);
});

Deno.test("a varint size grows with its body, at each level", () => {
  const framed = <A>(body: c.Codec<A>) =>
    c.tuple(c.variableSizeBytes(c.vint, body));
  const codec = framed(framed(c.ascii));
  for (
    const [length, sizes] of [
      [126, "7f 7e"],
      [127, "8001 7f"],
      [128, "8201 8001"],
      [16384, "838001 808001"],
    ] as const
  ) {
    assertCodes(codec, [["a".repeat(length)]], sizes + "61".repeat(length));
  }
});

const optionalAtEnd = true;

Deno.test("the last pad may be left out, if that is allowed", () => {
  const wav = "02000000 6263 01000000 61";
  const strict = c.paddedVarAlignedBytes(c.uint32L, c.ascii, 2);
  assertUndecodable(c.array(strict), wav, { kind: "insufficient-bits" });

  for (
    const chunk of [
      c.paddedVarAlignedBytes(c.uint32L, c.ascii, 2, { optionalAtEnd }),
      c.alignTo(2, c.variableSizeBytes(c.uint32L, c.ascii), { optionalAtEnd }),
    ]
  ) {
    const chunks = c.array(chunk);
    assertCodes(chunks, ["a", "bc", "a"], `01000000 6100 ${wav} 00`);
    const bytes = hex`01000000 6100  02000000 6263  01000000 61`.toUint8Array();
    assert.deepEqual(chunks.decode(bytes), ["a", "bc", "a"]);
    assertUndecodable(chunks, "02000000 62", { kind: "insufficient-bits" });

    const oneByOne = Array.from(bytes, (byte) => Uint8Array.of(byte));
    const streamed = StreamDecoder.many(chunk).decode(oneByOne);
    assert.deepEqual([...streamed], ["a", "bc", "a"]);

    const framed = c.tuple(c.variableSizeBytes(c.uint8, chunks), c.uint8);
    assert.deepEqual(framed.decode(hex`05 01000000 61 07`), [["a"], 7]);
  }
});

Deno.test("so may part of it", () => {
  const codec = c.paddedVarAlignedBits(c.uint8, c.uint8, 32, { optionalAtEnd });
  assert.equal(c.tuple(codec).decode(hex`08 07 00`)[0], 7);
  assert.deepEqual(bounds(codec), [16, 40]);
});

Deno.test("a large encoding is never written to again", () => {
  const codec = c.array(c.uint32);
  for (const count of [20_000, 300_000]) {
    const first = codec.encode(new Array(count).fill(0x01010101));
    codec.encode(new Array(count).fill(0));
    assert.equal(first.buffer.byteLength, count * 4);
    assert.ok(first.every((byte) => byte === 1));
  }
});
