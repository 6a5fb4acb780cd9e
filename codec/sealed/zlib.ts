import { checkFormat, deflate, inflate } from "../../bits/_internal.ts";
import { InflateError, type InflateOptions } from "../../bits/mod.ts";
import { limitOf } from "../_engine/cursor.ts";
import { CodecError } from "../codec_error.ts";
import type { Codec } from "../types.ts";
import { type Compressed, compressedNode, kindOf } from "./_compressed.ts";
import { sealed } from "./_sealed.ts";
import type { SealedCodec } from "./sealed.ts";

/** The settings of {@linkcode zlib}. */
export interface ZlibOptions extends InflateOptions {
  /**
   * Whether it ends where the compressed data does, which for gzip is one member.
   * Decoding then goes through all of that data once. The default is false.
   */
  readonly selfDelimiting?: boolean;
}

/**
 * `codec`, compressed. Unless it is `selfDelimiting`, it takes all of its input or
 * frame. It stops with `limit-exceeded` past `limit`, by default 64 MiB.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const text = c.zlib(c.utf8);
 * const message = c.struct({ id: c.uint8, body: c.variableSizeBytes(c.uint16, text) });
 *
 * const bytes = message.encode({ id: 1, body: await text.seal("a".repeat(999)) });
 * assert.ok(bytes.length < 50);
 * assert.equal((await message.decode(bytes).body.open()).length, 999);
 * ```
 */
export function zlib<A>(
  codec: Codec<A>,
  options: ZlibOptions = {},
): SealedCodec<A> {
  const { format = "zlib", limit, allowTrailing, selfDelimiting } = options;
  limitOf("a limit", limit, 0);
  checkFormat(format);
  const ending = selfDelimiting ? "exact" : allowTrailing ? "loose" : "framed";
  return sealed<A, Compressed>({
    name: "zlib",
    owner: format,
    codec,
    wire: compressedNode(ending, format, limit),
    async close(content) {
      const bytes = await deflate(content.toUint8Array(), { format });
      return { bytes, ending: "exact" };
    },
    async open({ bytes }) {
      try {
        return await inflate(bytes, { format, limit, allowTrailing });
      } catch (cause) {
        if (!(cause instanceof InflateError)) throw cause;
        throw new CodecError(kindOf(cause), cause.message, { cause });
      }
    },
  });
}
