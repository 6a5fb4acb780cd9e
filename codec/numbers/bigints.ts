import { checkRange } from "../../bits/_internal.ts";
import { codecOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";

import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";

import type { Codec } from "../types.ts";
import { bigintShape } from "./_bigint_shape.ts";
import { joined, wordOf } from "./_words.ts";

// Halving keeps a huge integer near-linear. Halves are whole words, so that
// little-endian order still ends with the partial byte.
function half(bits: number): number {
  return Math.ceil(bits / 128) * 64;
}

function readBits(r: Reader, bits: number, isLittle: boolean): bigint {
  if (bits <= 32) return joined(0, r.uint(bits, isLittle));
  if (bits <= 64) {
    const first = r.uint(isLittle ? 32 : bits - 32, isLittle);
    const second = r.uint(isLittle ? bits - 32 : 32, isLittle);
    return isLittle ? joined(second, first) : joined(first, second);
  }
  const size = half(bits);
  const first = readBits(r, size, isLittle);
  const second = readBits(r, bits - size, isLittle);
  return isLittle
    ? (second << BigInt(size)) | first
    : (first << BigInt(bits - size)) | second;
}

function writeBits(
  w: Writer,
  value: bigint,
  bits: number,
  isLittle: boolean,
): void {
  if (bits <= 32) return w.uint(wordOf(value, 0), bits, isLittle);
  if (bits <= 64) {
    if (isLittle) w.uint(wordOf(value, 0), 32, true);
    w.uint(wordOf(value, 1), bits - 32, isLittle);
    if (!isLittle) w.uint(wordOf(value, 0), 32, false);
    return;
  }
  value = BigInt.asUintN(bits, value);
  const size = half(bits);
  writeBits(w, isLittle ? value : value >> BigInt(bits - size), size, isLittle);
  writeBits(w, isLittle ? value >> BigInt(size) : value, bits - size, isLittle);
}

function big(
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
  isNamed: boolean,
): Codec<bigint> {
  checkRange("a width", bits, 2 ** 20, 1);
  const [sign, order] = [isSigned ? "" : "u", isLittle ? "L" : ""];
  const name = isNamed
    ? `${sign}int64${order}`
    : `${sign}bigint${order}(${bits})`;
  const clamp = isSigned ? BigInt.asIntN : BigInt.asUintN;
  const isLowFirst = (cursor: Cursor) =>
    isLittle || (!isNamed && cursor.lsb >= 0);
  const range = isSigned
    ? `-2^${bits - 1} to 2^${bits - 1} - 1`
    : `0 to 2^${bits} - 1`;

  return codecOf(
    new Node<bigint>({
      name,
      min: bits,
      max: bits,
      shape: bigintShape(bits, isSigned, isLittle, isNamed),
      read(r) {
        if (!r.has(bits)) return r.short(bits);
        const value = readBits(r, bits, isLowFirst(r));
        return isSigned ? BigInt.asIntN(bits, value) : value;
      },
      write(w, value) {
        if (typeof value !== "bigint" || clamp(bits, value) !== value) {
          return w.refuse(value, name, `expected a bigint from ${range}`);
        }
        writeBits(w, value, bits, isLowFirst(w));
      },
    }),
  );
}

/** A two's complement big-endian `bigint` of 1 to 2^20 bits. */
export function bigint(bits: number): Codec<bigint> {
  return big(bits, true, false, false);
}

/** A two's complement little-endian `bigint` of 1 to 2^20 bits. */
export function bigintL(bits: number): Codec<bigint> {
  return big(bits, true, true, false);
}

/** An unsigned big-endian `bigint` of 1 to 2^20 bits. */
export function ubigint(bits: number): Codec<bigint> {
  return big(bits, false, false, false);
}

/** An unsigned little-endian `bigint` of 1 to 2^20 bits. */
export function ubigintL(bits: number): Codec<bigint> {
  return big(bits, false, true, false);
}

/** A signed 64-bit big-endian integer. */
export const int64: Codec<bigint> = /* @__PURE__ */ big(64, true, false, true);
/** A signed 64-bit little-endian integer. */
export const int64L: Codec<bigint> = /* @__PURE__ */ big(64, true, true, true);
/** An unsigned 64-bit big-endian integer. */
export const uint64: Codec<bigint> = /* @__PURE__ */ big(
  64,
  false,
  false,
  true,
);
/** An unsigned 64-bit little-endian integer. */
export const uint64L: Codec<bigint> = /* @__PURE__ */ big(
  64,
  false,
  true,
  true,
);
