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
// Going down through one node in progress costs about as much as reading this many
// bits anew, which matters only in a record that is deep.
const BITS_PER_NODE = 128;
const MAX_SHALLOW_NODES = 64;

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
  /**
   * Whether the loop has finished a round in this try. The later rounds are not
   * logged: the one that starves is the first of the next try.
   */
  isLooping = false;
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
  /** How many nodes were in progress when the last try starved. */
  #openNodes = 0;

  constructor(r: Reader) {
    this.#r = r;
  }

  /** Whether resuming would cost more than reading `bits` anew. */
  isSlowerThan(bits: number): boolean {
    const nodes = this.#openNodes;
    return nodes > MAX_SHALLOW_NODES && nodes * BITS_PER_NODE > bits;
  }

  /** Prepares for a try from the start of the record. */
  rewind(): this {
    this.#openNodes = 0;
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

    if (entry.isLooping) return this.#readUnobserved(node);

    // Most children are all here, and run at full speed.
    const isLikelyHere = this.#wastedReads < MAX_WASTED_READS ||
      !r.isOpen || r.has(node.max);
    if (entry.open === undefined && isLikelyHere) {
      const tally = r.tally();
      const value = this.#readUnobserved(node);
      if (!this.#isStarved(value)) return this.#log(value);
      r.restoreTally(tally);
      this.#wastedReads++;
    }

    const start = r.offset;
    const child = entry.open ?? new Entry();
    child.next = 0;
    child.isLooping = false;
    this.#entry = child;
    const value = node.read(r);
    this.#entry = entry;
    entry.open = undefined;
    if (!this.#isStarved(value)) return this.#log(value);
    // One that only waited for its size, or for the end, may yet run at full speed.
    const hasProgress = child.open || child.loop ||
      r.offset - start > MAX_RESTART_BITS;
    if (hasProgress) entry.open = child;
    this.#openNodes++;
    return FAIL;
  }

  #readUnobserved(node: Node): unknown {
    const r = this.#r;
    r.observer = undefined;
    const value = r.readOrRewind(node);
    r.observer = this;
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
    if (entry.isLooping) return;
    entry.isLooping = true;
    entry.next = entry.loopStart;
    entry.log.length = entry.loopStart;
  }
}
