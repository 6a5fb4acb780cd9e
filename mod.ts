/**
 * Binary data for TypeScript. Describe a format once, and get a typed decoder, an
 * encoder and a `TransformStream`.
 *
 * @example
 * ```ts
 * import { codecs as c, hex, StreamDecoder } from "@x/bits";
 * import assert from "node:assert/strict";
 *
 * const reading = c.struct({ urgent: c.bool, channel: c.uint(7), value: c.int16 });
 * const readings = StreamDecoder.many(reading).decode([hex`81 ff`, hex`fe`]);
 * assert.deepEqual([...readings], [{ urgent: true, channel: 1, value: -2 }]);
 * ```
 *
 * @module
 */

export * from "./bits/mod.ts";
export * from "./chain/mod.ts";
export * from "./chunk/mod.ts";
export * as codecs from "./codec/mod.ts";
export {
  type Codec,
  CodecError,
  type Decoder,
  type Either,
  type Encoder,
  type Infer,
} from "./codec/mod.ts";
export * from "./stream/mod.ts";
export * as time from "./time/mod.ts";
export { TimeStamped } from "./time/mod.ts";
