// Finds every range that a value needs from a ranged source, in as few rounds as it can.
//
// A scout reads on past a target that is not in memory, with UNFETCHED for its
// value. Whatever holds such a value is UNFETCHED too, and no callback sees one.

import { FAIL, type Fail, type Fault, UNFETCHED } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { Reader } from "../_engine/reader.ts";

export class Scout extends Reader {
  /** Whether the node being read has had an UNFETCHED child. */
  isBlind = false;

  constructor() {
    super();
    this.observer = { read: (node) => this.#scout(node) };
  }

  /** Whether the fault means only that a value is unknown. */
  get isHeldUp(): boolean {
    return this.fault.kind === "starved" && this.fault.reason === HELD_UP;
  }

  #holdUp(): Fail {
    return this.fail("starved", HELD_UP);
  }

  #scout(node: Node): unknown {
    const { pos, scope, depth, copies, lsb, isBlind } = this;
    this.isBlind = false;
    let value = node.read(this);
    if (value !== FAIL && this.isBlind) value = UNFETCHED;
    // What was made of an unknown value says nothing about the input.
    if (value === FAIL && this.isBlind && this.fault.kind !== "starved") {
      this.#holdUp();
    }

    const canPass = node.min === node.max && pos + node.min <= this.end;
    if (value === FAIL && this.isHeldUp && canPass) {
      this.pos = pos + node.min;
      value = UNFETCHED;
    }
    this.scope = scope;
    this.depth = depth;
    this.copies = copies;
    this.lsb = lsb;
    this.isBlind = isBlind || value === UNFETCHED;
    return value;
  }

  override call<A, B>(callback: (value: A) => B | Fault, value: A): B | Fail {
    if (this.isBlind || value === UNFETCHED) return this.#holdUp();
    return super.call(callback, value);
  }

  override checkCount(count: unknown): Fail | undefined {
    return count === UNFETCHED ? this.#holdUp() : super.checkCount(count);
  }
}

const HELD_UP = "held up";
