// Reads from a ranged source, which may give less or more than it was asked for.

import { show } from "../../bits/_internal.ts";
import { CodecError } from "../../codec/mod.ts";
import { MAX_REQUEST, type Span } from "./plan.ts";
import type { RangedSource } from "./types.ts";

export function isRanged(source: unknown): source is RangedSource {
  return typeof (source as RangedSource | undefined)?.read === "function" &&
    "size" in (source as object);
}

export function blobSource(blob: Blob): RangedSource {
  return {
    size: blob.size,
    async read(offset, length) {
      const part = blob.slice(offset, offset + length);
      return new Uint8Array(await part.arrayBuffer());
    },
  };
}

/** Checks that `bytes` can be what lies at `offset`, and cuts them off at `end`. */
function accept(
  { size }: RangedSource,
  bytes: Uint8Array,
  offset: number,
  end: number,
): Uint8Array {
  // Not `instanceof`, which an array from another realm would fail.
  if (!ArrayBuffer.isView(bytes)) {
    throw new TypeError(
      `Cannot read at byte ${offset}: the source gave ${
        show(bytes)
      }, not a Uint8Array`,
    );
  }
  const { buffer, byteOffset, byteLength } = bytes;
  if (offset + byteLength > size) {
    throw new RangeError(
      `Cannot read at byte ${offset}: the source gave ${byteLength} bytes, which go past its size of ${size}`,
    );
  }
  if (byteLength === 0) {
    throw new CodecError(
      "insufficient-bits",
      `Cannot read at byte ${offset}: the source ends before its size of ${size}`,
      { bitOffset: offset * 8 },
    );
  }
  return new Uint8Array(buffer, byteOffset, Math.min(byteLength, end - offset));
}

/** Hands `take` the bytes of `span` as they come. Read-ahead is never asked for twice. */
export async function readSpan(
  source: RangedSource,
  { start, need, end }: Span,
  signal: AbortSignal,
  take: (bytes: Uint8Array, offset: number) => void,
): Promise<number> {
  let offset = start;
  while (offset < need) {
    signal.throwIfAborted();
    const given = await source.read(offset, end - offset);
    const bytes = accept(source, given, offset, end);
    take(bytes, offset);
    offset += bytes.length;
  }
  return offset;
}

/** A range that is passed on without being cached: one stream, or else bounded reads. */
export class Body {
  #source: RangedSource;
  #offset: number;
  #end: number;
  #stream: Promise<ReadableStreamDefaultReader<Uint8Array>> | undefined;

  constructor(source: RangedSource, start: number, end: number) {
    this.#source = source;
    this.#offset = start;
    this.#end = end;
    if (source.stream) this.#stream = this.#open();
  }

  async #open(): Promise<ReadableStreamDefaultReader<Uint8Array>> {
    const length = this.#end - this.#offset;
    return (await this.#source.stream!(this.#offset, length)).getReader();
  }

  async #read(): Promise<Uint8Array> {
    if (!this.#stream) {
      const length = Math.min(this.#end - this.#offset, MAX_REQUEST);
      return this.#source.read(this.#offset, length);
    }
    const reader = await this.#stream;
    while (true) {
      const { done, value } = await reader.read();
      if (done) return new Uint8Array();
      if (value?.byteLength !== 0) return value;
    }
  }

  get isDone(): boolean {
    return this.#offset === this.#end;
  }

  /** The next bytes. Some must be left. */
  async next(): Promise<Uint8Array> {
    const given = await this.#read();
    const bytes = accept(this.#source, given, this.#offset, this.#end);
    this.#offset += bytes.length;
    return bytes;
  }

  close(): void {
    this.#stream?.then((reader) => reader.cancel()).catch(() => {});
  }
}
