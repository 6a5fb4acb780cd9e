/**
 * Immutable vectors of bytes and of bits, with bases, CRCs, digests and
 * compression.
 *
 * @example
 * ```ts
 * import { crc32, hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const packet = hex`47 1f ff 10`;
 * assert.equal(packet.toBitVector().sliceToInt(11, 13, { signed: false }), 8191);
 * assert.equal(packet.toBase64(), "Rx//EA==");
 * assert.equal(crc32(hex`49454e44`), 0xae426082);
 * ```
 *
 * @module
 */

export { type Alphabet, alphabets, type BaseOptions } from "./alphabets.ts";
export { BitVector } from "./bit_vector.ts";
export { ByteVector } from "./byte_vector.ts";
export {
  type Crc,
  crc,
  crc32,
  crc32c,
  type CrcBuilder,
  type CrcParams,
} from "./crc.ts";
export { InflateError } from "./inflate_error.ts";
export type {
  CipherAlgorithm,
  CustomEncoding,
  DeflateOptions,
  DigestProvider,
  FromIntegerOptions,
  FromStreamOptions,
  HexDumpOptions,
  InflateOptions,
  IntegerOptions,
  TextEncoding,
  WebCryptoKey,
} from "./options.ts";
export { bin, hex } from "./tags.ts";
export type { BinaryInput, BinaryVector } from "./vector.ts";
