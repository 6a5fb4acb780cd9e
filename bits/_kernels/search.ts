// Knuth-Morris-Pratt search over bytes. A search for bits runs it once for each
// of the eight alignments.

import { read, type Rope } from "../_rope.ts";
import { BLOCK, borrowBytes } from "./blocks.ts";

/** The first offset from `from`, in steps of `unit` bits, where `needle` starts; or -1. */
export function search(
  rope: Rope,
  needle: Rope,
  from: number,
  unit: number,
): number {
  const { size } = needle;
  if (from + size > rope.size) return -1;
  if (!size) return from;
  const odd = size & 7;
  const pattern = borrowBytes(needle, 0, size - odd);
  const tail = odd && read(needle, size - odd, odd);
  const borders = bordersOf(pattern);
  const spare = {};

  // Windows overlap by the needle's size. None is shorter, so the time is linear.
  let span = size - odd + 512;
  while (from + size <= rope.size) {
    let first = Infinity;
    for (let at = from; at < from + 8; at += unit) {
      const bits = Math.min(span + size, rope.size - at);
      if (bits < size) break;
      const text = borrowBytes(rope, at, bits, spare);
      const offset = 8 * find(text, pattern, borders, tail, 8 - odd);
      if (offset + size <= bits) first = Math.min(first, at + offset);
    }
    if (first < Infinity) return first;
    from += span;
    if (span < BLOCK) span *= 2;
  }
  return -1;
}

/** For each length, the longest proper prefix that also ends that much of the pattern. */
function bordersOf(pattern: Uint8Array): Int32Array {
  const borders = new Int32Array(pattern.length + 1);
  let border = borders[0] = -1;
  for (let i = 0; i < pattern.length; i++) {
    while (border >= 0 && pattern[i] !== pattern[border]) {
      border = borders[border];
    }
    borders[i + 1] = ++border;
  }
  return borders;
}

/** Where `pattern` first stands before a byte whose top bits are `tail`; or Infinity. */
function find(
  text: Uint8Array,
  pattern: Uint8Array,
  borders: Int32Array,
  tail: number,
  tailShift: number,
): number {
  const { length } = pattern;
  for (let i = 0, matched = 0;; i++, matched++) {
    if (matched === length) {
      if (tailShift > 7 || text[i] >> tailShift === tail) return i - length;
      matched = borders[matched];
    } else if (!matched) i = text.indexOf(pattern[0], i);
    if (i < 0 || i >= text.length) return Infinity;
    while (matched >= 0 && text[i] !== pattern[matched]) {
      matched = borders[matched];
    }
  }
}
