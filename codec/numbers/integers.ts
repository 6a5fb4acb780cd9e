import { checkRange } from "../../bits/_internal.ts";
import { codecOf } from "../_engine/codec.ts";
import { Node } from "../_engine/node.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { viewCodeOf } from "../_engine/view_types.ts";
import type { Codec } from "../types.ts";
import { integerShape } from "./_integer_shape.ts";
import { integerRanges } from "./_ranges.ts";

/** A named width keeps its byte order inside `lsbFirst`. A bit field has none there. */
function integer(
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
  isNamed = true,
): Codec<number> {
  const count = 2 ** checkRange("a width", bits, 53, 1);
  const min = isSigned ? -count / 2 : 0;
  const max = min + count - 1;
  const base = isSigned ? "int" : "uint";
  const order = isLittle ? "L" : "";
  const name = isNamed ? base + bits + order : `${base}${order}(${bits})`;

  const isLowFirst = (cursor: Cursor) =>
    isLittle || (!isNamed && cursor.lsb >= 0);

  const node = new Node<number>({
    name,
    min: bits,
    max: bits,
    code: viewCodeOf(bits, base, isLittle),
    shape: integerShape(bits, isSigned, isLittle, isNamed),
    read(r) {
      if (!r.has(bits)) return r.short(bits);
      const value = r.uint(bits, isLowFirst(r));
      return value > max ? value - count : value;
    },
    write(w, value) {
      if (!Number.isInteger(value)) {
        return w.refuse(value, name, "expected an integer");
      }
      if (value < min || value > max) {
        return w.refuse(value, name, `the range is ${min} to ${max}`);
      }
      w.uint(value, bits, isLowFirst(w));
    },
  });
  integerRanges.set(node, [min, max]);
  return codecOf(node);
}

/**
 * An unsigned big-endian integer of 1 to 53 bits.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const halves = c.tuple(c.uint(4), c.uint(12));
 * assert.deepEqual(halves.decode(Uint8Array.of(0x1a, 0xbc)), [1, 0xabc]);
 * ```
 */
export function uint(bits: number): Codec<number> {
  return integer(bits, false, false, false);
}

/**
 * An unsigned little-endian integer of 1 to 53 bits. A partial byte comes last,
 * so 0xabc in 12 bits is `bca`. For C's bit fields, see {@linkcode lsbFirst}.
 */
export function uintL(bits: number): Codec<number> {
  return integer(bits, false, true, false);
}

/** A two's complement big-endian integer of 1 to 53 bits. */
export function int(bits: number): Codec<number> {
  return integer(bits, true, false, false);
}

/** A two's complement little-endian integer of 1 to 53 bits. */
export function intL(bits: number): Codec<number> {
  return integer(bits, true, true, false);
}

/** An unsigned 8-bit integer. */
export const uint8: Codec<number> = /* @__PURE__ */ integer(8, false, false);
/** A signed 8-bit integer. */
export const int8: Codec<number> = /* @__PURE__ */ integer(8, true, false);
/** An unsigned 16-bit big-endian integer. */
export const uint16: Codec<number> = /* @__PURE__ */ integer(16, false, false);
/** An unsigned 16-bit little-endian integer. */
export const uint16L: Codec<number> = /* @__PURE__ */ integer(16, false, true);
/** A signed 16-bit big-endian integer. */
export const int16: Codec<number> = /* @__PURE__ */ integer(16, true, false);
/** A signed 16-bit little-endian integer. */
export const int16L: Codec<number> = /* @__PURE__ */ integer(16, true, true);
/** An unsigned 24-bit big-endian integer. */
export const uint24: Codec<number> = /* @__PURE__ */ integer(24, false, false);
/** An unsigned 24-bit little-endian integer. */
export const uint24L: Codec<number> = /* @__PURE__ */ integer(24, false, true);
/** A signed 24-bit big-endian integer. */
export const int24: Codec<number> = /* @__PURE__ */ integer(24, true, false);
/** A signed 24-bit little-endian integer. */
export const int24L: Codec<number> = /* @__PURE__ */ integer(24, true, true);
/** An unsigned 32-bit big-endian integer. */
export const uint32: Codec<number> = /* @__PURE__ */ integer(32, false, false);
/** An unsigned 32-bit little-endian integer. */
export const uint32L: Codec<number> = /* @__PURE__ */ integer(32, false, true);
/** A signed 32-bit big-endian integer. */
export const int32: Codec<number> = /* @__PURE__ */ integer(32, true, false);
/** A signed 32-bit little-endian integer. */
export const int32L: Codec<number> = /* @__PURE__ */ integer(32, true, true);
