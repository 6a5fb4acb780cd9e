import { checkRange } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

/** `bits` rounded up to a multiple of `step`. */
export function aligned(bits: number, step: number): number {
  return Math.ceil(bits / step) * step;
}

/** The padding that brings `bits` to a multiple of `step`. */
export function gap(bits: number, step: number): number {
  return aligned(bits, step) - bits;
}

/**
 * `codec`, and then zeros up to a multiple of `bytes`, counted from its own
 * start. Decoding skips the padding unchecked.
 */
export function alignTo<A>(bytes: number, codec: Codec<A>): Codec<A> {
  const inner = nodeOf(codec);
  const step = checkRange("an alignment", bytes, undefined, 1) * 8;
  return codecOf(wrapping<A>(inner, "alignTo", {
    args: [bytes, inner],
    min: aligned(inner.min, step),
    max: aligned(inner.max, step),
    read(r) {
      const start = r.pos;
      const value = r.read(inner);
      if (value === FAIL) return FAIL;
      if (r.skip(gap(r.pos - start, step))) return FAIL;
      return value;
    },
    write(w, value) {
      const start = w.pos;
      if (w.write(inner, value)) return FAIL;
      w.zeros(gap(w.pos - start, step));
    },
  }));
}

/** `codec`, padded with zeros to a whole number of bytes. */
export function byteAligned<A>(codec: Codec<A>): Codec<A> {
  return alignTo(1, codec);
}
