// Knuth-Morris-Pratt search over bytes. A search for bits runs it once for each
// of the eight alignments.

import { read, type Rope, slice } from "../_rope.ts";
import { reverseBits, reverseByteOrder } from "./bitwise.ts";
import { BLOCK, borrowBytes } from "./blocks.ts";

/** How many bits beyond the needle's size the first window has. */
const FIRST_SPAN = 512;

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
  const tail = odd ? read(needle, size - odd, odd) : 0;
  const borders = bordersOf(pattern);
  const spare = {};

  // Windows overlap by the needle's size. None is shorter, so the time is linear.
  let span = size - odd + FIRST_SPAN;
  while (from + size <= rope.size) {
    let first = Infinity;
    for (let at = from; at < from + 8; at += unit) {
      const bits = Math.min(span + size, rope.size - at);
      if (bits < size) break;
      const text = borrowBytes(rope, at, bits, spare);
      const offset = 8 * find(text, pattern, borders, tail, odd);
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
  borders[0] = -1;
  let border = -1;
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
  tailBits: number,
): number {
  const { length } = pattern;
  for (let i = 0, matched = 0;; i++, matched++) {
    if (matched === length) {
      if (!tailBits || (text[i] >> (8 - tailBits)) === tail) return i - length;
      matched = borders[matched];
    } else if (!matched) i = text.indexOf(pattern[0], i);
    if (i < 0 || i >= text.length) return Infinity;
    while (matched >= 0 && text[i] !== pattern[matched]) {
      matched = borders[matched];
    }
  }
}

/** The last offset up to `from`, in steps of `unit` bits, where `needle` starts; or -1. */
export function searchBack(
  rope: Rope,
  needle: Rope,
  from: number,
  unit: number,
): number {
  let end = Math.min(from + needle.size, rope.size);
  if (end < needle.size) return -1;
  // Reversed, the last match is the first. Windows overlap and grow as they do
  // in `search`, so a match near the end is found without reading the rest.
  const reverse = unit > 1 ? reverseByteOrder : reverseBits;
  const reversed = reverse(needle);
  let span = needle.size + FIRST_SPAN;
  while (end >= needle.size) {
    const window = reverse(slice(rope, end - needle.size - span, end));
    const offset = search(window, reversed, 0, unit);
    if (offset >= 0) return end - offset - needle.size;
    end -= span;
    if (span < BLOCK) span *= 2;
  }
  return -1;
}
