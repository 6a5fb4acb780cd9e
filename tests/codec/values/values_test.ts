import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { bin, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("byte fields are views of the input, unless they are compact", () => {
  const codec = c.tuple(c.bytes(1), c.bits(8), c.uint8Array());
  const input = Uint8Array.of(1, 2, 3);
  const [views, copies] = [codec.decode(input), codec.compact().decode(input)];
  input.fill(0);
  assertSame(views, [hex`00`, bin`00000000`, Uint8Array.of(0)]);
  assertSame(copies, [hex`01`, bin`00000010`, Uint8Array.of(3)]);
});

Deno.test("typed arrays agree with DataView, and leave their source alone", () => {
  const samples = Float32Array.of(9, 1, -2).subarray(1);
  assertCodes(c.typedArray(Float32Array), samples, "3f800000c0000000");
  assertCodes(
    c.typedArray(BigInt64Array, { count: 1, littleEndian: true }),
    BigInt64Array.of(-2n),
    "feffffffffffffff",
  );
  assert.deepEqual([...samples], [1, -2]);
  const long = new Uint16Array(40).fill(0x0102);
  assertCodes(c.typedArray(Uint16Array), long, "0102".repeat(40));
  assertUnencodable(c.typedArray(Int16Array), Uint16Array.of(1));
  assertUndecodable(c.typedArray(Int16Array), "000102", {
    kind: "insufficient-bits",
  });
});

Deno.test("a typed array keeps the bits of a NaN", () => {
  const codec = c.tuple(c.typedArray(Float32Array));
  const input = hex`ffffffff 7f800001`.toUint8Array();
  for (let i = 0; i < 2000; i++) {
    assert.deepEqual(codec.encode(codec.decode(input)), input);
  }
});

Deno.test("arrays of another realm are encoded", () => {
  const foreign = runInNewContext("Uint8Array.of(9, 1, 2).subarray(1)");
  assert.ok(!(foreign instanceof Uint8Array));
  const putter = c.primitive<Uint8Array>({
    name: "putter",
    decode: (input) => input.bytes(2),
    encode: (output, value) => output.put(value),
  });
  const encodings = [
    c.bytes(2).encodeBits(foreign),
    c.bits().encodeBits(foreign),
    c.uint8Array().encodeBits(foreign),
    c.typedArray(Uint8Array).encodeBits(foreign),
    c.typedArray(Int16Array).encodeBits(runInNewContext("Int16Array.of(258)")),
    c.constant(foreign).encodeBits(),
    putter.encodeBits(foreign),
  ];
  for (const bits of encodings) assert.equal(bits.toHex(), "0102");
  assertUnencodable(c.typedArray(Int8Array), foreign);
});

Deno.test("uuid reads lower case, and writes either", () => {
  const text = "00112233-4455-6677-8899-aabbccddeeff";
  assertCodes(c.uuid, text, text.replaceAll("-", ""));
  assert.deepEqual(c.uuid.encode(text.toUpperCase()), c.uuid.encode(text));
  assertUnencodable(c.uuid, text.replace("f", "g"));
});
