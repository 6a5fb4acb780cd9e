// Text as a leaf. The strict conversions are in bits/; the common cases are
// done here without them, since they allocate.

import {
  decodeText,
  encodeText,
  printable,
  unitBytesOf,
} from "../../bits/_internal.ts";
import type { CustomEncoding, TextEncoding } from "../../bits/mod.ts";
import { putInput } from "../_engine/bulk.ts";
import { type Fail, faultOf } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { rest } from "../framing/_frame.ts";
import { isPlain } from "../numbers/_bytes.ts";
import {
  asciiText,
  latin1Text,
  utf16Text,
  utf8Text,
  writeNarrow,
  writeUtf16,
  writeUtf8,
} from "./_plain.ts";

export type Encoding = TextEncoding | CustomEncoding;

/** Bits in one code unit. Throws a `RangeError` for what is not an encoding. */
export function unitOf(encoding: Encoding): number {
  return unitBytesOf(encoding) * 8;
}

/** The failure for what a conversion threw, which may quote the input. */
function refused(cursor: Reader | Writer, error: unknown): Fail {
  const fault = faultOf(error, "invalid-value");
  fault.reason = printable(fault.text);
  return cursor.raise(fault);
}

function readStrictly(
  r: Reader,
  bits: number,
  encoding: Encoding,
): string | Fail {
  try {
    return decodeText(r.take(bits), encoding);
  } catch (error) {
    return refused(r, error);
  }
}

/** Quick ways through one encoding. Each gives up on anything doubtful. */
interface Shortcuts {
  read(bytes: Uint8Array, start: number, length: number): string | undefined;
  write(w: Writer, text: string): boolean;
}

function builtIn(
  name: string,
  encoding: TextEncoding,
  { read, write }: Shortcuts,
): Node<string> {
  const unit = unitOf(encoding);

  function readQuickly(r: Reader, length: number): string | undefined {
    const known = unit === 8
      ? r.knownText?.(r.bytes, r.pos / 8, length)
      : undefined;
    return known ?? read(r.bytes, r.pos / 8, length);
  }

  return rest<string>(name, unit, (r, bits) => {
    const text = isPlain(r) ? readQuickly(r, bits / 8) : undefined;
    if (text === undefined) return readStrictly(r, bits, encoding);
    r.pos += bits;
    return text;
  }, (w, text) => {
    if (typeof text !== "string") {
      return w.refuse(text, name, "expected a string");
    }
    if (isPlain(w) && write(w, text)) return;
    try {
      putInput(w, encodeText(text, encoding));
    } catch (error) {
      return refused(w, error);
    }
  });
}

function custom(encoding: CustomEncoding): Node<string> {
  const { name } = encoding;
  const read = (r: Reader, bits: number) => readStrictly(r, bits, encoding);
  return rest<string>(name, unitOf(encoding), read, (w, text) => {
    if (typeof text !== "string") {
      return w.refuse(text, name, "expected a string");
    }
    try {
      const bytes = encodeText(text, encoding);
      // Many encoders write "?" for what they lack, and say nothing.
      if (decodeText(bytes, encoding) === text) return putInput(w, bytes);
    } catch (error) {
      return refused(w, error);
    }
    return w.refuse(text, name, "it would decode as other text");
  });
}

function build(encoding: TextEncoding): Node<string> {
  switch (encoding) {
    case "utf-8":
      return builtIn("utf8", encoding, { read: utf8Text, write: writeUtf8 });
    case "ascii":
      return builtIn("ascii", encoding, {
        read: asciiText,
        write: (w, text) => writeNarrow(w, text, 0x7f),
      });
    case "latin1":
      return builtIn("latin1", encoding, {
        read: latin1Text,
        write: (w, text) => writeNarrow(w, text, 0xff),
      });
  }
  const isLittle = encoding === "utf-16le";
  return builtIn(isLittle ? "utf16L" : "utf16", encoding, {
    read: (bytes, start, length) => utf16Text(bytes, start, length, isLittle),
    write: (w, text) => writeUtf16(w, text, isLittle),
  });
}

const nodes: Partial<Record<TextEncoding, Node<string>>> = {};

/** Text to the end. Throws a `RangeError` for what is not an encoding. */
export function textNode(encoding: Encoding): Node<string> {
  unitOf(encoding);
  if (typeof encoding !== "string") return custom(encoding);
  return nodes[encoding] ??= build(encoding);
}
