// Gives one shape to every kind of source.

import { BinaryVector } from "../../bits/_internal.ts";
import type { BinaryInput } from "../../bits/mod.ts";

export type Chunks<T> = Iterator<T> | AsyncIterator<T>;

export const DONE: IteratorResult<never> = { done: true, value: undefined };

export function isAsync(source: unknown): boolean {
  return Symbol.asyncIterator in Object(source) ||
    source instanceof ReadableStream;
}

/** Not every browser can iterate a stream. This unlocks it as soon as it is over. */
function readerOf<T>(stream: ReadableStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  const { closed } = reader;
  let isReleased = false;
  function release(): void {
    isReleased = true;
    reader.releaseLock();
  }
  closed.then(release, release);
  return {
    next() {
      if (isReleased) return closed.then(() => DONE);
      return reader.read() as Promise<IteratorResult<T>>;
    },
    return() {
      // Not awaited: cancelling one branch of a tee waits for the other.
      reader.cancel().catch(() => {});
      release();
      return Promise.resolve(DONE);
    },
  };
}

/** The chunks of `source`, as an iterator whose `return` cancels it. */
export function chunksOf(source: unknown): Chunks<BinaryInput> {
  if (source instanceof ReadableStream) return readerOf(source);
  if (isAsync(source)) {
    return (source as AsyncIterable<BinaryInput>)[Symbol.asyncIterator]();
  }
  const isWhole = ArrayBuffer.isView(source) ||
    source instanceof BinaryVector || !(Symbol.iterator in Object(source));
  const chunks = isWhole ? [source] : source;
  return (chunks as Iterable<BinaryInput>)[Symbol.iterator]();
}
