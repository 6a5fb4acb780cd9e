import { checkRange } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { flatShape } from "../_specialise/run.ts";
import type { Codec } from "../types.ts";

// Halving keeps a huge integer near-linear. Halves are whole bytes, so that
// little-endian order still ends with the partial byte.
function half(bits: number): number {
  return Math.ceil(bits / 16) * 8;
}

function readBits(r: Reader, bits: number, isLittle: boolean): bigint {
  if (bits <= 48) return BigInt(r.uint(bits, isLittle));
  const size = half(bits);
  const first = readBits(r, size, isLittle);
  const second = readBits(r, bits - size, isLittle);
  return isLittle
    ? second << BigInt(size) | first
    : first << BigInt(bits - size) | second;
}

function writeBits(
  w: Writer,
  value: bigint,
  bits: number,
  isLittle: boolean,
): void {
  value = BigInt.asUintN(bits, value);
  if (bits <= 48) return w.uint(Number(value), bits, isLittle);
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
  const accepts = (value: unknown) =>
    typeof value === "bigint" && clamp(bits, value) === value;
  const range = isSigned
    ? `-2^${bits - 1} to 2^${bits - 1} - 1`
    : `0 to 2^${bits} - 1`;

  return codecOf(
    new Node<bigint>({
      name,
      min: bits,
      max: bits,
      shape: bits !== 64 ? undefined : flatShape({
        bits,
        isAligned: true,
        type: isSigned ? "BigInt64" : "BigUint64",
        isLittle,
        accepts: (value) =>
          `typeof ${value}=="bigint"&&BigInt.${clamp.name}(64,${value})===${value}`,
      }),
      read: (r) =>
        !r.has(bits) ? r.short(bits) : clamp(
          bits,
          readBits(r, bits, isLittle || !isNamed && r.lsb >= 0),
        ),
      write: (w, value) =>
        accepts(value)
          ? writeBits(w, value, bits, isLittle || !isNamed && w.lsb >= 0)
          : w.refuse(value, name, `expected a bigint from ${range}`),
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

/**
 * A `bigint` codec as a `number`, for use as a size or count. A value that a
 * `number` cannot hold exactly is an error.
 */
export function asNumber(codec: Codec<bigint>): Codec<number> {
  const unsafe = (value: unknown) =>
    invalid(`Cannot use ${String(value)} as a number: expected a safe integer`);
  return codecOf(mapped(
    nodeOf(codec),
    (value) =>
      Number.isSafeInteger(Number(value)) ? Number(value) : unsafe(value),
    (value: number) =>
      Number.isSafeInteger(value) ? BigInt(value) : unsafe(value),
  ));
}
