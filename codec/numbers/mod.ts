export * from "./bigints.ts";
export * from "./bool.ts";
export * from "./floats.ts";
export * from "./integers.ts";
export * from "./packed_decimal.ts";
export * from "./varints.ts";
