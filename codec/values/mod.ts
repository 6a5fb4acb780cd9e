export * from "./binary.ts";
export { constant, constantLenient, fail, ignore } from "./constants.ts";
export type * from "./encodable.ts";
export * from "./fuse.ts";
export * from "./primitive.ts";
export { provide } from "./provide.ts";
export * from "./typed_array.ts";
export * from "./uuid.ts";
