export {
  type Checksum,
  checksummed,
  type ChecksumOptions,
} from "./checksummed.ts";
export * from "./checksums.ts";
