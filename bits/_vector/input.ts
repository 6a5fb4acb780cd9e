// Binary input as a tree. `ropeOf`, which sees inside a vector, is beside the class.

import { isBuffer } from "../_realms.ts";
import { copy, leaf, type Rope } from "../_rope.ts";
import { show } from "../_show.ts";
import { type BinaryInput, BinaryVector, ropeOf } from "../vector.ts";
import { fromElements } from "./elements.ts";

/** The memory of an array or buffer. Anything else is a `TypeError`. */
export function leafOf(input: unknown): Rope {
  if (ArrayBuffer.isView(input)) {
    const { buffer, byteOffset, byteLength } = input;
    return leaf(new Uint8Array(buffer, byteOffset, byteLength));
  }
  if (isBuffer(input)) return leaf(new Uint8Array(input));
  throw new TypeError(
    `Cannot read ${show(input)} as binary data: expected a Uint8Array, ` +
      "ArrayBuffer, ArrayBufferView, ByteVector or BitVector",
  );
}

/** Whether `value` is binary input. Its arrays and buffers may be of any realm. */
export function isBinaryInput(value: unknown): value is BinaryInput {
  return ArrayBuffer.isView(value) || value instanceof BinaryVector ||
    isBuffer(value);
}

/** Returns `rope` if it is a whole number of `unit`s. */
export function checkUnit(rope: Rope, unit: number): Rope {
  if (!(rope.size & (unit - 1))) return rope;
  throw new RangeError(
    `Cannot use ${rope.size} bits as bytes: the size must be a multiple of 8`,
  );
}

/** A copy of binary input or of an iterable of elements. */
export function copyOf(input: unknown, unit: number): Rope {
  const isElements = Symbol.iterator in Object(input) &&
    typeof input !== "string" && !isBinaryInput(input);
  return isElements
    ? fromElements([...input as Iterable<unknown>], unit)
    : copy(checkUnit(ropeOf(input), unit));
}
