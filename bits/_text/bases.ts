// Text in bases 2, 16, 32, 58 and 64.

import { checkRange, checkType } from "../_check.ts";
import { borrowBytes } from "../_kernels/blocks.ts";
import { leaf, type Rope } from "../_rope.ts";
import { show } from "../_show.ts";
import {
  type Alphabet,
  BASE32,
  BASE58,
  BASE64,
  BASE64_URL_DIGITS,
  BINARY,
  HEX,
} from "../alphabets.ts";

export type Base = 2 | 16 | 32 | 58 | 64;

const INVALID = -1;
const SKIP = -2;
const PAD = -3;

interface NativeOptions {
  alphabet: string;
  omitPadding: boolean;
  lastChunkHandling: string;
}

/** What newer runtimes add to `Uint8Array` and its instances. */
interface Native {
  toHex?(): string;
  toBase64?(options: NativeOptions): string;
  fromHex?(text: string): Uint8Array;
  fromBase64?(text: string, options: NativeOptions): Uint8Array;
}

function nativeBase64({ digits, padding }: Alphabet) {
  const isUrl = digits === BASE64_URL_DIGITS;
  return (isUrl || digits === BASE64.digits) && (!padding || padding === "=")
    ? {
      alphabet: isUrl ? "base64url" : "base64",
      omitPadding: !padding,
      lastChunkHandling: "strict",
    }
    : undefined;
}

function standard(base: Base): Alphabet {
  return { 2: BINARY, 16: HEX, 32: BASE32, 58: BASE58, 64: BASE64 }[base];
}

let tables: WeakMap<Alphabet, Int8Array> | undefined;

/** Checks an alphabet, and gives the meaning of each ASCII character in it. */
function tableOf(alphabet: Alphabet, base: Base): Int8Array {
  const { digits, padding = "", ignore = "", aliases = {} } = alphabet;
  checkRange("the alphabet's length", digits?.length, base, base);
  let table = (tables ??= new WeakMap()).get(alphabet);
  if (table) return table;
  table = new Int8Array(128).fill(INVALID);
  const define = (char: string, value: number) => {
    const forms = alphabet.ignoreCase
      ? [char.toLowerCase(), char.toUpperCase()]
      : [char];
    const codes = forms.map((form) => form.charCodeAt(0));
    if (char[1] || value === INVALID || table[codes[0]] !== INVALID) {
      throw new RangeError(
        `Cannot use ${show(char)} in an alphabet: ` +
          "each character must be ASCII and have one meaning",
      );
    }
    for (const code of codes) table[code] = value;
  };
  [...digits].forEach(define);
  for (const char in aliases) define(char, digits.indexOf(aliases[char]));
  for (const char of ignore) define(char, SKIP);
  if (padding) define(padding, PAD);
  for (const code of [9, 10, 13, 32]) {
    if (table[code] === INVALID) table[code] = SKIP;
  }
  tables.set(alphabet, table);
  return table;
}

/** How many digits make a padded group. */
function groupSize(base: Base): number {
  return base === 64 ? 4 : base === 32 ? 8 : 1;
}

