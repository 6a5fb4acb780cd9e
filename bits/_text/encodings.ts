// Strict character encodings. The platform's "ascii" and "latin1" differ
// between runtimes, so only its UTF-8 and UTF-16 are used.

import { checkType, show } from "../_check.ts";
import type { TextEncoding } from "../options.ts";

const LONE_SURROGATE = /\p{Cs}/u;

/** Matches a character that the encoding cannot hold. */
function forbidden(encoding: TextEncoding): RegExp {
  if (encoding === "ascii") return /[^\0-\x7f]/;
  if (encoding === "latin1") return /[^\0-\xff]/;
  if (/^utf-(8|16[lb]e)$/.test(encoding)) return LONE_SURROGATE;
  throw new RangeError(
    `Cannot use ${show(encoding)} as an encoding: ` +
      "expected utf-8, utf-16le, utf-16be, ascii or latin1",
  );
}

export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  const index = checkType(text, "string").search(forbidden(encoding));
  if (index >= 0) {
    const char = show(String.fromCodePoint(text.codePointAt(index)!));
    throw new RangeError(
      `Cannot encode ${encoding}: unexpected ${char} at index ${index}`,
    );
  }
  if (encoding === "utf-8" || encoding === "ascii") {
    return new TextEncoder().encode(text);
  }
  const wide = +(encoding !== "latin1");
  const high = +(encoding === "utf-16le");
  const bytes = new Uint8Array(text.length << wide);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = text.charCodeAt(i >> wide) >> (wide && (i & 1) === high ? 8 : 0);
  }
  return bytes;
}

export function decodeText(bytes: Uint8Array, encoding: TextEncoding): string {
  const pattern = forbidden(encoding);
  const decode = (input: Uint8Array, label: string, fatal: boolean) =>
    new TextDecoder(label, { fatal, ignoreBOM: true }).decode(input);
  let index: number;
  if (pattern === LONE_SURROGATE) {
    try {
      return decode(bytes, encoding, true);
    } catch {
      // The fault is the first character that does not survive a round trip.
      const again = encodeText(decode(bytes, encoding, false), encoding);
      index = again.findIndex((byte, i) => byte !== bytes[i]);
      if (encoding !== "utf-8") index &= -2;
      else while (again[index] >> 6 === 2) index--;
    }
  } else {
    const units = new Uint8Array(bytes.length * 2);
    for (let i = 0; i < bytes.length; i++) units[i * 2] = bytes[i];
    const text = decode(units, "utf-16le", false);
    index = text.search(pattern);
    if (index < 0) return text;
  }
  throw new SyntaxError(
    `Cannot decode ${encoding}: ` +
      `bad sequence from byte 0x${bytes[index].toString(16)} at index ${index}`,
  );
}
