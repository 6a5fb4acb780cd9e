export * from "./encrypted.ts";
export * from "./sealed.ts";
export * from "./signed.ts";
export * from "./zlib.ts";
