/**
 * Codecs: describe a binary format once, and get a typed decoder and encoder.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({
 *   sync: c.constant(0x47),
 *   urgent: c.bool,
 *   channel: c.uint(15),
 *   name: c.variableSizeBytes(c.uint8, c.utf8),
 *   samples: c.arrayOfN(c.uint16L, c.int32L),
 * });
 * type Header = c.Infer<typeof header>;
 *
 * const value: Header = { urgent: true, channel: 7, name: "a", samples: [1] };
 * assert.deepEqual(header.decode(header.encode(value)), value);
 * ```
 *
 * @module
 */

export * from "./arrays/mod.ts";
export * from "./choice/mod.ts";
export {
  CodecError,
  type CodecErrorKind,
  type CodecErrorOptions,
} from "./codec_error.ts";
export * from "./configure.ts";
export type { Either } from "./either.ts";
export * from "./explain/mod.ts";
export * from "./framing/mod.ts";
export * from "./integrity/mod.ts";
export * from "./numbers/mod.ts";
export * from "./offsets/mod.ts";
export * from "./precompile/mod.ts";
export * from "./products/mod.ts";
export * from "./sealed/mod.ts";
export * from "./text/mod.ts";
export * from "./types.ts";
export * from "./values/mod.ts";
