// What the other features may use of this one's insides.

export { mirror } from "./_bitwise.ts";
export { checkRange, show } from "./_check.ts";
export { adler32Of } from "./_checksums.ts";
export { checkFormat, deflate, inflate } from "./_compression.ts";
export { copyBits } from "./_copy.ts";
export { bitVectorOf, byteVectorOf, flatten } from "./_flat.ts";
export { decodeText, encodeText } from "./_text.ts";
export { BinaryVector } from "./vector.ts";
