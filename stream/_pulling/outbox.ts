/** The most values to queue at a time. A long queue is slow on Node. */
const MAX_QUEUED = 1024;

/** How a run ends. */
export type Ending = "closed" | { readonly error: unknown };

/**
 * The values on their way to a reader, and then the end of the stream.
 *
 * The platform drops its queue when a stream fails, and does not say when the
 * queue empties. So the last value always stays here until a read asks for it,
 * and the stream can end the moment that it has gone.
 */
export class Outbox<O> {
  /** Whether a read is waiting, and so the platform's queue is empty. */
  isWanted = false;
  /** What follows the last value. */
  ending: Ending | undefined;
  readonly #controller: ReadableStreamDefaultController<O>;
  // The slots are reused, since a new array for each value shows in the time.
  #slots: (O | undefined)[] = [];
  #next = 0;
  #end = 0;

  constructor(controller: ReadableStreamDefaultController<O>) {
    this.#controller = controller;
  }

  get size(): number {
    return this.#end - this.#next;
  }

  add(value: O): void {
    this.#slots[this.#end++] = value;
  }

  addAll(values: readonly O[]): void {
    let i = 0;
    // What `deliver` would queue next goes there directly, which saves a copy.
    if (this.size <= 1 && values.length > 1) {
      if (this.size === 1) this.#enqueue(this.#take());
      const count = Math.min(values.length - 1, MAX_QUEUED);
      for (; i < count; i++) this.#enqueue(values[i]);
    }
    for (; i < values.length; i++) this.add(values[i]);
  }

  /** Drops everything, for a reader that has cancelled. */
  discard(): void {
    this.#slots = [];
    this.#next = this.#end = 0;
    this.isWanted = false;
    this.ending = undefined;
  }

  /** Answers the waiting read, and queues values for those that follow. */
  deliver(): void {
    const count = Math.min(Math.max(this.size - 1, 1), MAX_QUEUED);
    for (let i = 0; i < count; i++) this.#enqueue(this.#take());
    // More outputs go behind the last value, so that one moves to the front.
    if (this.size === 1) this.add(this.#take());
  }

  #enqueue(value: O): void {
    // Before `enqueue`, which may call `pull` for the next read.
    this.isWanted = false;
    this.#controller.enqueue(value);
  }

  #take(): O {
    const value = this.#slots[this.#next] as O;
    this.#slots[this.#next++] = undefined;
    if (this.#next === this.#end) this.#next = this.#end = 0;
    return value;
  }

  /** Closes or fails the stream, if that is all that is left to do. */
  endIfEmpty(): void {
    const { ending } = this;
    if (!ending || this.size > 0) return;
    // A read that was abandoned leaves its value in the platform's queue.
    if (ending !== "closed" && this.#controller.desiredSize! < 0) return;
    this.ending = undefined;
    if (ending === "closed") this.#controller.close();
    else this.#controller.error(ending.error);
  }
}
