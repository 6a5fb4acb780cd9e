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
  /** The child that starved. */
  open: Entry | undefined;
  loop: Outcome | undefined;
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

  constructor(r: Reader) {
    this.#r = r;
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

  read(node: Node): unknown {
    const r = this.#r;
    const entry = this.#entry;
    if (entry.next < entry.log.length) {
      return this.#replay(entry.log[entry.next++]);
    }

    let value: unknown;
    const isStarved = () => value === FAIL && r.fault.kind === "starved";
    if (!entry.open) {
      // Most children are all here, and run at full speed.
      const tally = r.tally();
      r.observer = undefined;
      value = r.readOrRewind(node);
      r.observer = this;
      if (isStarved()) {
        r.restoreTally(tally);
        entry.open = new Entry();
      }
    }
    if (entry.open) {
      this.#entry = entry.open;
      entry.open.next = 0;
      value = node.read(r);
      this.#entry = entry;
      if (isStarved()) return FAIL;
      entry.open = undefined;
    }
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
    entry.log.length = entry.next = entry.loopStart;
  }
}
