import {
  byteVectorOf,
  isBinaryInput,
  isUint8Array,
} from "../../bits/_internal.ts";
import { BitVector, ByteVector } from "../../bits/mod.ts";
import { putInput } from "../_engine/bulk.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { rest, sized } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";

const EXPECTED =
  "expected a ByteVector, BitVector, ArrayBuffer or ArrayBufferView";

function takeBytes(r: Reader, bits: number): ByteVector {
  // Options and padding are nearly always empty.
  if (bits === 0) return ByteVector.empty;
  const { pos } = r;
  if ((pos & 7) !== 0 || !r.isViewable(bits)) {
    return byteVectorOf(r.copy(bits), 0, bits / 8);
  }
  r.pos = pos + bits;
  return byteVectorOf(r.bytes, pos / 8, bits / 8);
}

function putBytes(w: Writer, value: unknown): Fail | void {
  if (!isBinaryInput(value)) return w.refuse(value, "bytes", EXPECTED);
  if (value instanceof BitVector && value.size % 8 !== 0) {
    return w.refuse(value, "bytes", `${value.size} bits are not whole bytes`);
  }
  putInput(w, value);
}

function putBits(w: Writer, value: unknown): Fail | void {
  if (!isBinaryInput(value)) return w.refuse(value, "bits", EXPECTED);
  putInput(w, value);
}

function putArray(w: Writer, value: unknown): Fail | void {
  if (isUint8Array(value)) return putInput(w, value);
  return w.refuse(value, "uint8Array", "expected a Uint8Array");
}

/** `size` bits, or all that are left, as a view of the input. It encodes any binary input. */
export function bits(size?: Size): Codec<BitVector> {
  const body = rest<BitVector>(
    "bits",
    1,
    (r, bits) => r.takeBits(bits),
    putBits,
  );
  return sized(body, 1, size);
}

/**
 * `size` bytes, or all that are left, as a view of the input. It encodes any binary
 * input that is whole bytes.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const parts = c.tuple(c.bytes(2), c.bytes(c.uint8), c.bytes());
 * const hexes = parts.decode(hex`aabb 01cc ddeeff`).map((part) => part.toHex());
 * assert.deepEqual(hexes, ["aabb", "cc", "ddeeff"]);
 * ```
 */
export function bytes(size?: Size): Codec<ByteVector> {
  return sized(rest<ByteVector>("bytes", 8, takeBytes, putBytes), 8, size);
}

/** Like {@linkcode bytes}, as a `Uint8Array`. It is a view if it starts on a byte. */
export function uint8Array(size?: Size): Codec<Uint8Array> {
  const body = rest<Uint8Array>(
    "uint8Array",
    8,
    (r, bits) => r.take(bits),
    putArray,
  );
  return sized(body, 8, size);
}
