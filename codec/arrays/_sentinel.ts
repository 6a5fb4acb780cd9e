// What ends an `arrayUntil`: finding it, and keeping elements from looking like it.

import { readBack } from "../_engine/aside.ts";
import { claim } from "../_engine/claims.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { OPEN } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import { constantBits } from "../values/constants.ts";
import { isMisread } from "./_checks.ts";

const READ_AS_END = "Cannot encode the element: it would be read as the end";
const END_MISREAD = "Cannot encode the array: its end would not be read as one";

export class Sentinel {
  readonly node: Node;
  /** Its bits, if it is a constant. */
  readonly pattern: Uint8Array | undefined;
  /** Whether an element alone shows that it is not the sentinel. */
  readonly isWithinElement: boolean;

  constructor(node: Node, element: Node) {
    this.node = node;
    this.pattern = constantBits(node)?.toUint8Array();
    this.isWithinElement = this.pattern !== undefined &&
      node.min <= element.min;
  }

  /** Whether it is next. If so, it is consumed. */
  take(r: Reader): boolean | Fail {
    const { node, pattern } = this;
    if (pattern === undefined || r.observer || !r.has(node.min)) {
      if (r.attempt(node) !== FAIL) return true;
      return r.fault.isFatal ? FAIL : false;
    }
    const { pos } = r;
    for (let i = 0; i < pattern.length; i++) {
      const width = Math.min(node.min - i * 8, 8);
      if (r.small(width) === pattern[i] >> (8 - width)) continue;
      r.pos = pos;
      return false;
    }
    return true;
  }

  /** With `isWithinElement`, refuses the element written since `start` if it is the sentinel. */
  checkElement(w: Writer, start: number): Fail | undefined {
    // A draft holds guesses at offsets, and will be written again.
    if (w.isDraft || !this.#isWrittenAt(w, start)) return;
    return w.invalid(READ_AS_END);
  }

  #isWrittenAt(w: Writer, start: number): boolean {
    if (w.lsb >= 0 || start % 8 !== 0 || this.node.min % 8 !== 0) {
      return readBack(w, start, (r) => this.take(r)) === true;
    }
    const pattern = this.pattern!;
    for (let i = 0; i < pattern.length; i++) {
      if (w.bytes[start / 8 + i] !== pattern[i]) return false;
    }
    return true;
  }

  /** Checks a whole array, given where each element starts, and then the sentinel. */
  checkArray(w: Writer, starts: number[]): Fail | undefined {
    if (w.isDraft) return;
    const [first] = starts;
    const last = starts.length - 1;
    const bits = w.pos - starts[last];

    /** The index of the first start that would be misread, or -1. */
    const misread = (r: Reader): number | Fail => {
      const shift = r.pos - first;
      for (let i = 0; i < last; i++) {
        r.pos = starts[i] + shift;
        const isEnd = this.take(r);
        if (isEnd === true) return i;
        if (isEnd === FAIL && r.fault.kind === "starved") return FAIL;
      }
      r.pos = starts[last] + shift;
      const isWrong = isMisread(r, this.node, bits);
      if (isWrong === FAIL) return FAIL;
      return isWrong ? last : -1;
    };
    const reasonFor = (index: number) =>
      index === last ? END_MISREAD : READ_AS_END;

    const index = readBack(w, first, (r) => {
      r.open(r.end, OPEN);
      return misread(r);
    });
    if (index === -1) return;
    if (index !== FAIL) {
      w.invalid(reasonFor(index));
      return index === last ? FAIL : w.blame(index, starts[index]);
    }
    // It depends on what follows the array.
    return claim(w, first, (r) => {
      const index = misread(r);
      if (index === FAIL) return FAIL;
      return index === -1 ? undefined : reasonFor(index);
    });
  }
}
