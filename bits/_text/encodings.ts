// Strict character encodings. The platform's "ascii" and "latin1" differ
// between runtimes, so only its UTF-8 and UTF-16 are used.

import { checkRange, checkType } from "../_check.ts";
import { isSharedBuffer, isUint8Array } from "../_realms.ts";
import { show } from "../_show.ts";
import type { CustomEncoding, TextEncoding } from "../options.ts";

const LONE_SURROGATE = /\p{Cs}/u;

/** Matches a character that the encoding cannot hold. */
function forbidden(encoding: TextEncoding): RegExp {
  switch (encoding) {
    case "ascii":
      return /[^\0-\x7f]/;
    case "latin1":
      return /[^\0-\xff]/;
    case "utf-8":
    case "utf-16le":
    case "utf-16be":
      return LONE_SURROGATE;
  }
  throw new RangeError(
    `Cannot use ${show(encoding)} as an encoding: expected utf-8, utf-16le, ` +
      "utf-16be, ascii, latin1 or an object with name, decode and encode",
  );
}

function isCustom(encoding: unknown): encoding is CustomEncoding {
  const custom = encoding as Partial<CustomEncoding> | undefined;
  return typeof custom?.name === "string" &&
    typeof custom.decode === "function" && typeof custom.encode === "function";
}

/** The bytes in one code unit. Throws a `RangeError` for what is not an encoding. */
export function unitBytesOf(encoding: TextEncoding | CustomEncoding): number {
  if (isCustom(encoding)) {
    return checkRange("unitBytes", encoding.unitBytes ?? 1, 4, 1);
  }
  forbidden(encoding);
  return encoding.startsWith("utf-16") ? 2 : 1;
}

/** The result is new memory, even if a custom encoding reuses its own. */
export function encodeText(
  text: string,
  encoding: TextEncoding | CustomEncoding,
): Uint8Array {
  checkType(text, "string");
  if (isCustom(encoding)) return encodeCustom(text, encoding);
  const index = text.search(forbidden(encoding));
  if (index >= 0) {
    const char = show(String.fromCodePoint(text.codePointAt(index)!));
    throw new RangeError(
      `Cannot encode ${encoding}: unexpected ${char} at index ${index}`,
    );
  }
  if (encoding === "utf-8" || encoding === "ascii") {
    return new TextEncoder().encode(text);
  }
  if (encoding === "latin1") return encodeLatin1(text);
  return encodeUtf16(text, encoding === "utf-16le");
}

function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const bytes = new Uint8Array(text.length * 2);
  const high = isLittleEndian ? 1 : 0;
  const low = 1 - high;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    bytes[i * 2 + high] = unit >> 8;
    bytes[i * 2 + low] = unit;
  }
  return bytes;
}

function encodeCustom(text: string, encoding: CustomEncoding): Uint8Array {
  const bytes = encoding.encode(text);
  if (!isUint8Array(bytes)) {
    throw new TypeError(
      `Cannot encode ${encoding.name}: got ${show(bytes)}, not a Uint8Array`,
    );
  }
  if (bytes.length % unitBytesOf(encoding)) {
    throw new RangeError(
      `Cannot encode ${encoding.name}: ${bytes.length} bytes are not whole units`,
    );
  }
  return new Uint8Array(bytes);
}

export function decodeText(
  bytes: Uint8Array,
  encoding: TextEncoding | CustomEncoding,
): string {
  // Chromium's TextDecoder refuses shared memory.
  if (isSharedBuffer(bytes.buffer)) bytes = new Uint8Array(bytes);
  if (isCustom(encoding)) return decodeCustom(bytes, encoding);
  const pattern = forbidden(encoding);
  if (pattern === LONE_SURROGATE) return decodeUnicode(bytes, encoding);

  const units = new Uint8Array(bytes.length * 2);
  for (let i = 0; i < bytes.length; i++) units[i * 2] = bytes[i];
  const text = decoderOf("utf-16le", false).decode(units);
  const index = text.search(pattern);
  if (index >= 0) throw badSequence(bytes, index, encoding);
  return text;
}

function decoderOf(encoding: TextEncoding, fatal: boolean) {
  return new TextDecoder(encoding, { fatal, ignoreBOM: true });
}

function decodeUnicode(bytes: Uint8Array, encoding: TextEncoding): string {
  try {
    return decoderOf(encoding, true).decode(bytes);
  } catch {
    // The fault is the first character that does not survive a round trip.
    const lenient = decoderOf(encoding, false).decode(bytes);
    const again = encodeText(lenient, encoding);
    let index = again.findIndex((byte, i) => byte !== bytes[i]);
    if (encoding === "utf-8") {
      while (isContinuation(again[index])) index--;
    } else {
      index -= index % 2;
    }
    throw badSequence(bytes, index, encoding);
  }
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function badSequence(bytes: Uint8Array, index: number, encoding: TextEncoding) {
  return new SyntaxError(
    `Cannot decode ${encoding}: ` +
      `bad sequence from byte 0x${bytes[index].toString(16)} at index ${index}`,
  );
}

function decodeCustom(bytes: Uint8Array, encoding: CustomEncoding): string {
  if (bytes.length % unitBytesOf(encoding)) {
    throw new SyntaxError(
      `Cannot decode ${encoding.name}: ${bytes.length} bytes are not whole units`,
    );
  }
  const text = encoding.decode(bytes);
  if (typeof text === "string") return text;
  throw new TypeError(
    `Cannot decode ${encoding.name}: got ${show(text)}, not a string`,
  );
}
