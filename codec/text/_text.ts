// Text as a leaf. The strict conversions are in bits/; the common cases are
// done here without them, since they allocate.

import { decodeText, encodeText } from "../../bits/_internal.ts";
import type { TextEncoding } from "../../bits/mod.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { rest } from "../framing/_frame.ts";

/** Up to this length, a loop beats a call into the runtime. */
const SHORT = 64;

let utf8Decoder: TextDecoder | undefined;
let utf8Encoder: TextEncoder | undefined;
// One array for each length, since `apply` on a whole array makes a flat string.
const codes: number[][] = [];

/** The text, if no byte is above `highest`. */
function shortText(
  bytes: Uint8Array,
  start: number,
  length: number,
  highest: number,
): string | undefined {
  const units = codes[length] ??= Array.from({ length }, () => 0);
  let all = 0;
  for (let i = 0; i < length; i++) all |= units[i] = bytes[start + i];
  return all > highest ? undefined : String.fromCharCode.apply(null, units);
}

function decode(bytes: Uint8Array, encoding: TextEncoding): string {
  if (encoding === "utf-8" || encoding === "ascii") {
    // A fatal decoder is twice as slow in Deno. This one marks a fault with U+FFFD.
    utf8Decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
    const text = utf8Decoder.decode(bytes);
    const isAllowed = encoding === "utf-8" || text.length === bytes.length;
    if (isAllowed && !text.includes("\ufffd")) return text;
  }
  return decodeText(bytes, encoding);
}

/** Writes `text` if it is aligned and needs no more than a plain copy. */
function writePlain(
  w: Writer,
  text: string,
  highest: number,
  isUtf8: boolean,
): boolean {
  const { pos } = w;
  const { length } = text;
  if (pos & 7 || w.lsb >= 0) return false;
  const start = w.reserve(length * 8) / 8;
  if (length <= SHORT || !isUtf8) {
    const { bytes } = w;
    let all = 0;
    for (let i = 0; i < length; i++) {
      all |= bytes[start + i] = text.charCodeAt(i);
    }
    if (all <= highest) return true;
  }
  w.pos = pos;
  if (!isUtf8 || /\p{Cs}/u.test(text)) return false;
  w.grow(pos + length * 24);
  utf8Encoder ??= new TextEncoder();
  w.pos += utf8Encoder.encodeInto(text, w.bytes.subarray(start)).written * 8;
  return true;
}

/** Bits in one code unit. */
export function unitOf(encoding: TextEncoding): number {
  return encoding.startsWith("utf-16") ? 16 : 8;
}

const NAMES = {
  "utf-8": "utf8",
  "utf-16be": "utf16",
  "utf-16le": "utf16L",
  "ascii": "ascii",
  "latin1": "latin1",
};

const nodes: Partial<Record<TextEncoding, Node<string>>> = {};

export function textNode(encoding: TextEncoding): Node<string> {
  if (!Object.hasOwn(NAMES, encoding)) encodeText("", encoding);
  return nodes[encoding] ??= build(encoding);
}

function build(encoding: TextEncoding): Node<string> {
  const name = NAMES[encoding];
  const unit = unitOf(encoding);
  const highest = encoding === "latin1" ? 255 : 127;

  function read(r: Reader, bits: number): string | Fail {
    const { pos } = r;
    if (unit === 8 && bits <= SHORT * 8 && !(pos & 7) && r.lsb < 0) {
      const text = shortText(r.bytes, pos / 8, bits / 8, highest);
      if (text !== undefined) {
        r.pos = pos + bits;
        return text;
      }
    }
    try {
      return decode(r.take(bits), encoding);
    } catch (error) {
      return r.invalid((error as Error).message);
    }
  }

  return rest(name, unit, read, (w, text) => {
    if (typeof text !== "string") {
      return w.refuse(text, name, "expected a string");
    }
    if (unit === 8 && writePlain(w, text, highest, encoding === "utf-8")) {
      return;
    }
    try {
      w.put(encodeText(text, encoding));
    } catch (error) {
      return w.invalid((error as Error).message);
    }
  });
}
