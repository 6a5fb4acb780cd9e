// A source that is read once, from start to end.

import { type BinaryInput, BitVector } from "../../bits/mod.ts";
import type { Input } from "../_decoding/input.ts";
import { type Chunks, chunksOf } from "../_decoding/source.ts";
import { endedEarly } from "../_decoding/ended_early.ts";
import type { Feed } from "./feed.ts";

export class ChunkFeed implements Feed {
  readonly size = undefined;
  #input: Input;
  /** Absent once the source has been let go. */
  #chunks: Chunks<BinaryInput> | undefined;
  /** The bits that the source has given. After `moveTo`, the input is ahead of it. */
  #received = 0;
  /** Where the last move started. */
  #movedFrom = 0;
  #pending: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;

  constructor(input: Input, source: unknown) {
    this.#input = input;
    this.#chunks = chunksOf(source);
  }

  more(): Promise<void> {
    if (this.#failure) return Promise.reject(this.#failure.error);
    // A body that was cancelled may have left a request under way.
    return this.#pending ??= this.#next().finally(() => {
      this.#pending = undefined;
    });
  }

  moreOfBody(): Promise<void> {
    return this.more();
  }

  async #next(): Promise<void> {
    // The source may reuse its last chunk now.
    this.#input.retain();
    try {
      const next = await this.#chunks!.next();
      if (!this.#chunks) return;
      if (next.done) this.#end();
      else this.#push(next.value);
    } catch (error) {
      if (!this.#chunks) return;
      this.#failure = { error };
      this.#letGo();
      throw error;
    }
  }

  #push(chunk: BinaryInput): void {
    const input = this.#input;
    const passed = input.total - this.#received;
    if (passed === 0) {
      input.push(chunk);
      this.#received = input.total;
      return;
    }
    const bits = BitVector.view(chunk);
    this.#received += bits.size;
    input.push(bits.drop(passed));
  }

  #end(): void {
    const { total } = this.#input;
    if (this.#received < total) {
      throw endedEarly(this.#movedFrom, total, this.#received);
    }
    this.#input.isEnded = true;
    this.#letGo();
  }

  moveTo(offset: number): void {
    const input = this.#input;
    const from = input.offset;
    if (input.skipTo(offset)) return;
    if (input.isEnded) {
      this.#failure = { error: endedEarly(from, offset, input.total) };
    }
    if (input.total === this.#received) this.#movedFrom = from;
    input.jumpTo(offset);
  }

  moveToEnd(): void {
    this.#input.skipTo(this.#input.total);
    if (this.#failure) return;
    this.#input.isEnded = true;
    this.#letGo();
  }

  release(): void {}

  /** Cancels and unlocks the source. Its failure to close is no outcome of ours. */
  #letGo(): Promise<void> {
    const chunks = this.#chunks;
    this.#chunks = undefined;
    return new Promise((resolve) => resolve(chunks?.return?.()))
      .then(() => {}, () => {});
  }

  close(): Promise<void> | void {
    const closed = this.#letGo();
    // A generator does not return until it has given what it was asked for.
    if (!this.#pending) return closed;
  }
}
