export { alignTo, byteAligned, type PaddingOptions } from "./aligned.ts";
export * from "./delimited.ts";
export * from "./filtered.ts";
export * from "./fixed_size.ts";
export * from "./lsb_first.ts";
export * from "./padded_size.ts";
export * from "./variable_size.ts";
