// Bulk operations, a 32-bit word at a time.

import {
  concat,
  drop,
  fill,
  leaf,
  read,
  type Rope,
  slice,
  toBytes,
} from "../_rope.ts";
import { blocks, wordsOf } from "./blocks.ts";
import { dataViewOf, SHORT } from "./copy.ts";

// Any function of two bits is an XOR of some of 1, x, y and x & y, so one loop
// serves every operator.
const ONE = 1;
const X = 2;
const Y = 4;
const XY = 8;

export const NOT = ONE | X;
export const AND = XY;
export const OR = X | Y | XY;
export const XOR = X | Y;
export const NAND = ONE | AND;
export const NOR = ONE | OR;
export const IFF = ONE | XOR;
export const IMPLIES = ONE | X | XY;

/** Applies the operator made of `terms`. The result is as long as the shorter rope. */
export function combine(terms: number, a: Rope, b?: Rope): Rope {
  // The result takes on the bit offset of `a`, so at most `b` has to be shifted.
  const skip = a.bytes ? a.start & 7 : 0;
  const size = Math.min(a.size, (b ?? a).size) + skip;
  if (a.bytes && skip) {
    a = leaf(a.bytes, a.start - skip, size);
    b &&= concat(fill(skip, 0), b);
  }
  const result = new Uint8Array(Math.ceil(size / 8));
  const others = b && blocks(b, size);
  let at = 0;
  for (const x of blocks(a, size)) {
    const out = x.length < result.length
      ? result.subarray(at, at + x.length)
      : result;
    at += x.length;
    combineBlock(terms, x, others?.next().value ?? x, out);
  }
  return leaf(result, skip, size - skip);
}

/** All ones if `term` is among `terms`, and otherwise all zeros. */
function maskOf(terms: number, term: number): number {
  return terms & term ? ~0 : 0;
}

function combineBlock(
  terms: number,
  a: Uint8Array,
  b: Uint8Array,
  out: Uint8Array,
): void {
  const one = maskOf(terms, ONE);
  const hasX = maskOf(terms, X);
  const hasY = maskOf(terms, Y);
  const hasXY = maskOf(terms, XY);
  const xs = wordsOf(a);
  const ys = wordsOf(b);
  const zs = wordsOf(out);
  const { length } = zs;
  for (let i = 0; i < length; i++) {
    zs[i] = one ^ (xs[i] & hasX) ^ (ys[i] & (hasY ^ (xs[i] & hasXY)));
  }
  for (let i = length * 4; i < out.length; i++) {
    out[i] = one ^ (a[i] & hasX) ^ (b[i] & (hasY ^ (a[i] & hasXY)));
  }
}

function countOnes(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  const bytes = (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
  return Math.imul(bytes, 0x01010101) >>> 24;
}

function countBlock(bytes: Uint8Array): number {
  const words = wordsOf(bytes);
  const { length } = words;
  let count = 0;
  for (let i = 0; i < length; i += 2) {
    count = (count + countOnes(words[i]) + countOnes(words[i + 1])) | 0;
  }
  for (let i = length * 4; i < bytes.length; i++) count += countOnes(bytes[i]);
  return count;
}

export function populationCount(rope: Rope): number {
  // Counting up to a byte boundary first saves shifting the rest.
  const head = rope.bytes ? Math.min(-rope.start & 7, rope.size) : 0;
  let count = head ? countOnes(read(rope, 0, head)) : 0;
  for (const bytes of blocks(drop(rope, head))) count += countBlock(bytes);
  return count;
}

/** Reverses the bits within each byte of a word. */
export function mirror(word: number): number {
  word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  return ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
}

/** Reverses the bits within each byte. A last, partial byte keeps its width. */
export function reverseBitOrder(rope: Rope): Rope {
  const bytes = toBytes(rope);
  let i = 0;
  if (bytes.length > SHORT) {
    const words = dataViewOf(bytes);
    for (; i + 4 <= bytes.length; i += 4) {
      words.setInt32(i, mirror(words.getInt32(i, true)), true);
    }
  }
  for (; i < bytes.length; i++) bytes[i] = mirror(bytes[i]);
  if (rope.size & 7) bytes[i - 1] <<= -rope.size & 7;
  return leaf(bytes, 0, rope.size);
}

export function reverseBits(rope: Rope): Rope {
  const reversed = reverseBitOrder(leaf(toBytes(rope).reverse()));
  return slice(reversed, -rope.size & 7, Infinity);
}

/** Big-endian to little-endian: the partial byte moves from the front to the back. */
export function reverseByteOrder(rope: Rope): Rope {
  const odd = rope.size & 7;
  const whole = leaf(toBytes(rope, odd, rope.size - odd).reverse());
  return concat(whole, slice(rope, 0, odd));
}

/** Little-endian to big-endian. */
export function invertReverseByteOrder(rope: Rope): Rope {
  const end = rope.size - (rope.size & 7);
  const whole = leaf(toBytes(rope, 0, end).reverse());
  return concat(slice(rope, end, Infinity), whole);
}
