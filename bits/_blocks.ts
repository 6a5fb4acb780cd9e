// Reading a rope as plain bytes, whatever its shape and bit offsets.

import { type Rope, slice, write } from "./_rope.ts";

/** The most bits that a bulk operation takes at a time: few enough to stay in cache. */
export const BLOCK = 262144;

/**
 * A range as bytes, the last padded with zeros, for reading only. It shares the
 * rope's memory where it can, and otherwise reuses the array in `spare`.
 */
export function borrowBytes(
  rope: Rope,
  from = 0,
  count: number = rope.size,
  spare: { bytes?: Uint8Array } = {},
): Uint8Array {
  const part = slice(rope, from, from + count);
  const length = Math.ceil(count / 8);
  let bytes = part.bytes;
  let start = 0;
  if (part.bytes && !((part.start | count) & 7)) start = part.start / 8;
  else {
    bytes = spare.bytes;
    if (!bytes || bytes.length < length) {
      bytes = spare.bytes = new Uint8Array(length);
    }
    bytes[length - 1] = 0;
    write(part, 0, count, bytes, 0);
  }
  return bytes!.length === length
    ? bytes!
    : bytes!.subarray(start, start + length);
}

/**
 * The first `size` bits as borrowed blocks, each valid until the next. Their
 * lengths depend on `size` alone, and start small so that an early exit is cheap.
 */
export function* blocks(
  rope: Rope,
  size: number = rope.size,
): Generator<Uint8Array, void> {
  const spare = {};
  let step = 512;
  for (let at = 0; at < size; at += step, step = Math.min(step * 8, BLOCK)) {
    yield borrowBytes(rope, at, Math.min(step, size - at), spare);
  }
}

/** The bytes of each leaf, in order. */
export function segments(rope: Rope, found: Uint8Array[] = []): Uint8Array[] {
  if (rope.left) segments(rope.right, segments(rope.left, found));
  else if (rope.size) found.push(borrowBytes(rope));
  return found;
}
