import { checkRange } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { writeFramed } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { exactly } from "../_engine/exact.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import { readWithin } from "../_engine/window.ts";
import type { Codec } from "../types.ts";
import { readSize, writeSize } from "./_frame.ts";
import {
  emitFramed,
  emitNeed,
  emitReadSize,
  emitReserve,
  emitWithin,
  emitWriteSize,
} from "./_frame_shape.ts";
import {
  aligned,
  emitGap,
  emitSkipPadding,
  emitZeros,
  gap,
  skipPadding,
} from "./_padding.ts";
import type { PaddingOptions } from "./aligned.ts";

function paddedVar<A>(
  name: string,
  sizeCodec: Codec<number>,
  codec: Codec<A>,
  multiple: number,
  unit: number,
  { optionalAtEnd = false }: PaddingOptions = {},
): Codec<A> {
  const size = exactly(nodeOf(sizeCodec));
  const body = nodeOf(codec);
  const step = checkRange("a multiple", multiple, undefined, 1) * unit;
  const isOptional = Boolean(optionalAtEnd);
  const node = new Node<A>({
    name,
    args: [size, body, multiple],
    min: size.min + (isOptional ? body.min : aligned(body.min, step)),
    max: size.max + aligned(body.max, step),
    isUnit: body.isUnit,
    isFrame: !(size.traits & GREEDY),
    read(r) {
      const count = readSize(r, size);
      if (count === FAIL) return FAIL;
      const bits = count * unit;
      const needed = isOptional ? bits : aligned(bits, step);
      if (!r.has(needed)) return r.short(needed);
      const value = readWithin(r, bits, body);
      if (value === FAIL) return FAIL;
      if (skipPadding(r, gap(bits, step), isOptional)) return FAIL;
      return value;
    },
    write(w, value) {
      const start = w.reserve(size.min);
      if (writeFramed(w, body, value)) return FAIL;
      const bits = w.pos - start - size.min;
      if (writeSize(w, start, size, bits, unit)) return FAIL;
      putZeros(w, gap(bits, step));
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const bits = emitReadSize(g, size, unit);
        const padding = emitGap(g, bits, step);
        emitNeed(g, isOptional ? bits : `${bits} + ${padding}`);
        const value = emitWithin(g, bits, body);
        emitSkipPadding(g, padding, isOptional);
        return value;
      },
      write(g, value) {
        const start = emitReserve(g, size.min);
        const bits = emitFramed(g, body, value);
        emitWriteSize(g, start, size, bits, unit);
        emitZeros(g, body, bits, step);
      },
    },
  });
  if (isOptional) node.traits |= GREEDY;
  return codecOf(node);
}

/** {@linkcode paddedVarAlignedBytes}, in bits. */
export function paddedVarAlignedBits<A>(
  size: Codec<number>,
  codec: Codec<A>,
  multiple: number,
  options?: PaddingOptions,
): Codec<A> {
  return paddedVar("paddedVarAlignedBits", size, codec, multiple, 1, options);
}

/**
 * A size in bytes, the body, and uncounted zeros that bring the body to a `multiple`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const opaque = c.paddedVarAlignedBytes(c.uint8, c.ascii, 4);
 * assert.equal(opaque.encodeBits("ab").toHex(), "0261620000");
 * ```
 */
export function paddedVarAlignedBytes<A>(
  size: Codec<number>,
  codec: Codec<A>,
  multiple: number,
  options?: PaddingOptions,
): Codec<A> {
  return paddedVar("paddedVarAlignedBytes", size, codec, multiple, 8, options);
}
