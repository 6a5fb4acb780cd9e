// Shifts and rotations. They keep the size, and copy nothing.

import { checkRange } from "../_check.ts";
import { concat, drop, fill, read, type Rope, slice } from "../_rope.ts";

export function shiftLeft(rope: Rope, bits: number): Rope {
  const rest = drop(rope, checkRange("a shift", bits));
  return concat(rest, fill(rope.size - rest.size, 0));
}

/** With `isSigned`, copies of the first bit come in. */
export function shiftRight(rope: Rope, bits: number, isSigned = false): Rope {
  const rest = slice(rope, 0, rope.size - checkRange("a shift", bits));
  const isNegative = isSigned && rope.size > 0 && read(rope, 0, 1) === 1;
  return concat(fill(rope.size - rest.size, isNegative ? 0xff : 0), rest);
}

export function rotateLeft(rope: Rope, bits: number): Rope {
  checkRange("a rotation", bits);
  if (!rope.size) return rope;
  const at = bits % rope.size;
  return concat(drop(rope, at), slice(rope, 0, at));
}

export function rotateRight(rope: Rope, bits: number): Rope {
  checkRange("a rotation", bits);
  if (!rope.size) return rope;
  return rotateLeft(rope, rope.size - (bits % rope.size));
}
