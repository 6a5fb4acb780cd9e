// Runs a machine on the start of a source, and gives back the rest.

import type { BinaryInput } from "../../bits/mod.ts";
import type { StreamPrefix } from "../types.ts";
import { decodeAsync, decodeSync } from "./iterate.ts";
import type { Machine } from "./machine.ts";
import { type Chunks, chunksOf, DONE, isAsync } from "./source.ts";

type Next = ReturnType<Chunks<BinaryInput>["next"]>;

/** The chunks of a source, with a way to put some back. */
class Remainder {
  readonly #chunks: Chunks<BinaryInput>;
  readonly #isAsync: boolean;
  /** The last of these comes first. */
  readonly #putBack: Next[] = [];

  constructor(source: unknown) {
    this.#chunks = chunksOf(source);
    this.#isAsync = isAsync(source);
    const key = this.#isAsync ? Symbol.asyncIterator : Symbol.iterator;
    Object.assign(this, { [key]: () => this });
  }

  #settled(next: Next): Next {
    return this.#isAsync ? Promise.resolve(next) : next;
  }

  putBack(next: Next): void {
    this.#putBack.push(this.#settled(next));
  }

  next(): Next {
    return this.#putBack.pop() ?? this.#chunks.next();
  }

  return(): Next {
    this.#putBack.length = 0;
    return this.#chunks.return?.() ?? this.#settled(DONE);
  }
}

export function decodePrefix(
  m: Machine,
  source: unknown,
): StreamPrefix<unknown, unknown> {
  // A remainder is used again, not wrapped, so that a chain of prefixes stays flat.
  const rest = source instanceof Remainder ? source : new Remainder(source);
  /** What the source last gave, unless it threw. */
  let last: Next | undefined;
  // With no `return`, the source stays open.
  const chunks = {
    next() {
      last = undefined;
      last = rest.next();
      return last;
    },
  } as Chunks<BinaryInput>;
  let isHandedBack = false;
  return {
    values: isAsync(source) ? decodeAsync(m, chunks) : decodeSync(m, chunks),
    remainder() {
      if (isHandedBack) return rest;
      isHandedBack = true;
      // The machine has asked for a chunk that it has not yet been given.
      if (m.isWaiting && last) rest.putBack(last);
      const unread = m.input.remainder();
      if (!unread.isEmpty) rest.putBack({ done: false, value: unread });
      m.stop();
      return rest;
    },
  };
}
