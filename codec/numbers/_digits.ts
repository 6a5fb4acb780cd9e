// Reads integers that are written as text, straight from their bytes.

import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Reader } from "../_engine/reader.ts";
import { isPlain, readByte } from "./_bytes.ts";

export interface Notation {
  readonly name: string;
  readonly radix: number;
  /** The terminator, which may be empty. */
  readonly ending: Uint8Array;
  /** The bytes that a fixed field must end in. Digits may take the place of blanks. */
  readonly required: number;
  readonly signed: boolean;
  readonly bigint: boolean;
}

/** Parsing a bigint is superlinear, and a stream reads the digits again as they come. */
export const MAX_CHARACTERS = 1024;

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
export const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";
const NOT_A_DIGIT = 36;

function digitTable(): Uint8Array {
  const table = new Uint8Array(128).fill(NOT_A_DIGIT);
  for (let digit = 0; digit < DIGITS.length; digit++) {
    table[DIGITS.charCodeAt(digit)] = digit;
    table[DIGITS[digit].toUpperCase().charCodeAt(0)] = digit;
  }
  return table;
}

// A table, since hex digits would make a branch unpredictable.
const digitValues = /* @__PURE__ */ digitTable();

/** The value of an ASCII digit or letter. Anything else is past every radix. */
export function digitOf(code: number): number {
  return code < 128 ? digitValues[code] : NOT_A_DIGIT;
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === 0;
}

function isSign(byte: number): boolean {
  return byte === MINUS || byte === PLUS;
}

function unexpected(r: Reader, name: string, byte: number, at: number): Fail {
  return r.invalid(() =>
    `Cannot decode ${name}: unexpected 0x${
      byte.toString(16).padStart(2, "0")
    } at its byte ${at}`
  );
}

function bigintOf(bytes: Uint8Array, radix: number): bigint {
  const base = BigInt(radix);
  return bytes.reduce((sum, byte) => sum * base + BigInt(digitOf(byte)), 0n);
}

/** The value of the `count` digits at the position `start`, which sum to about `size`. */
function valueOf(
  r: Reader,
  { name, radix, bigint }: Notation,
  start: number,
  count: number,
  size: number,
  isNegative: boolean,
): number | bigint | Fail {
  if (size <= Number.MAX_SAFE_INTEGER) {
    // Not `-size`, which would make -0.
    const value = isNegative ? 0 - size : size;
    return bigint ? BigInt(value) : value;
  }
  if (!bigint) {
    return r.invalid(`Cannot decode ${name}: it is not a safe integer`);
  }
  const { pos } = r;
  r.pos = start;
  const value = bigintOf(r.take(count * 8), radix);
  r.pos = pos;
  return isNegative ? -value : value;
}

/** Reads a field of `size` bytes. */
export function readFixed(
  r: Reader,
  notation: Notation,
  size: number,
): number | bigint | Fail {
  if (!r.has(size * 8)) return r.short(size * 8);
  const { name, radix, ending, required, signed } = notation;
  const { pos } = r;
  const first = isPlain(r) ? pos / 8 : 0;
  const bytes = isPlain(r) ? r.bytes : r.copy(size * 8);
  r.pos = pos + size * 8;

  const end = first + size - required;
  for (let i = 0; i < required; i++) {
    const byte = bytes[end + i];
    if (byte !== ending[i]) return unexpected(r, name, byte, end + i - first);
  }

  let i = first;
  while (i < end && isBlank(bytes[i])) i++;
  const hasSign = signed && i + 1 < end && isSign(bytes[i]) &&
    digitOf(bytes[i + 1]) < radix;
  const isNegative = hasSign && bytes[i] === MINUS;
  if (hasSign) i++;
  while (i < end && bytes[i] === ZERO) i++;
  const from = i;
  let sum = 0;
  for (; i < end; i++) {
    const digit = digitOf(bytes[i]);
    if (digit >= radix) break;
    sum = sum * radix + digit;
  }
  const count = i - from;
  while (i < end && isBlank(bytes[i])) i++;
  if (i < end) return unexpected(r, name, bytes[i], i - first);
  return valueOf(r, notation, pos + (from - first) * 8, count, sum, isNegative);
}

/** Reads digits for as long as they come, and then the terminator. */
export function readOpen(
  r: Reader,
  notation: Notation,
): number | bigint | Fail {
  const { name, radix, ending, signed } = notation;
  const { pos } = r;
  if (!r.has(8)) return r.short(8);
  const lead = readByte(r);
  if (!(signed && isSign(lead))) r.pos = pos;

  const start = r.pos;
  let count = 0;
  let sum = 0;
  while (true) {
    if (!r.has(8)) {
      if (count === 0 || ending.length > 0) return r.short(8);
      if (r.wait(8)) return FAIL;
      break;
    }
    const byte = readByte(r);
    const digit = digitOf(byte);
    if (digit >= radix) {
      r.pos -= 8;
      if (count > 0) break;
      return unexpected(r, name, byte, (r.pos - pos) / 8);
    }
    if (++count > MAX_CHARACTERS) {
      const reason =
        `Cannot decode ${name}: it has over ${MAX_CHARACTERS} digits`;
      return r.fail("limit-exceeded", reason);
    }
    sum = sum * radix + digit;
  }

  for (let i = 0; i < ending.length; i++) {
    if (!r.has(8)) return r.short(8);
    const byte = readByte(r);
    if (byte === ending[i]) continue;
    return unexpected(r, name, byte, (r.pos - pos) / 8 - 1);
  }
  return valueOf(r, notation, start, count, sum, lead === MINUS);
}

/** What an integer with no terminator would misread, if it ends here. */
export function misreadDigit(
  r: Reader,
  { name, radix }: Notation,
): string | undefined {
  const bits = Math.min(r.left, 8);
  if (bits === 0) return;
  // The zeros that pad the output may complete a byte.
  const byte = r.lsb < 0 ? r.small(bits) << (8 - bits) : r.small(bits);
  if (digitOf(byte) >= radix) return;
  return `Cannot encode ${name}: what follows it would be read as a digit`;
}
