/**
 * Incremental decoding and encoding on Web Streams, and reusable stateful transforms.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import { StreamDecoder } from "@x/bits/stream";
 * import assert from "node:assert/strict";
 *
 * const chunks = [Uint8Array.of(2, 0x68), Uint8Array.of(0x69, 0)];
 * const strings = StreamDecoder.many(c.string(c.uint8));
 * assert.deepEqual([...strings.decode(chunks)], ["hi", ""]);
 * ```
 *
 * @module
 */

export type {
  BinaryReaderOptions,
  BinaryReaderSource,
  RangedSource,
} from "./_reading/types.ts";
export { BinaryReader } from "./binary_reader.ts";
export { Scan, type ScanRun } from "./scan.ts";
export { StreamDecoder } from "./stream_decoder.ts";
export { StreamEncoder } from "./stream_encoder.ts";
export type * from "./types.ts";
