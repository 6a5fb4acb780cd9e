import type { Input } from "../_decoding/input.ts";
import type { Feed } from "./feed.ts";
import { Turns } from "./turns.ts";

/** What the calls on one `BinaryReader` share. */
export class Session {
  readonly input: Input;
  readonly feed: Feed;
  readonly turns: Turns = new Turns();
  /** Fails the call whose turn it is, if the reader is closed under it. */
  interrupt: ((error: unknown) => void) | undefined;
  #signal: AbortSignal | undefined;
  #isClosed = false;

  constructor(input: Input, feed: Feed, signal?: AbortSignal) {
    this.input = input;
    this.feed = feed;
    this.#signal = signal;
  }

  /** Whether a call may use the input at once, without taking a turn. */
  get isIdle(): boolean {
    return this.turns.isFree && !this.#isClosed && !this.#signal?.aborted;
  }

  checkOpen(): void {
    if (this.#isClosed) throw closedError();
    this.#signal?.throwIfAborted();
  }

  /** Runs `call` once those made before it are over. */
  async inTurn<T>(call: () => T | Promise<T>): Promise<T> {
    const turn = this.turns.take();
    try {
      if (turn.ready) await turn.ready;
      this.checkOpen();
      return await call();
    } finally {
      this.feed.release();
      turn.end();
    }
  }

  /** Waits for the source, but not beyond a close, since a source may never answer. */
  async wait(work: Promise<void>): Promise<void> {
    await new Promise((resolve, reject) => {
      this.interrupt = reject;
      work.then(resolve, reject);
    });
    this.checkOpen();
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.interrupt?.(closedError());
    await this.feed.close();
  }
}

function closedError(): TypeError {
  return new TypeError("Cannot read: the reader is closed");
}
