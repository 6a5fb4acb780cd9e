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
import { endedEarlyText } from "./ended_early.ts";
import { Journal } from "./journal.ts";

const MAX_RECORD_BYTES = 2 ** 26;

// A batch makes room for its values beforehand, since growing the array by steps
// would cost as much as decoding. The last batch says how many are likely to decode.
const LEAST_ROOM = 64;
const ROOM_GROWTH = 32;
const MOST_ROOM = 65536;

/** Nothing can be said until more input comes, or it ends. */
export const WAIT: unique symbol = /* @__PURE__ */ Symbol("wait");
export type Wait = typeof WAIT;

/** Whether a record follows, the input is over, or that cannot yet be said. */
export type Outlook = "more" | "end" | "unknown";

export function recordLimitOf({ maxRecordBytes }: StreamOptions): number {
  return limitOf("maxRecordBytes", maxRecordBytes, MAX_RECORD_BYTES);
}

export class Input extends Buffer {
  isEnded = false;
  /** Whether it may end in padding even though it is not whole bytes. */
  isPadded = false;
  /** The offset at which the innermost `isolate` ends. */
  horizon = Infinity;
  /** The elements read from no bits, in all the records so far. */
  empties = 0;
  #maxBytes: number;
  #likelyCount = LEAST_ROOM;

  // The record in progress.
  #need = 0;
  #tries = 0;
  /** How many of its bits the last try had. */
  #lastLeft = 0;
  #journal: Journal | undefined;
  #mayKeepJournal = true;

  constructor(options: StreamOptions = {}) {
    super();
    this.#maxBytes = recordLimitOf(options);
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
    this.#mayKeepJournal = true;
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

  /** Reads `node`, and makes a fault of a stack that is full. */
  #readGuarded<A>(node: Node<A>): A | Fail {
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
    if (this.#tries > 0) return values;
    this.#open(this.#maxBytes);
    const isFixed = batch.min > 0 && batch.min === batch.max;
    const fit = isFixed ? Math.floor(r.left / batch.min) : 0;
    const count = values.length;
    const length = Math.min(count + Math.min(fit, this.#likelyCount), room);
    if (length > count * 2) {
      const before = values;
      values = new Array(length);
      for (let i = 0; i < count; i++) values[i] = before[i];
    }

    r.batch = { values, count, room, pos: r.pos };
    this.#readGuarded(batch);
    r.pos = r.batch.pos;
    values.length = r.batch.count;
    r.batch = undefined!;
    this.empties += r.empties;
    if (fit > 0) {
      const likely = LEAST_ROOM + (values.length - count) * ROOM_GROWTH;
      this.#likelyCount = Math.min(likely, MOST_ROOM);
    }
    return values;
  }

  /**
   * Reads one record. A failure consumes nothing, and leaves its fault in `r.fault`.
   * `isTentative` says that the caller would go on after one, and so must hear of it
   * as soon as it shows. `start` may lie ahead, in what has been read before.
   */
  read<A>(
    node: Node<A>,
    isTentative = false,
    start: number = this.offset,
  ): A | Fail | Wait {
    const { r } = this;
    const limit = start + this.#maxBytes * 8;
    while (true) {
      while (this.seen < this.#need && this.fill(this.#need)) continue;
      if (this.total < this.#need && !this.isEnded) return WAIT;

      const { pos } = r;
      r.pos = start - r.origin;
      r.tentativeEnd = isTentative ? limit - r.origin : 0;
      const value = this.#tryRecord(node);
      r.tentativeEnd = 0;
      if (value === FAIL) {
        r.pos = pos;
        if (r.fault.kind === "starved" && this.#awaitMore(limit)) continue;
      }
      this.empties += r.empties;
      this.abandon();
      return value;
    }
  }

  /** One try at the record in progress, with the input that there is. */
  #tryRecord<A>(node: Node<A>): A | Fail {
    const { r } = this;
    this.#open(this.#maxBytes);
    // Starting over is cheaper than a journal once, and whenever the input has doubled.
    const startsOver = this.#tries < 2 || r.left >= this.#lastLeft * 2 ||
      this.#journal?.isSlowerThan(r.left);
    this.#tries++;
    this.#lastLeft = r.left;
    if (startsOver || !this.#mayKeepJournal) return this.#readGuarded(node);

    this.#journal ??= new Journal(r);
    r.observer = this.#journal.rewind();
    const value = this.#readGuarded(node);
    r.observer = undefined;
    if (value !== FAIL || r.fault.kind !== "limit-exceeded") return value;
    // The journal takes more of the stack, so the record may fit without it.
    this.#mayKeepJournal = false;
    return this.#tryRecord(node);
  }

  /** After starving, notes what to wait for. If it cannot come, the fault says why. */
  #awaitMore(limit: number): boolean {
    const { r, seen } = this;
    const need = r.need + r.origin;
    const isTooLong = r.isNeedCertain && need > limit && need < Infinity;
    if (seen > limit || isTooLong) {
      r.fault = new Fault(
        "limit-exceeded",
        `Cannot read a record of more than ${this.#maxBytes} bytes: see the maxRecordBytes option`,
      );
      return false;
    }
    if (this.isEnded && seen === this.total) {
      r.fault.kind = "insufficient-bits";
      r.fault.reason = endedEarlyText(this.horizon, this.total);
      return false;
    }
    this.#need = Math.max(Math.min(need, limit + 1), seen + 1);
    return true;
  }
}
