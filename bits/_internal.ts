// What the other features may use of this one's insides.

export { checkRange } from "./_check.ts";
export {
  checkFormat,
  compressedLength,
  type CompressedProgress,
  deflate,
  inflate,
} from "./_compression/compression.ts";
export { adler32Of, crc32cOf, crc32Of } from "./_hashes/checksums.ts";
export { type RangeChecksum, rangeFormOf } from "./_hashes/crc_ranges.ts";
export { mirror } from "./_kernels/bitwise.ts";
export { copyBits } from "./_kernels/copy.ts";
export { isUint8Array } from "./_realms.ts";
export { printable, show, showContent } from "./_show.ts";
export { decodeText, encodeText, unitBytesOf } from "./_text/encodings.ts";
export { bitVectorOf, byteVectorOf, flatten } from "./_vector/flat.ts";
export { isBinaryInput } from "./_vector/input.ts";
export { BinaryVector } from "./vector.ts";
