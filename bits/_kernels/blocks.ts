// Reading a rope as plain bytes, whatever its shape and bit offsets.

import { type Rope, slice, write } from "../_rope.ts";
import { SHORT } from "./copy.ts";

/** The most bits that a bulk operation takes at a time: few enough to stay in cache. */
export const BLOCK = 262144;
const FIRST_BLOCK = 512;

/**
 * A range as bytes, the last padded with zeros, for reading only. It shares the
 * rope's memory where it can, and otherwise reuses the array in `spare`. With
 * `spare.isWords`, the bytes start where an `Int32Array` can.
 */
export function borrowBytes(
  rope: Rope,
  from = 0,
  count: number = rope.size,
  spare: { bytes?: Uint8Array; isWords?: boolean } = {},
): Uint8Array {
  const part = slice(rope, from, from + count);
  const length = Math.ceil(count / 8);
  if (part.bytes && !(part.start & 7) && !(count & 7)) {
    const start = part.start / 8;
    if (!spare.isWords || !((part.bytes.byteOffset + start) & 3)) {
      return rangeOf(part.bytes, start, length);
    }
  }
  if (!spare.bytes || spare.bytes.length < length) {
    spare.bytes = new Uint8Array(length);
  }
  spare.bytes[length - 1] = 0;
  write(part, 0, count, spare.bytes, 0);
  return rangeOf(spare.bytes, 0, length);
}

function rangeOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (bytes.length === length) return bytes;
  return bytes.subarray(start, start + length);
}

/**
 * The first `size` bits as borrowed blocks, each valid until the next. Their
 * lengths depend on `size` alone, and start small so that an early exit is cheap.
 */
export function* blocks(
  rope: Rope,
  size: number = rope.size,
): Generator<Uint8Array, void> {
  const spare = { isWords: true };
  let step = FIRST_BLOCK;
  for (let at = 0; at < size;) {
    yield borrowBytes(rope, at, Math.min(step, size - at), spare);
    at += step;
    step = Math.min(step * 8, BLOCK);
  }
}

const NO_WORDS = /* @__PURE__ */ new Int32Array();

/** The start of a block as words, in fours; none if a byte loop would be cheaper. */
export function wordsOf(block: Uint8Array): Int32Array {
  return block.length > 2 * SHORT
    ? new Int32Array(block.buffer, block.byteOffset, (block.length >> 4) * 4)
    : NO_WORDS;
}

/** The bytes of each leaf, in order. A byte that spans leaves goes with its first. */
export function segments(rope: Rope): Uint8Array[] {
  const found: Uint8Array[] = [];
  let done = 0;
  const visit = (node: Rope, at: number): void => {
    if (node.left) {
      visit(node.left, at);
      return visit(node.right, at + node.left.size);
    }
    const end = Math.ceil((at + node.size) / 8) * 8;
    if (end > done) found.push(borrowBytes(rope, done, end - done));
    done = end;
  };
  visit(rope, 0);
  return found;
}
