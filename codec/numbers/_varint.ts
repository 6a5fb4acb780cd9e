// Varints of up to 53 bits: seven bits a byte, with the top bit set on every byte
// but the last.

import type { Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { readByte, writeByte } from "./_bytes.ts";
import { varintShape } from "./_varint_shape.ts";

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

function writeLowFirst(w: Writer, value: number): void {
  while (value > GROUP) {
    writeByte(w, value | MORE);
    value = Math.floor(value / 128);
  }
  writeByte(w, value);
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
  const is32 = isZigzag || isComplement;
  const bits = is32 ? 32 : 53;
  const size = Math.ceil(bits / 7);
  const limit = 2 ** bits;
  const max = is32 ? 2 ** 31 - 1 : limit - 1;
  const min = is32 ? -(2 ** 31) : isExtended ? -max : 0;

  function read(r: Reader): number | Fail {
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
