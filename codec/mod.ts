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

export type { Either } from "./either.ts";
export { alignTo, byteAligned } from "./framing/aligned.ts";
export { arrayUntil } from "./arrays/array_until.ts";
export { array, arrayOfN } from "./arrays/arrays.ts";
export * from "./numbers/bigints.ts";
export * from "./values/binary.ts";
export * from "./numbers/bool.ts";
export {
  type Checksum,
  checksummed,
  type ChecksumOptions,
} from "./integrity/checksummed.ts";
export * from "./integrity/checksums.ts";
export * from "./choice/choice.ts";
export {
  CodecError,
  type CodecErrorKind,
  type CodecErrorOptions,
} from "./codec_error.ts";
export * from "./configure.ts";
export { constant, constantLenient, fail, ignore } from "./values/constants.ts";
export * from "./framing/delimited.ts";
export * from "./choice/discriminated.ts";
export * from "./sealed/encrypted.ts";
export * from "./explain/explain.ts";
export * from "./framing/filtered.ts";
export * from "./framing/fixed_size.ts";
export * from "./numbers/floats.ts";
export * from "./values/fuse.ts";
export * from "./numbers/integers.ts";
export * from "./choice/lazily.ts";
export * from "./choice/lookahead.ts";
export * from "./framing/lsb_first.ts";
export * from "./choice/mapped_enum.ts";
export * from "./choice/optional.ts";
export * from "./numbers/packed_decimal.ts";
export * from "./values/primitive.ts";
export { provide } from "./values/provide.ts";
export * from "./products/ref.ts";
export * from "./sealed/sealed.ts";
export * from "./sealed/signed.ts";
export * from "./text/strings.ts";
export {
  type Derived,
  derived,
  type DerivedValues,
  type Fields,
  type Struct,
  struct,
  type StructValue,
} from "./products/struct.ts";
export * from "./products/tuple.ts";
export * from "./values/typed_array.ts";
export * from "./types.ts";
export {
  type Framing,
  union,
  type UnionCases,
  type UnionValue,
} from "./choice/union.ts";
export * from "./framing/variable_size.ts";
export * from "./numbers/varints.ts";
export * from "./sealed/zlib.ts";
