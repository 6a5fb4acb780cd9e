// What the other features may use of this one's insides.

export { mirror } from "./_kernels/bitwise.ts";
export { checkRange, show } from "./_check.ts";
export { adler32Of } from "./_hashes/checksums.ts";
export { checkFormat, deflate, inflate } from "./_compression/compression.ts";
export { copyBits } from "./_kernels/copy.ts";
export { bitVectorOf, byteVectorOf, flatten } from "./_vector/flat.ts";
export { decodeText, encodeText } from "./_text/encodings.ts";
export { BinaryVector } from "./vector.ts";
