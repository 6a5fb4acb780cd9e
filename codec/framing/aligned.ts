import { checkRange } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import {
  aligned,
  emitGap,
  emitSkipPadding,
  emitZeros,
  gap,
  skipPadding,
} from "./_padding.ts";

export { aligned, gap };

/** How the padding after a body is read. */
export interface PaddingOptions {
  /**
   * Whether the input, or the enclosing frame, may end before the padding does, as
   * WAV files often do. Encoding always writes it. The default is false.
   */
  readonly optionalAtEnd?: boolean;
}

/**
 * `codec`, and then zeros up to a multiple of `bytes`, counted from its own
 * start. Decoding skips the padding unchecked.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * assert.equal(c.alignTo(4, c.cstring).encodeBits("a").toHex(), "61000000");
 * ```
 */
export function alignTo<A>(
  bytes: number,
  codec: Codec<A>,
  { optionalAtEnd = false }: PaddingOptions = {},
): Codec<A> {
  const inner = nodeOf(codec);
  const step = checkRange("an alignment", bytes, undefined, 1) * 8;
  const isOptional = Boolean(optionalAtEnd);
  return codecOf(wrapping<A>(inner, "alignTo", {
    args: [bytes, inner],
    min: isOptional ? inner.min : aligned(inner.min, step),
    max: aligned(inner.max, step),
    traits: isOptional ? GREEDY : 0,
    read(r) {
      const start = r.pos;
      const value = r.read(inner);
      if (value === FAIL) return FAIL;
      if (skipPadding(r, gap(r.pos - start, step), isOptional)) return FAIL;
      return value;
    },
    write(w, value) {
      const start = w.pos;
      if (w.write(inner, value)) return FAIL;
      putZeros(w, gap(w.pos - start, step));
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const start = g.here();
        const value = g.read(inner);
        emitSkipPadding(g, emitGap(g, `pos - (${start})`, step), isOptional);
        return value;
      },
      write(g, value) {
        const start = g.here();
        g.write(inner, value);
        emitZeros(g, inner, `pos - (${start})`, step);
      },
    },
  }));
}

/** `codec`, padded with zeros to a whole number of bytes. */
export function byteAligned<A>(codec: Codec<A>): Codec<A> {
  return alignTo(1, codec);
}
