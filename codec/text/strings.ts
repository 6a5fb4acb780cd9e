import type { CustomEncoding, TextEncoding } from "../../bits/mod.ts";
import { BaseCodec, codecOf } from "../_engine/codec.ts";
import { sized } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { nulTerminated, padded } from "./_ends.ts";
import { textNode } from "./_text.ts";

/** How text is stored. The codecs take a `CustomEncoding` for `E` too. */
export interface StringOptions<E = TextEncoding> {
  /** The default is `"utf-8"`. */
  readonly encoding?: E;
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

/** Text to the end, in any encoding. */
export function string(
  options: StringOptions<TextEncoding | CustomEncoding>,
): Codec<string>;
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
  options?: StringOptions<TextEncoding | CustomEncoding>,
): Codec<string>;
export function string(
  first: Size | StringOptions<TextEncoding | CustomEncoding>,
  { encoding = "utf-8" }: StringOptions<TextEncoding | CustomEncoding> = {},
): Codec<string> {
  if (typeof first === "object" && !(first instanceof BaseCodec)) {
    return codecOf(textNode((first as StringOptions).encoding ?? encoding));
  }
  return sized(textNode(encoding), 8, first);
}

/** Text and then a zero code unit, which is two bytes in UTF-16. */
export function nulTerminatedString(
  { encoding = "utf-8" }: StringOptions<TextEncoding | CustomEncoding> = {},
): Codec<string> {
  return codecOf(nulTerminated(encoding));
}

/** UTF-8 and then a zero byte. */
export const cstring: Codec<string> = /* @__PURE__ */ nulTerminatedString();

/**
 * Text in a field of `size` bytes, filled up with `pad`. With the default, NUL,
 * the text ends at the first one. Any other is trimmed from the end.
 */
export function paddedString(
  size: number,
  { encoding = "utf-8", pad = "\0" }:
    & StringOptions<TextEncoding | CustomEncoding>
    & { readonly pad?: string } = {},
): Codec<string> {
  return codecOf(padded(size, encoding, pad));
}
