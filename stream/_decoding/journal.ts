// Lets a record that has had to wait go on from where it was.
//
// Codecs cannot be suspended, so a retry enters the record at its start. But each
// child that finished is answered from a log, and each loop resumes at its last
// element. A retry then costs the depth of the format, not the size of the record.

import {
  FAIL,
  Fault,
  type Node,
  type Observer,
  type Reader,
  type Tally,
} from "../../codec/_internal.ts";

/**
 * How many children may starve at full speed in one retry. Each is then read again
 * to be logged, so with no bound a deep record would cost the square of its depth.
 */
const MAX_WASTED_READS = 8;
/** A child that starves within this many bits is not worth resuming. */
const MAX_RESTART_BITS = 256;

interface Outcome {
  readonly value: unknown;
  readonly fault: Fault | undefined;
  /** From the start of the stream, since the buffer may move. */
  readonly end: number;
  readonly tally: Tally;
}

/** A node that is in progress. */
class Entry {
  log: Outcome[] = [];
  /** How much of the log this try has used. */
  next = 0;
  /** The child that starved, if it has got anywhere. */
  open: Entry | undefined = undefined;
  loop: Outcome | undefined = undefined;
  loopStart = 0;
}

/** A fault gains a path on its way up, so the log keeps its own. */
function copyOf(fault: Fault): Fault {
  return Object.assign(new Fault(fault.kind, ""), fault, {
    path: [...fault.path],
  });
}

export class Journal implements Observer {
  #r: Reader;
  #entry = new Entry();
  #wastedReads = 0;

  constructor(r: Reader) {
    this.#r = r;
  }

  /** Prepares for a try from the start of the record. */
  rewind(): this {
    this.#wastedReads = 0;
    return this;
  }

  #outcome(value: unknown): Outcome {
    const r = this.#r;
    const fault = value === FAIL ? copyOf(r.fault) : undefined;
    return { value, fault, end: r.offset, tally: r.tally() };
  }

  #replay({ value, fault, end, tally }: Outcome): unknown {
    const r = this.#r;
    r.pos = end - r.origin;
    r.restoreTally(tally);
    return fault ? r.raise(copyOf(fault)) : value;
  }

  #isStarved(value: unknown): boolean {
    return value === FAIL && this.#r.fault.kind === "starved";
  }

  read(node: Node): unknown {
    const r = this.#r;
    const entry = this.#entry;
    if (entry.next < entry.log.length) {
      return this.#replay(entry.log[entry.next++]);
    }

    // Most children are all here, and run at full speed.
    const isLikelyHere = this.#wastedReads < MAX_WASTED_READS ||
      !r.isOpen || r.has(node.max);
    if (entry.open === undefined && isLikelyHere) {
      const value = this.#readAtFullSpeed(node);
      if (!this.#isStarved(value)) return this.#log(value);
    }

    const start = r.offset;
    const child = entry.open ?? new Entry();
    child.next = 0;
    this.#entry = child;
    const value = node.read(r);
    this.#entry = entry;
    entry.open = undefined;
    if (!this.#isStarved(value)) return this.#log(value);
    // One that only waited for its size, or for the end, may yet run at full speed.
    const hasProgress = child.open || child.loop ||
      r.offset - start > MAX_RESTART_BITS;
    if (hasProgress) entry.open = child;
    return FAIL;
  }

  #readAtFullSpeed(node: Node): unknown {
    const r = this.#r;
    const tally = r.tally();
    r.observer = undefined;
    const value = r.readOrRewind(node);
    r.observer = this;
    if (this.#isStarved(value)) {
      r.restoreTally(tally);
      this.#wastedReads++;
    }
    return value;
  }

  #log(value: unknown): unknown {
    const entry = this.#entry;
    entry.log[entry.next++] = this.#outcome(value);
    return value;
  }

  resume(): unknown {
    const entry = this.#entry;
    entry.loopStart = entry.next;
    return entry.loop && this.#replay(entry.loop);
  }

  save(state: unknown): void {
    const entry = this.#entry;
    entry.loop = this.#outcome(state);
    entry.next = entry.loopStart;
    while (entry.log.length > entry.next) entry.log.pop();
  }
}
