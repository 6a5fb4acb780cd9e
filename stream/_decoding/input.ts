// Reads whole records from input that is still arriving.

import {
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

export class Input extends Buffer {
  isEnded = false;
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

  /** Whether fewer than `bits` are left, not counting the padding of byte input. */
  isExhausted(bits = 1): boolean | Wait {
    const { offset, horizon, total } = this;
    if (offset >= horizon) return true;
    if (total - offset >= (horizon < Infinity ? 1 : bits)) return false;
    return this.isEnded ? total === offset || !(total & 7) : WAIT;
  }

  /** Shows the reader what it may use for one record. */
  #open(): void {
    const { r, end } = this;
    const horizon = r.horizon = this.horizon - r.origin;
    const isLast = this.isEnded && end + r.origin === this.total;
    r.end = Math.min(end, horizon, r.pos + this.#maxBytes * 8);
    r.edge = r.end === horizon
      ? HARD
      : r.end < end || !isLast || horizon < Infinity
      ? OPEN
      : this.total & 7
      ? HARD
      : PADDED;
    r.empties = 0;
  }

  #attempt<A>(node: Node<A>): A | Fail {
    const { r } = this;
    const { pos } = r;
    try {
      return r.attempt(node);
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
    this.#open();
    // Growing the array by steps would cost as much as decoding.
    const isFixed = batch.min && batch.min === batch.max;
    const fit = isFixed ? Math.floor((r.end - r.pos) / batch.min) : 0;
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

      this.#open();
      // One retry from the start is cheaper than keeping a journal.
      if (this.#tries++ > 1) r.observer = this.#journal ??= new Journal(r);
      const value = this.#attempt(node);
      r.observer = undefined;

      if (value === FAIL && r.fault.kind === "starved") {
        const seen = this.end + r.origin;
        const need = r.need + r.origin;
        if (seen > limit || need > limit && need < Infinity) {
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
      this.#need = this.#tries = 0;
      this.#journal = undefined;
      return value;
    }
  }

  shortfall(offset: number): string {
    return `Cannot read up to bit ${offset}: the input ends at bit ${this.total}`;
  }
}
