// Feeds a machine from any kind of source.

import { BinaryVector } from "../../bits/_internal.ts";
import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import type { Machine } from "./machine.ts";

export type Chunks<T> = Iterator<T> | AsyncIterator<T>;

export function isAsync(source: unknown): boolean {
  return Symbol.asyncIterator in Object(source) ||
    source instanceof ReadableStream;
}

/** An iterator whose `return` cancels the source. */
function iteratorOf<T>(source: unknown): Chunks<T> {
  if (source instanceof ReadableStream) {
    // Not every browser can iterate a stream.
    const reader = source.getReader();
    return {
      next: () => reader.read(),
      return(value) {
        // Not awaited: cancelling one branch of a tee waits for the other.
        reader.cancel().catch(() => {});
        reader.releaseLock();
        return Promise.resolve({ done: true, value });
      },
    } as AsyncIterator<T>;
  }
  return isAsync(source)
    ? (source as AsyncIterable<T>)[Symbol.asyncIterator]()
    : (source as Iterable<T>)[Symbol.iterator]();
}

export function chunksOf(source: unknown): Chunks<BinaryInput> {
  const isWhole = ArrayBuffer.isView(source) ||
    source instanceof BinaryVector ||
    !isAsync(source) && !(Symbol.iterator in Object(source));
  return iteratorOf(isWhole ? [source] : source);
}

/** The values that are ready, computed as they are read. A generator would cost more. */
export function ready<A>(m: Machine): IterableIterator<A> {
  let values: unknown[] = [];
  let index = 0;
  return {
    [Symbol.iterator]() {
      return this;
    },
    next() {
      if (index === values.length) {
        index = 0;
        values = [];
        values = m.next();
      }
      const done = index === values.length;
      return {
        done,
        value: done ? undefined : values[index++],
      } as IteratorResult<A>;
    },
  };
}

/** A source that is slow or fails to close must not hold up or replace our own outcome. */
function close(chunks: Chunks<unknown>): void {
  new Promise((resolve) => resolve(chunks.return?.())).catch(() => {});
}

/** Makes `return` reach the source, which a generator that is unstarted or waiting would not. */
export function cancelling(
  values: Chunks<unknown>,
  m: Machine,
  chunks: Chunks<unknown>,
): unknown {
  const stop = values.return!.bind(values);
  return Object.assign(values, {
    return(value: unknown) {
      if (!m.isFinished) close(chunks);
      m.stack.length = 0;
      return stop(value);
    },
  });
}

function feed(m: Machine, next: IteratorResult<BinaryInput>): void {
  if (next.done) m.input.isEnded = true;
  else m.input.push(next.value);
}

export function* decodeSync<A>(
  m: Machine,
  chunks: Iterator<BinaryInput>,
  closes: boolean,
): IterableIterator<A> {
  try {
    for (yield* ready<A>(m); !m.isFinished; yield* ready<A>(m)) {
      feed(m, chunks.next());
    }
  } finally {
    if (closes) close(chunks);
  }
}

export async function* decodeAsync<A>(
  m: Machine,
  chunks: Chunks<BinaryInput>,
  closes: boolean,
): AsyncIterableIterator<A> {
  try {
    while (true) {
      for (const value of ready<A>(m)) yield value;
      if (m.isFinished) return;
      feed(m, await chunks.next());
    }
  } finally {
    if (closes) close(chunks);
  }
}

/** What `m` holds unread, and then the rest of `chunks`. Returning cancels the source. */
export function remainderOf(
  m: Machine,
  chunks: Chunks<BinaryInput>,
  isAsync: boolean,
): unknown {
  let held: BitVector | undefined = m.input.remainder();
  m.input.skipTo(m.input.total);
  m.stack.length = 0;
  const settle = <T>(result: T) => isAsync ? Promise.resolve(result) : result;
  return {
    [isAsync ? Symbol.asyncIterator : Symbol.iterator]() {
      return this;
    },
    next() {
      const value = held;
      held = undefined;
      return value?.size ? settle({ done: false, value }) : chunks.next();
    },
    return: () => chunks.return?.() ?? settle({ done: true }),
  };
}
