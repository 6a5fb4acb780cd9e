// Text in bases 2, 16, 32, 58 and 64.

import { checkType } from "../_check.ts";
import { borrowBytes } from "../_kernels/blocks.ts";
import { leaf, type Rope } from "../_rope.ts";
import { show } from "../_show.ts";
import {
  type Alphabet,
  BASE32,
  BASE58,
  BASE64,
  BINARY,
  HEX,
} from "../alphabets.ts";
import { base58ToHex, encodeBase58 } from "./base58.ts";
import { PAD, SKIP, STRAY, tableOf } from "./digit_tables.ts";
import { blankListMarks, isList, LIST_MARKS } from "./hex_lists.ts";
import { decodeNatively, encodeNatively } from "./native_bases.ts";

export type Base = 2 | 16 | 32 | 58 | 64;

function standard(base: Base): Alphabet {
  return { 2: BINARY, 16: HEX, 32: BASE32, 58: BASE58, 64: BASE64 }[base];
}

/** How many digits make a padded group. */
function groupSize(base: Base): number {
  if (base === 64) return 4;
  return base === 32 ? 8 : 1;
}

/** Binary and hex can spell part of a byte. The other bases cannot. */
function spellsBits(base: Base): boolean {
  return base <= 16;
}

export function encodeBase(
  rope: Rope,
  base: Base,
  alphabet: Alphabet = standard(base),
): string {
  tableOf(alphabet, base);
  const { digits, padding } = alphabet;
  const bytes = borrowBytes(rope);
  if (base === 58) return encodeBase58(bytes, toUnsigned(leaf(bytes)), digits);

  const width = Math.log2(base);
  const size = spellsBits(base) ? rope.size : bytes.length * 8;
  const count = Math.ceil(size / width);
  const native = encodeNatively(bytes, alphabet);
  if (native !== undefined) {
    return base === 16 ? native.slice(0, count) : native;
  }

  const group = padding ? groupSize(base) : 1;
  const codes = new Uint8Array(Math.ceil(count / group) * group);
  for (let i = 0, next = 0, held = 0, bits = 0; i < count; i++) {
    if (bits < width) {
      held = (held << 8) | (next < bytes.length ? bytes[next++] : 0);
      bits += 8;
    }
    bits -= width;
    codes[i] = digits.charCodeAt((held >> bits) & (base - 1));
  }
  if (padding) codes.fill(padding.charCodeAt(0), count);
  return new TextDecoder().decode(codes);
}

/** The bits as a big-endian number. Going through hex takes linear time. */
export function toUnsigned(rope: Rope): bigint {
  return BigInt("0x0" + encodeBase(rope, 16)) >> BigInt(-rope.size & 3);
}

function fail(base: Base, reason: string, index: number): never {
  const name = { 2: "binary", 16: "hex" }[base as number] ?? `base${base}`;
  throw new SyntaxError(`Cannot decode ${name}: ${reason} at index ${index}`);
}

/** The length of a `0x` or `0b`. An alphabet with that letter as a digit has none. */
function prefixLength(text: string, base: Base, table: Int8Array): number {
  if (!spellsBits(base)) return 0;
  const match = (base === 16 ? /^\s*0(x)/i : /^\s*0(b)/i).exec(text);
  return match && table[match[1].charCodeAt(0)] < 0 ? match[0].length : 0;
}

/** Whether the alphabet is for hex, and has no use of its own for a list's marks. */
function allowsLists(base: Base, table: Int8Array): boolean {
  return base === 16 &&
    [...LIST_MARKS].every((mark) => table[mark.charCodeAt(0)] === STRAY);
}

/** The size of the result is a multiple of `unit` bits. */
export function decodeBase(
  text: string,
  base: Base,
  unit: number,
  alphabet: Alphabet = standard(base),
): Rope {
  checkType(text, "string");
  const table = tableOf(alphabet, base);
  const start = prefixLength(text, base, table);
  const native = decodeNatively(text.slice(start).trimEnd(), alphabet);
  if (native) return leaf(native);

  if (isList(text) && allowsLists(base, table)) {
    text = blankListMarks(text, (reason, at) => fail(base, reason, at));
  }
  const { values, last } = readDigits(text, start, base, table);
  if (base === 58) return decodeBase(base58ToHex(values), 16, 8);

  const width = Math.log2(base);
  const size = values.length * width;
  const bytes = pack(values, width);
  const spare = spellsBits(base) && unit === 1 ? 0 : size & 7;
  if (spare >= width || (spare > 0 && bytes[bytes.length - 1] !== 0)) {
    fail(base, `an incomplete byte ends with ${show(text[last])}`, last);
  }
  return leaf(bytes, 0, size - spare);
}

/** The values of the digits, and the index of the last. */
function readDigits(text: string, start: number, base: Base, table: Int8Array) {
  const group = groupSize(base);
  const values = new Uint8Array(text.length);
  let count = 0;
  let pads = 0;
  let last = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const value = code < 128 ? table[code] : STRAY;
    if (value >= 0 && !pads) {
      values[count++] = value;
      last = i;
    } else if (value === PAD && (count + pads) % group) {
      pads++;
    } else if (value !== SKIP && !/\s/.test(text[i])) {
      const char = String.fromCodePoint(text.codePointAt(i)!);
      fail(base, `unexpected ${show(char)}`, i);
    }
  }
  if (pads && (count + pads) % group) {
    fail(base, "padding is missing", text.length);
  }
  return { values: values.subarray(0, count), last };
}

/** Values of `width` bits end to end, the last byte padded with zeros. */
function pack(values: Uint8Array, width: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length * width / 8));
  let held = 0;
  let bits = 0;
  for (let i = 0, next = 0; i < values.length; i++) {
    held = (held << width) | values[i];
    bits += width;
    if (bits >= 8) {
      bits -= 8;
      bytes[next++] = held >> bits;
    }
  }
  if (bits) bytes[bytes.length - 1] = held << (8 - bits);
  return bytes;
}
