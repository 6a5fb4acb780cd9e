// Order, equality and hashing. None of them can see a tree's shape.

import { crc32Of } from "../_hashes/checksums.ts";
import { type Rope, slice, toBytes } from "../_rope.ts";
import { blocks, wordsOf } from "./blocks.ts";

export function compare(a: Rope, b: Rope): number {
  const size = a === b ? 0 : Math.min(a.size, b.size);
  const others = blocks(b, size);
  for (const bytes of blocks(a, size)) {
    const order = compareBytes(bytes, others.next().value!);
    if (order) return order;
  }
  return Math.sign(a.size - b.size);
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const xs = wordsOf(a);
  const ys = wordsOf(b);
  let i = 0;
  while (i < xs.length && xs[i] === ys[i]) i++;
  i *= 4;
  for (; i < a.length; i++) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

export function equal(a: Rope, b: Rope): boolean {
  return a.size === b.size && !compare(a, b);
}

export function startsWith(rope: Rope, prefix: Rope): boolean {
  return equal(slice(rope, 0, prefix.size), prefix);
}

export function endsWith(rope: Rope, suffix: Rope): boolean {
  return equal(slice(rope, rope.size - suffix.size, rope.size), suffix);
}

export function equalConstantTime(a: Rope, b: Rope): boolean {
  if (a.size !== b.size) return false;
  const other = toBytes(b);
  return !toBytes(a).reduce((bits, byte, i) => bits | (byte ^ other[i]), 0);
}

export function hash(rope: Rope): number {
  let crc = 0;
  for (const bytes of blocks(rope)) crc = crc32Of(bytes, 0, bytes.length, crc);
  // Padding hides how long a last, partial byte is.
  return crc ^ (rope.size & 7);
}
