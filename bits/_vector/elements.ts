// The one place where the two vectors' elements differ.

import { checkByte, checkRange, checkType } from "../_check.ts";
import { fill, leaf, type Rope } from "../_rope.ts";

/** A byte made of the element: itself, or eight copies of a bit. */
export function spread(value: unknown, unit: number): number {
  if (unit > 1) return checkByte(value as number);
  return checkType(value, "boolean") ? 0xff : 0;
}

export function fromElements(values: readonly unknown[], unit: number): Rope {
  const size = values.length * unit;
  const bytes = new Uint8Array(Math.ceil(size / 8));
  for (let i = 0; i < values.length; i++) {
    const byte = spread(values[i], unit);
    if (unit > 1) bytes[i] = byte;
    else bytes[Math.floor(i / 8)] |= byte & (0x80 >> (i & 7));
  }
  return leaf(bytes, 0, size);
}

export function repeatElement(
  size: number,
  value: unknown,
  unit: number,
): Rope {
  checkRange("a size", size, Math.floor(Number.MAX_SAFE_INTEGER / unit));
  return fill(size * unit, spread(value, unit));
}

/** The zeros that bring `rope` up to `size` elements. */
export function paddingFor(rope: Rope, size: number, unit: number): Rope {
  const max = Math.floor(Number.MAX_SAFE_INTEGER / unit);
  checkRange("a padded size", size, max, rope.size / unit);
  return fill(size * unit - rope.size, 0);
}
