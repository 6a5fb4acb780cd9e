export { BitVector } from "./bit_vector.ts";
export { ByteVector } from "./byte_vector.ts";
export type { BinaryInput } from "./vector.ts";
