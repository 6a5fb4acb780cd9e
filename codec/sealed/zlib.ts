import { checkFormat, deflate, inflate } from "../../bits/_internal.ts";
import { InflateError, type InflateOptions } from "../../bits/mod.ts";
import { nodeOf } from "../_engine/codec.ts";
import { limitOf } from "../_engine/cursor.ts";
import { CodecError } from "../codec_error.ts";
import type { Codec } from "../types.ts";
import { uint8Array } from "../values/binary.ts";
import { sealed } from "./_sealed.ts";
import type { SealedCodec } from "./sealed.ts";

/**
 * `codec`, compressed. It takes all of its input, so give it a frame if anything
 * follows. Opening stops with `limit-exceeded` past `limit`, by default 64 MiB.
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
  { format = "zlib", limit }: InflateOptions = {},
): SealedCodec<A> {
  limitOf("a limit", limit, 0);
  checkFormat(format);
  return sealed<A, Uint8Array>({
    name: "zlib",
    owner: format,
    codec,
    wire: nodeOf(uint8Array()),
    close: (content) => deflate(content.toUint8Array(), { format }),
    open: (wire) =>
      Promise.resolve(wire).then((wire) => inflate(wire, { format, limit }))
        .catch((cause) => {
          if (!(cause instanceof InflateError)) throw cause;
          const kind = cause.kind === "limit-exceeded"
            ? cause.kind
            : "invalid-value";
          throw new CodecError(kind, cause.message, { cause });
        }),
  });
}
