import { byteVectorOf } from "../../bits/_internal.ts";
import { BitVector, ByteVector } from "../../bits/mod.ts";
import { codecOf } from "../_engine/codec.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { rest, sized } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";

function takeBytes(r: Reader, bits: number): ByteVector {
  const { pos } = r;
  if (pos & 7 || !r.isViewable(bits)) {
    return byteVectorOf(r.copy(bits), 0, bits / 8);
  }
  r.pos = pos + bits;
  return byteVectorOf(r.bytes, pos / 8, bits / 8);
}

/** `size` bits, or all that are left, as a view of the input. */
export function bits(size?: Size): Codec<BitVector> {
  const body = rest<BitVector>(
    "bits",
    1,
    (r, bits) => r.takeBits(bits),
    (w, value) =>
      value instanceof BitVector
        ? w.put(value)
        : w.refuse(value, "bits", "expected a BitVector"),
  );
  return sized(body, 1, size);
}

/**
 * `size` bytes, or all that are left, as a view of the input.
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
  const body = rest<ByteVector>(
    "bytes",
    8,
    takeBytes,
    (w, value) =>
      value instanceof ByteVector
        ? w.put(value)
        : w.refuse(value, "bytes", "expected a ByteVector"),
  );
  return sized(body, 8, size);
}

/** Like {@linkcode bytes}, as a `Uint8Array`. It is a view if it starts on a byte. */
export function uint8Array(size?: Size): Codec<Uint8Array> {
  const body = rest<Uint8Array>(
    "uint8Array",
    8,
    (r, bits) => r.take(bits),
    (w, value) =>
      value instanceof Uint8Array
        ? w.put(value)
        : w.refuse(value, "uint8Array", "expected a Uint8Array"),
  );
  return sized(body, 8, size);
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Sixteen bytes, as a lower-case UUID string. */
export const uuid: Codec<string> = /* @__PURE__ */ codecOf(
  /* @__PURE__ */ new Node<string>({
    name: "uuid",
    min: 128,
    max: 128,
    read: (r) => !r.has(128) ? r.short(128) : r.takeBits(128).toUUID(),
    write: (w, value) =>
      typeof value === "string" && UUID.test(value)
        ? w.put(ByteVector.fromUUID(value))
        : w.refuse(value, "uuid", "expected 32 hex digits, as 8-4-4-4-12"),
  }),
);