export function encodeBase(
  rope: Rope,
  base: Base,
  alphabet: Alphabet = standard(base),
): string {
  tableOf(alphabet, base);
  const { digits, padding } = alphabet;
  const bytes = borrowBytes(rope);
  const native = bytes as Native;
  if (base === 58) return encodeBase58(bytes, digits);

  const width = Math.log2(base);
  const count = Math.ceil((base > 16 ? bytes.length * 8 : rope.size) / width);
  if (native.toHex && digits === HEX.digits) {
    return native.toHex().slice(0, count);
  }
  const options = nativeBase64(alphabet);
  if (native.toBase64 && options) return native.toBase64(options);

  const group = padding ? groupSize(base) : 1;
  const codes = new Uint8Array(Math.ceil(count / group) * group);
  for (let i = 0, next = 0, held = 0, bits = 0; i < count; i++) {
    if (bits < width) {
      held = held << 8 | (next < bytes.length ? bytes[next++] : 0);
      bits += 8;
    }
    codes[i] = digits.charCodeAt(held >> (bits -= width) & base - 1);
  }
  if (padding) codes.fill(padding.charCodeAt(0), count);
  return new TextDecoder().decode(codes);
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
  const prefix = base === 16 ? /^\s*0(x)/i : base === 2 && /^\s*0(b)/i;
  const match = prefix && prefix.exec(text);
  // An alphabet that has x or b among its digits has no prefix.
  const start = match && table[match[1].charCodeAt(0)] < 0
    ? match[0].length
    : 0;
  const native = decodeNatively(text.slice(start).trimEnd(), alphabet);
  if (native) return leaf(native);

  const fail = (reason: string, index: number) => {
    const name = base === 16 ? "hex" : base === 2 ? "binary" : `base${base}`;
    throw new SyntaxError(`Cannot decode ${name}: ${reason} at index ${index}`);
  };
  const values = new Uint8Array(text.length);
  let count = 0;
  let pads = 0;
  let last = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const value = code < 128 ? table[code] : INVALID;
    if (value >= 0 && !pads) values[count++] = value, last = i;
    else if (value === PAD && (count + pads) % groupSize(base)) pads++;
    else if (value !== SKIP && !/\s/.test(text[i])) {
      fail(`unexpected ${show(String.fromCodePoint(text.codePointAt(i)!))}`, i);
    }
  }
  if (base === 58) return decodeBase58(values.subarray(0, count));
  if (pads && (count + pads) % groupSize(base)) {
    fail("padding is missing", text.length);
  }

  const width = Math.log2(base);
  const bytes = new Uint8Array(Math.ceil(count * width / 8));
  let held = 0;
  let bits = 0;
  for (let i = 0, next = 0; i < count; i++) {
    held = held << width | values[i];
    bits += width;
    if (bits > 7) bytes[next++] = held >> (bits -= 8);
  }
  if (bits) bytes[bytes.length - 1] = held << 8 - bits;
  const spare = base > 16 || unit > 1 ? bits : 0;
  if (spare >= width || held & (1 << spare) - 1) {
    fail(`an incomplete byte ends with ${show(text[last])}`, last);
  }
  return leaf(bytes, 0, count * width - spare);
}

/** Accepts a subset of what `decodeBase` does, with the same result. */
function decodeNatively(text: string, alphabet: Alphabet) {
  const native = Uint8Array as Native;
  const options = nativeBase64(alphabet);
  try {
    if (alphabet === HEX) return native.fromHex?.(text);
    if (!options) return;
    if (!text.endsWith("=")) text += "===".slice(0, -text.length & 3);
    else if (!alphabet.padding) return;
    return native.fromBase64?.(text, options);
  } catch {
    // The general decoder is more lenient, and says where the fault is.
  }
}

/** The bits as a big-endian number. Going through hex takes linear time. */
export function toUnsigned(rope: Rope): bigint {
  return BigInt("0x0" + encodeBase(rope, 16)) >> BigInt(-rope.size & 3);
}

function leadingZeros(values: Uint8Array): number {
  const index = values.findIndex((value) => value > 0);
  return index < 0 ? values.length : index;
}

// Both directions split the number in halves. A digit at a time is quadratic.

function encodeBase58(bytes: Uint8Array, digits: string): string {
  const spell = (value: bigint, length: number): string => {
    if (length < 2) return value || length ? digits[Number(value)] : "";
    const low = length >> 1;
    const scale = 58n ** BigInt(low);
    return spell(value / scale, length - low) + spell(value % scale, low);
  };
  const text = spell(toUnsigned(leaf(bytes)), Math.ceil(bytes.length * 1.37));
  let start = 0;
  while (text[start] === digits[0]) start++;
  return digits[0].repeat(leadingZeros(bytes)) + text.slice(start);
}

function decodeBase58(values: Uint8Array): Rope {
  const sum = (from: number, to: number): bigint => {
    if (to - from < 2) return BigInt(values[from] ?? 0);
    const middle = from + (to - from >> 1);
    return sum(from, middle) * 58n ** BigInt(to - middle) + sum(middle, to);
  };
  const value = sum(0, values.length);
  const hex = value ? value.toString(16) : "";
  const zeros = "0".repeat(leadingZeros(values) * 2 + hex.length % 2);
  return decodeBase(zeros + hex, 16, 8);
}
