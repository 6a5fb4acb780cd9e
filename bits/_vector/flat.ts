// What the codecs need to pass between vectors and flat bytes.

import { leaf, toBytes } from "../_rope.ts";
import { type BitVector, wrapBits } from "../bit_vector.ts";
import { type ByteVector, wrapBytes } from "../byte_vector.ts";
import { type BinaryInput, ropeOf } from "../vector.ts";

/** A view of a range that the caller has already checked. */
export function byteVectorOf(
  bytes: Uint8Array,
  byteOffset: number,
  byteLength: number,
): ByteVector {
  return wrapBytes(leaf(bytes, byteOffset * 8, byteLength * 8));
}

/** A view of a range that the caller has already checked. */
export function bitVectorOf(
  bytes: Uint8Array,
  bitOffset: number,
  bitLength: number,
): BitVector {
  return wrapBits(leaf(bytes, bitOffset, bitLength));
}

/**
 * The input as bits `start` to `end` of one array, copied only if it is in
 * pieces. Bits outside that range are arbitrary, and `start` need not be a
 * multiple of 8, even for a `ByteVector`.
 */
export function flatten(
  input: BinaryInput,
): { bytes: Uint8Array; start: number; end: number } {
  const rope = ropeOf(input);
  const start = rope.bytes ? rope.start : 0;
  return { bytes: rope.bytes ?? toBytes(rope), start, end: start + rope.size };
}
