// Text that starts on a byte, with no array made on the way. A read gives `undefined`
// and a write gives false for whatever the strict conversions have to judge.

import type { Writer } from "../_engine/writer.ts";

/** Up to this many code units, a loop beats a call into the runtime. */
const SHORT = 48;
const REPLACEMENT = "\ufffd";

let utf8Decoder: TextDecoder | undefined;
let utf8Encoder: TextEncoder | undefined;
// One array for each length, since `apply` on a whole array makes a flat string.
const unitArrays: number[][] = [];

function unitsOf(length: number): number[] {
  return unitArrays[length] ??= Array.from({ length }, () => 0);
}

function isSurrogate(unit: number): boolean {
  return (unit & 0xf800) === 0xd800;
}

/** A character for each byte, if none is above `highest`. */
function shortText(
  bytes: Uint8Array,
  start: number,
  length: number,
  highest: number,
): string | undefined {
  const units = unitsOf(length);
  let all = 0;
  for (let i = 0; i < length; i++) {
    const byte = bytes[start + i];
    units[i] = byte;
    all |= byte;
  }
  return all > highest ? undefined : String.fromCharCode.apply(null, units);
}

function platformUtf8(
  bytes: Uint8Array,
  start: number,
  length: number,
): string | undefined {
  // A fatal decoder is twice as slow in Deno. This one marks a fault with U+FFFD.
  utf8Decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  try {
    const text = utf8Decoder.decode(bytes.subarray(start, start + length));
    return text.includes(REPLACEMENT) ? undefined : text;
  } catch {
    // Chromium refuses shared memory.
    return undefined;
  }
}

export function utf8Text(
  bytes: Uint8Array,
  start: number,
  length: number,
): string | undefined {
  if (length <= SHORT) {
    const text = shortText(bytes, start, length, 0x7f);
    if (text !== undefined) return text;
  }
  return platformUtf8(bytes, start, length);
}

export function asciiText(
  bytes: Uint8Array,
  start: number,
  length: number,
): string | undefined {
  const text = utf8Text(bytes, start, length);
  return text?.length === length ? text : undefined;
}

export function latin1Text(
  bytes: Uint8Array,
  start: number,
  length: number,
): string | undefined {
  if (length <= SHORT) return shortText(bytes, start, length, 0xff);
  return asciiText(bytes, start, length);
}

export function utf16Text(
  bytes: Uint8Array,
  start: number,
  length: number,
  isLittle: boolean,
): string | undefined {
  if (length > 4 * SHORT) return undefined;
  const units = unitsOf(length / 2);
  const high = isLittle ? 1 : 0;
  for (let i = 0, at = start; i < units.length; i++, at += 2) {
    const unit = (bytes[at + high] << 8) | bytes[at + 1 - high];
    if (isSurrogate(unit)) return undefined;
    units[i] = unit;
  }
  return String.fromCharCode.apply(null, units);
}

/** Writes a byte for each character, if none is above `highest`. */
export function writeNarrow(w: Writer, text: string, highest: number): boolean {
  const { length } = text;
  const pos = w.reserve(length * 8);
  const start = pos / 8;
  const { bytes } = w;
  let all = 0;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    bytes[start + i] = unit;
    all |= unit;
  }
  if (all > highest) w.pos = pos;
  return all <= highest;
}

export function writeUtf8(w: Writer, text: string): boolean {
  const { length } = text;
  if (length <= SHORT && writeNarrow(w, text, 0x7f)) return true;
  const { pos } = w;
  utf8Encoder ??= new TextEncoder();
  // Room for ASCII is made first, and three bytes a unit only for what is left.
  w.grow(pos + length * 8);
  let { read, written } = utf8Encoder.encodeInto(
    text,
    w.bytes.subarray(pos / 8),
  );
  if (read < length) {
    w.grow(pos + written * 8 + (length - read) * 24);
    const room = w.bytes.subarray(pos / 8 + written);
    written += utf8Encoder.encodeInto(text.slice(read), room).written;
  }
  if (written > length && /\p{Cs}/u.test(text)) return false;
  w.pos = pos + written * 8;
  return true;
}

export function writeUtf16(
  w: Writer,
  text: string,
  isLittle: boolean,
): boolean {
  const pos = w.reserve(text.length * 16);
  const { view } = w;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (isSurrogate(unit)) {
      w.pos = pos;
      return false;
    }
    view.setUint16(pos / 8 + 2 * i, unit, isLittle);
  }
  return true;
}
