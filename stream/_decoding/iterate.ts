// Runs a machine on a source, as an iterator of its values.

import type { BinaryInput } from "../../bits/mod.ts";
import type { Machine } from "./machine.ts";
import { type Chunks, chunksOf, isAsync } from "./source.ts";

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
        values = m.next();
        index = 0;
      }
      const done = index === values.length;
      return {
        done,
        value: done ? undefined : values[index++],
      } as IteratorResult<A>;
    },
  };
}

function feed(m: Machine, next: IteratorResult<BinaryInput>): void {
  if (next.done) m.input.isEnded = true;
  else m.input.push(next.value);
}

/** A source that is slow or fails to close must not hold up or replace our own outcome. */
function close(chunks: Chunks<unknown>): void {
  if (!chunks.return) return;
  new Promise((resolve) => resolve(chunks.return!())).catch(() => {});
}

/** It closes `chunks` at the end, if they have a `return`. */
export function* decodeSync<A>(
  m: Machine,
  chunks: Chunks<BinaryInput>,
): IterableIterator<A> {
  try {
    while (true) {
      yield* ready<A>(m);
      if (m.isFinished) return;
      feed(m, chunks.next() as IteratorResult<BinaryInput>);
    }
  } finally {
    close(chunks);
  }
}

export async function* decodeAsync<A>(
  m: Machine,
  chunks: Chunks<BinaryInput>,
): AsyncIterableIterator<A> {
  try {
    while (true) {
      for (const value of ready<A>(m)) yield value;
      if (m.isFinished) return;
      feed(m, await chunks.next());
    }
  } finally {
    close(chunks);
  }
}

/** The values of all of `source`. Stopping or finishing cancels it. */
export function decodeAll(m: Machine, source: unknown): Chunks<unknown> {
  const chunks = chunksOf(source);
  const values: Chunks<unknown> = isAsync(source)
    ? decodeAsync(m, chunks)
    : decodeSync(m, chunks);
  // The `return` of a generator that is unstarted or waiting would not reach the source.
  const finish = values.return!.bind(values);
  return Object.assign(values, {
    return(value: unknown) {
      if (!m.isFinished) close(chunks);
      m.stop();
      return finish(value);
    },
  });
}
