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

export type { Either } from "./_either.ts";
export { alignTo, byteAligned } from "./aligned.ts";
export { arrayUntil } from "./array_until.ts";
export { array, arrayOfN } from "./arrays.ts";
export * from "./bigints.ts";
export * from "./binary.ts";
export * from "./bool.ts";
export {
  type Checksum,
  checksummed,
  type ChecksumOptions,
} from "./checksummed.ts";
export * from "./checksums.ts";
export * from "./choice.ts";
export {
  CodecError,
  type CodecErrorKind,
  type CodecErrorOptions,
} from "./codec_error.ts";
export * from "./configure.ts";
export { constant, constantLenient, fail, ignore } from "./constants.ts";
export * from "./delimited.ts";
export * from "./discriminated.ts";
export * from "./encrypted.ts";
export * from "./explain.ts";
export * from "./filtered.ts";
export * from "./fixed_size.ts";
export * from "./floats.ts";
export * from "./fuse.ts";
export * from "./integers.ts";
export * from "./lazily.ts";
export * from "./lookahead.ts";
export * from "./lsb_first.ts";
export * from "./mapped_enum.ts";
export * from "./optional.ts";
export * from "./packed_decimal.ts";
export * from "./primitive.ts";
export { provide } from "./provide.ts";
export * from "./ref.ts";
export * from "./sealed.ts";
export * from "./signed.ts";
export * from "./strings.ts";
export {
  type Derived,
  derived,
  type DerivedValues,
  type Fields,
  type Struct,
  struct,
  type StructValue,
} from "./struct.ts";
export * from "./tuple.ts";
export * from "./typed_array.ts";
export * from "./types.ts";
export {
  type Framing,
  union,
  type UnionCases,
  type UnionValue,
} from "./union.ts";
export * from "./variable_size.ts";
export * from "./varints.ts";
export * from "./zlib.ts";
