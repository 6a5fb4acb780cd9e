import { BinaryVector, checkRange } from "../../bits/_internal.ts";
import { type BinaryInput, BitVector } from "../../bits/mod.ts";
import { limitOf } from "../../codec/_internal.ts";
import type { Input } from "../_decoding/input.ts";
import { ChunkFeed } from "./chunk_feed.ts";
import { blobSource, isRanged } from "./ranged.ts";
import { RangedFeed } from "./ranged_feed.ts";
import type { BinaryReaderOptions } from "./types.ts";

/** Brings a source's bytes to an `Input`. Every offset is in bits. */
export interface Feed {
  /** The length of a source that can seek. */
  readonly size: number | undefined;
  /** Pushes more input or ends it. `need` is how far a record is known to reach. */
  more(need: number): Promise<void>;
  /** The same for a body that reaches to `end` and is only passed on. */
  moreOfBody(end: number): Promise<void>;
  /** Goes on at `offset` without waiting. Only a source that can seek goes back. */
  moveTo(offset: number): void;
  /** Goes to the end, and lets go of the source if it cannot come back. */
  moveToEnd(): void;
  /** Says that a call is over, so that what it loaded need not be kept. */
  release(): void;
  close(): Promise<void> | void;
}

export function cacheLimitOf({ maxCacheBytes }: BinaryReaderOptions): number {
  return limitOf("maxCacheBytes", maxCacheBytes, 2 ** 24);
}

function isChunks(source: unknown): boolean {
  if (ArrayBuffer.isView(source) || source instanceof BinaryVector) {
    return false;
  }
  if (typeof source !== "object" || source === null) return false;
  return Symbol.iterator in source || Symbol.asyncIterator in source ||
    source instanceof ReadableStream;
}

export function feedOf(
  source: unknown,
  input: Input,
  options: BinaryReaderOptions,
): Feed {
  const maxBytes = cacheLimitOf(options);
  const ranged = source instanceof Blob ? blobSource(source) : source;
  if (isRanged(ranged)) {
    checkRange("the size of a source", ranged.size, 2 ** 50 - 1);
    return new RangedFeed(input, ranged, maxBytes, new AbortController());
  }
  if (isChunks(source)) return new ChunkFeed(input, source);
  return RangedFeed.ofMemory(input, BitVector.view(source as BinaryInput));
}
