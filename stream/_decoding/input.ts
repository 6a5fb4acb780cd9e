// Reads whole records from input that is still arriving.

import {
  type Edge,
  FAIL,
  type Fail,
  Fault,
  HARD,
  limitOf,
  type Node,
  OPEN,
  overflowed,
  PADDED,
} from "../../codec/_internal.ts";
import type { StreamOptions } from "../types.ts";
import { Buffer } from "./buffer.ts";
import { Journal } from "./journal.ts";

/** Nothing can be said until more input comes, or it ends. */
export const WAIT: unique symbol = /* @__PURE__ */ Symbol("wait");
export type Wait = typeof WAIT;

/** Whether a record follows, the input is over, or that cannot yet be said. */
export type Outlook = "more" | "end" | "unknown";

export class Input extends Buffer {
  isEnded = false;
  /** Whether it may end in padding even though it is not whole bytes. */
  isPadded = false;
  /** The offset at which the innermost `isolate` ends. */
  horizon = Infinity;
  /** The elements read from no bits, in all the records so far. */
  empties = 0;
  #maxBytes: number;
  // The record in progress: the offset that is worth a retry, and the tries so far.
  #need = 0;
  #tries = 0;
  #journal: Journal | undefined;

  constructor(options: StreamOptions = {}) {
    super();
    this.#maxBytes = limitOf("maxRecordBytes", options.maxRecordBytes, 2 ** 26);
    this.r.setLimits(options);
  }

  /** The offset that the record in progress is waiting for. */
  get need(): number {
    return this.#need;
  }

  /** Forgets the record in progress. */
  abandon(): void {
    this.#need = 0;
    this.#tries = 0;
    this.#journal = undefined;
  }

  override jumpTo(offset: number): void {
    super.jumpTo(offset);
    this.abandon();
    this.isEnded = false;
  }

  /** Whether a record of at least `least` bits could start here. See `Window.isAtEnd`. */
  outlook(least = 1): Outlook {
    const { r } = this;
    if (this.end - r.pos < 8) this.fill(this.offset + 8);
    this.#open(Infinity);
    const isAtEnd = r.isAtEnd(this.horizon < Infinity ? 1 : least);
    if (isAtEnd === FAIL) return this.isEnded ? "end" : "unknown";
    return isAtEnd ? "end" : "more";
  }

  /** Shows the reader what it may use, up to `most` bytes. */
  #open(most: number): void {
    const { r } = this;
    const horizon = this.horizon - r.origin;
    const end = Math.min(this.end, horizon, r.pos + most * 8);
    r.open(end, this.#edgeAt(end + r.origin), horizon);
    r.empties = 0;
  }

  #edgeAt(offset: number): Edge {
    if (offset === this.horizon) return HARD;
    const isLast = this.isEnded && offset === this.total;
    if (!isLast || this.horizon < Infinity) return OPEN;
    return this.isPadded || this.total % 8 === 0 ? PADDED : HARD;
  }

  #attempt<A>(node: Node<A>): A | Fail {
    const { r } = this;
    const { pos } = r;
    try {
      return r.readOrRewind(node);
    } catch (error) {
      r.pos = pos;
      r.unwind();
      return overflowed(r, error);
    }
  }

  /** `values` and then the records that are all here, up to `room` in all. */
  readBatch(batch: Node, values: unknown[], room: number): unknown[] {
    const { r } = this;
    if (this.#tries) return values;
    this.#open(this.#maxBytes);
    // Growing the array by steps would cost as much as decoding.
    const isFixed = batch.min && batch.min === batch.max;
    const fit = isFixed ? Math.floor(r.left / batch.min) : 0;
    const count = values.length;
    const length = Math.min(count + fit, room, 65536);
    if (length > count * 2) {
      const before = values;
      values = new Array(length);
      for (let i = 0; i < count; i++) values[i] = before[i];
    }
    r.batch = { values, count, room, pos: r.pos };
    this.#attempt(batch);
    r.pos = r.batch.pos;
    this.empties += r.empties;
    values.length = r.batch.count;
    r.batch = undefined!;
    return values;
  }

  /** Reads one record. A failure consumes nothing, and leaves its fault in `r.fault`. */
  read<A>(node: Node<A>): A | Fail | Wait {
    const { r } = this;
    const limit = this.offset + this.#maxBytes * 8;
    while (true) {
      while (this.end + r.origin < this.#need && this.fill(this.#need));
      if (this.total < this.#need && !this.isEnded) return WAIT;

      this.#open(this.#maxBytes);
      // One retry from the start is cheaper than keeping a journal.
      if (this.#tries++ > 1) r.observer = this.#journal ??= new Journal(r);
      const value = this.#attempt(node);
      r.observer = undefined;

      if (value === FAIL && r.fault.kind === "starved") {
        const seen = this.end + r.origin;
        const need = r.need + r.origin;
        const isTooLong = r.isNeedCertain && need > limit && need < Infinity;
        if (seen > limit || isTooLong) {
          r.fault = new Fault(
            "limit-exceeded",
            `Cannot read a record of more than ${this.#maxBytes} bytes: see the maxRecordBytes option`,
          );
        } else if (this.isEnded && seen === this.total) {
          r.fault.kind = "insufficient-bits";
          r.fault.reason = this.shortfall(this.horizon);
        } else {
          this.#need = Math.max(Math.min(need, limit + 1), seen + 1);
          continue;
        }
      }
      this.empties += r.empties;
      this.abandon();
      return value;
    }
  }

  shortfall(offset: number): string {
    return `Cannot read up to bit ${offset}: the input ends at bit ${this.total}`;
  }
}
