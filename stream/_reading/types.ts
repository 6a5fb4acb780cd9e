import type { BinaryInput } from "../../bits/mod.ts";
import type { StreamOptions } from "../types.ts";

/** Bytes that can be read at any offset, such as a file or an object in a bucket. */
export interface RangedSource {
  /** The length in bytes. */
  readonly size: number;
  /**
   * Up to `length` bytes from `offset`. After a short read it is asked for the
   * rest. Several calls may be under way at once.
   */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** The same bytes as a stream, so that a large body is one request. */
  stream?(
    offset: number,
    length: number,
  ): ReadableStream<Uint8Array> | Promise<ReadableStream<Uint8Array>>;
}

/** What a `BinaryReader` can read. */
export type BinaryReaderSource =
  | BinaryInput
  | Iterable<BinaryInput>
  | AsyncIterable<BinaryInput>
  | ReadableStream<BinaryInput>
  | Blob
  | RangedSource;

/** The limits on a `BinaryReader`. Those of {@linkcode StreamOptions} apply to each read. */
export interface BinaryReaderOptions extends StreamOptions {
  /** How much of a ranged source to keep between reads. The default is 16 MiB. */
  readonly maxCacheBytes?: number;
}
