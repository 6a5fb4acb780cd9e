import { encodeText, show } from "../../bits/_internal.ts";
import { BitVector, type TextEncoding } from "../../bits/mod.ts";
import { codecOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Delimiter, terminated } from "../framing/_delimiter.ts";
import { frame, rest, sized, sizeNode } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { textNode, unitOf } from "./_text.ts";

/** How text is stored. */
export interface StringOptions {
  /** The default is `"utf-8"`. */
  readonly encoding?: TextEncoding;
}

function text(encoding: TextEncoding): Codec<string> {
  return codecOf(textNode(encoding));
}

/** UTF-8 to the end. Bad bytes and lone surrogates are errors, and a BOM is kept. */
export const utf8: Codec<string> = /* @__PURE__ */ text("utf-8");
/** Seven-bit ASCII to the end. */
export const ascii: Codec<string> = /* @__PURE__ */ text("ascii");
/** ISO 8859-1 to the end: each byte is the code point of the same number. */
export const latin1: Codec<string> = /* @__PURE__ */ text("latin1");
/** Big-endian UTF-16 to the end. A BOM is kept. */
export const utf16: Codec<string> = /* @__PURE__ */ text("utf-16be");
/** Little-endian UTF-16 to the end. A BOM is kept. */
export const utf16L: Codec<string> = /* @__PURE__ */ text("utf-16le");

/**
 * Text of exactly `size` bytes. With a codec as the size, it is size-prefixed.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * assert.equal(c.string(c.uint16).encodeBits("é").toHex(), "0002c3a9");
 * assert.equal(c.string(2, { encoding: "ascii" }).encodeBits("OK").toHex(), "4f4b");
 * ```
 */
export function string(
  size: Size,
  { encoding = "utf-8" }: StringOptions = {},
): Codec<string> {
  return sized(textNode(encoding), 8, size);
}

/** Text and then a zero code unit, which is two bytes in UTF-16. */
export function nulTerminatedString(
  { encoding = "utf-8" }: StringOptions = {},
): Codec<string> {
  const body = textNode(encoding);
  const unit = unitOf(encoding);
  const nul = new Delimiter(BitVector.low(unit), unit);
  return codecOf(terminated("nulTerminatedString", nul, body));
}

/** UTF-8 and then a zero byte. */
export const cstring: Codec<string> = /* @__PURE__ */ nulTerminatedString();

/**
 * Text in a field of `size` bytes, filled up with `pad`. With the default, NUL,
 * the text ends at the first one. Any other is trimmed from the end.
 */
export function paddedString(
  size: number,
  { encoding = "utf-8", pad = "\0" }: StringOptions & {
    readonly pad?: string;
  } = {},
): Codec<string> {
  const body = textNode(encoding);
  const unit = unitOf(encoding);
  const filler = encodeText(pad, encoding);
  if (filler.length * 8 !== unit || size % filler.length) {
    throw new RangeError(
      `Cannot pad ${size} bytes of ${encoding} with ${show(pad)}`,
    );
  }
  const nul = new Delimiter(BitVector.low(unit), unit);

  const padded = rest<string>(body.name, unit, (r, bits) => {
    const end = r.pos + bits;
    const used = pad === "\0" ? nul.indexIn(r, 0, bits) : -1;
    const text = body.span!(r, used < 0 ? bits : used);
    if (text === FAIL) return FAIL;
    r.pos = end;
    let { length } = text;
    while (text[length - 1] === pad) length--;
    return text.slice(0, length);
  }, (w, text) => {
    const end = w.pos + size * 8;
    if (w.write(body, text)) return FAIL;
    if (pad === "\0" ? text.includes(pad) : text.endsWith(pad)) {
      return w.refuse(
        text,
        "padded text",
        "part of it would be read as padding",
      );
    }
    while (w.pos < end) w.put(filler);
  });
  return codecOf(
    frame("paddedString", sizeNode(size, "bytes"), padded, 8, size),
  );
}
