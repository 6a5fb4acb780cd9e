// Integers and UUIDs.

import { checkRange, checkType } from "../_check.ts";
import { drop, read, type Rope } from "../_rope.ts";
import { show } from "../_show.ts";
import { decodeBase, encodeBase, toUnsigned } from "../_text/bases.ts";
import type { FromIntegerOptions, IntegerOptions } from "../options.ts";
import { invertReverseByteOrder, reverseByteOrder } from "./bitwise.ts";

export function toNumber(
  rope: Rope,
  maxSize: number,
  { signed = true, littleEndian }: IntegerOptions = {},
): number {
  const size = checkRange("the integer's size in bits", rope.size, maxSize);
  let value = 0;
  let scale = 1;
  for (let at = 0; at < size; at += 8) {
    const count = Math.min(size - at, 8);
    const part = read(rope, at, count);
    value = littleEndian ? value + part * scale : value * (1 << count) + part;
    scale *= 1 << count;
  }
  return signed && value * 2 >= scale ? value - scale : value;
}

export function toBigInt(
  rope: Rope,
  maxSize: number | undefined,
  { signed = true, littleEndian }: IntegerOptions = {},
): bigint {
  const size = checkRange("the integer's size in bits", rope.size, maxSize);
  const value = toUnsigned(littleEndian ? invertReverseByteOrder(rope) : rope);
  return signed ? BigInt.asIntN(size, value) : value;
}

export function fromNumber(
  value: number,
  unit: number,
  options: FromIntegerOptions = {},
): Rope {
  checkRange("an integer", value, undefined, Number.MIN_SAFE_INTEGER);
  const size = options.size ?? 32 / unit;
  return fromBigInt(BigInt(value), unit, { ...options, size });
}

function bitsNeeded(value: bigint, isSigned: boolean): number {
  const magnitude = value < 0 ? ~value : value;
  const digits = magnitude ? magnitude.toString(2).length : 0;
  return isSigned ? digits + 1 : digits;
}

export function fromBigInt(
  value: bigint,
  unit: number,
  { size, signed = true, littleEndian }: FromIntegerOptions = {},
): Rope {
  checkType(value, "bigint");
  size ??= Math.max(Math.ceil(bitsNeeded(value, signed) / unit), 1);
  const bits = checkRange("a size", size) * unit;
  const unsigned = BigInt.asUintN(bits, value);
  if (value !== (signed ? BigInt.asIntN(bits, value) : unsigned)) {
    const span = 1n << BigInt(bits);
    const min = signed ? -span / 2n : 0n;
    throw new RangeError(
      `Cannot write ${value} in ${bits} ${signed ? "" : "un"}signed bits: ` +
        `the range is ${min} to ${min + span - 1n}`,
    );
  }
  const hex = unsigned.toString(16).padStart(Math.ceil(bits / 8) * 2, "0");
  const rope = drop(decodeBase(hex, 16, 1), hex.length * 4 - bits);
  return littleEndian ? reverseByteOrder(rope) : rope;
}

export function toUUID(rope: Rope): string {
  checkRange("a UUID's size in bits", rope.size, 128, 128);
  return encodeBase(rope, 16)
    .replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function fromUUID(uuid: string): Rope {
  if (!/^[\da-f]{8}(-[\da-f]{4}){4}[\da-f]{8}$/i.test(uuid)) {
    throw new SyntaxError(
      `Cannot read ${show(uuid)} as a UUID: expected 8-4-4-4-12 hex digits`,
    );
  }
  return decodeBase(uuid.replaceAll("-", ""), 16, 8);
}
