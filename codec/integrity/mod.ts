export * from "./checksummed.ts";
export * from "./checksums.ts";
