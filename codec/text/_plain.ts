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

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The least code point that takes this many bytes after the first. */
const LEAST_POINTS = [0, 0x80, 0x800, 0x10000];

function shortUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  let length = 0;
  for (let i = start; i < end; i++) {
    if (!isContinuation(bytes[i])) length += bytes[i] >= 0xf0 ? 2 : 1;
  }
  const units = unitsOf(length);
  for (let i = start, next = 0; i < end;) {
    let point = bytes[i++];
    if (point >= 0x80) {
      const more = Math.clz32(~(point << 24)) - 1;
      if (more < 1 || more > 3 || i + more > end) return undefined;
      point &= 0x3f >> more;
      for (const stop = i + more; i < stop; i++) {
        if (!isContinuation(bytes[i])) return undefined;
        point = (point << 6) | (bytes[i] & 0x3f);
      }
      if (point < LEAST_POINTS[more] || point > 0x10ffff) return undefined;
      if (point > 0xffff) {
        units[next++] = 0xd800 | ((point - 0x10000) >> 10);
        point = 0xdc00 | (point & 0x3ff);
      } else if (isSurrogate(point)) return undefined;
    }
    units[next++] = point;
  }
  return String.fromCharCode.apply(null, units);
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
    return shortText(bytes, start, length, 0x7f) ??
      shortUtf8(bytes, start, start + length);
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

function writeShortUtf8(w: Writer, text: string): boolean {
  w.grow(w.pos + text.length * 24);
  const { bytes } = w;
  let at = w.pos / 8;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i)!;
    if (point < 0x80) {
      bytes[at++] = point;
      continue;
    }
    if (point > 0xffff) i++;
    else if (isSurrogate(point)) return false;
    const more = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    // As many ones as there are bytes, a zero, and the highest bits.
    bytes[at++] = (0xff80 >> more) | (point >> (6 * more));
    for (let shift = 6 * (more - 1); shift >= 0; shift -= 6) {
      bytes[at++] = 0x80 | ((point >> shift) & 0x3f);
    }
  }
  w.pos = at * 8;
  return true;
}

export function writeUtf8(w: Writer, text: string): boolean {
  const { length } = text;
  if (length <= SHORT) {
    return writeNarrow(w, text, 0x7f) || writeShortUtf8(w, text);
  }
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
