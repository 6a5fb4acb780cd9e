import assert from "node:assert/strict";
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
  assertUnencodable(c.typedArray(Int16Array), Uint16Array.of(1));
  assertUndecodable(c.typedArray(Int16Array), "000102", {
    kind: "insufficient-bits",
  });
});
