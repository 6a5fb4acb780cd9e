// Varints of up to 53 bits: seven bits a byte, with the top bit set on every byte
// but the last.

import type { Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { isPlain, readByte, writeByte } from "./_bytes.ts";
import { SMALL_BITS, varintShape } from "./_varint_shape.ts";

/**
 * How a negative value is written: not at all, as the unsigned number with the same
 * bits, with its sign in the lowest bit, or with its sign in the highest bit written.
 */
export type Sign = "unsigned" | "complement" | "zigzag" | "extended";

export const GROUP = 0x7f;
/** The bit of a byte that says that another follows. */
export const MORE = 0x80;
/** The highest bit of a group. */
export const SIGN = 0x40;

export function tooLong(r: Reader, name: string, bits: number): Fail {
  return r.invalid(`Cannot decode ${name}: it is longer than ${bits} bits`);
}

/**
 * Reads unsigned LEB128 that starts on a byte, in two small integers. It gives -1, and
 * stays where it is, for any other and for whatever is cut short or not safe.
 */
export function readPlain(r: Reader): number {
  if (!isPlain(r)) return -1;
  const { bytes } = r;
  const start = r.pos / 8;
  const most = Math.min(Math.floor(r.left / 8), 8);
  let low = 0;
  let high = 0;
  for (let i = 0; i < most; i++) {
    const byte = bytes[start + i];
    if (i < 4) low |= (byte & GROUP) << (i * 7);
    else high |= (byte & GROUP) << (i * 7 - SMALL_BITS);
    if (byte >= MORE) continue;
    if (high >= 1 << (53 - SMALL_BITS)) return -1;
    r.pos += (i + 1) * 8;
    return high === 0 ? low : high * (1 << SMALL_BITS) + low;
  }
  return -1;
}

export function writeLowFirst(w: Writer, value: number): void {
  let rest = value | 0;
  if (value >= 1 << SMALL_BITS) {
    for (let i = 0; i < 4; i++) writeByte(w, (rest >> (i * 7)) | MORE);
    rest = (value / (1 << SMALL_BITS)) | 0;
  }
  for (; rest > GROUP; rest >>= 7) writeByte(w, rest | MORE);
  writeByte(w, rest);
}

function writeHighFirst(w: Writer, value: number): void {
  let scale = 1;
  while (scale * 128 <= value) scale *= 128;
  for (; scale > 1; scale /= 128) writeByte(w, (value / scale) | MORE);
  writeByte(w, value & GROUP);
}

function writeExtended(w: Writer, value: number): void {
  while (value >= SIGN || value < -SIGN) {
    writeByte(w, value | MORE);
    value = Math.floor(value / 128);
  }
  writeByte(w, value & GROUP);
}

export function varint(
  name: string,
  sign: Sign,
  isHighFirst: boolean,
): Node<number> {
  const isZigzag = sign === "zigzag";
  const isComplement = sign === "complement";
  const isExtended = sign === "extended";
  const isPlainWide = sign === "unsigned" && !isHighFirst;
  const is32 = isZigzag || isComplement;
  const bits = is32 ? 32 : 53;
  const size = Math.ceil(bits / 7);
  const limit = 2 ** bits;
  const max = is32 ? 2 ** 31 - 1 : limit - 1;
  const min = is32 ? -(2 ** 31) : isExtended ? -max : 0;

  function read(r: Reader): number | Fail {
    const plain = isPlainWide ? readPlain(r) : -1;
    if (plain >= 0) return plain;
    let value = 0;
    for (let i = 0, scale = 1, byte = MORE; byte >= MORE; i++, scale *= 128) {
      if (i === size) return tooLong(r, name, bits);
      if (!r.has(8)) return r.short(8);
      byte = readByte(r);
      const isNegative = isExtended && byte >= SIGN && byte < MORE;
      const group = isNegative ? byte - 128 : byte & GROUP;
      value = isHighFirst ? value * 128 + group : value + group * scale;
    }
    if (Math.abs(value) >= limit) return tooLong(r, name, bits);
    if (isZigzag) return (value >>> 1) ^ -(value & 1);
    return isComplement ? value | 0 : value;
  }

  function write(w: Writer, value: number): Fail | void {
    if (!Number.isInteger(value) || value < min || value > max) {
      return w.refuse(value, name, `expected an integer from ${min} to ${max}`);
    }
    if (isExtended) return writeExtended(w, value);
    if (isZigzag) value = (value << 1) ^ (value >> 31);
    if (is32) value >>>= 0;
    return isHighFirst ? writeHighFirst(w, value) : writeLowFirst(w, value);
  }

  return new Node<number>({
    name,
    min: 8,
    max: size * 8,
    shape: isHighFirst ? undefined : varintShape(sign, read, write),
    read,
    write,
  });
}
