import assert from "node:assert/strict";
import { bin, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";

/** Integers of `width` bits, to the end. */
function listOf(width: number) {
  return c.primitive<number[]>({
    name: "list",
    decode(input) {
      const values = [];
      while (!input.isAtEnd()) values.push(input.uint(width));
      return values;
    },
    encode: (output, values) => values.forEach((n) => output.uint(n, width)),
  });
}

Deno.test("a primitive that reads bytes is at the end when only padding is left", () => {
  const codec = c.tuple(c.uint(4), listOf(8));
  assert.deepEqual(codec.decode(hex`1ab0`), [1, [0xab]]);
  assert.deepEqual(codec.decode(hex`10`), [1, []]);
  const chunks = hex`1ab0`.grouped(1);
  assert.deepEqual([...StreamDecoder.once(codec).decode(chunks)], [[1, [
    0xab,
  ]]]);
  assert.throws(() => codec.decode(bin`0001 0000`), {
    kind: "insufficient-bits",
  });
});

Deno.test("a primitive that reads single bits sees them all", () => {
  assert.deepEqual(listOf(1).decode(hex`80`), [1, 0, 0, 0, 0, 0, 0, 0]);
  const shifted = c.ignore(4).dropLeft(listOf(1));
  assert.deepEqual(shifted.decode(hex`02`), [0, 0, 1, 0]);
  assert.equal(shifted.decode(hex`0000`).length, 12);
});

Deno.test("the last bits are padding only if a primitive cannot read them", () => {
  assert.deepEqual(listOf(5).decode(hex`f8`), [31]);
  assert.deepEqual(c.ignore(6).dropLeft(listOf(1)).decode(hex`00`), [0, 0]);
});
