// Some codecs decode by what follows them, as `bitsRemaining` does. On encode they
// leave a claim, which is tested when all of their frame has been written.

import { readBack } from "./aside.ts";
import { FAIL, type Fail, type Key } from "./fault.ts";
import type { Node } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Scope } from "./scope.ts";
import { HARD, OPEN } from "./window.ts";
import type { Mark, Writer } from "./writer.ts";

/** Reads from the claim's place, and says what would be misread there, if anything. */
export type Misreading = (r: Reader) => string | undefined | Fail;

export interface Claim extends Mark {
  /** How far into an `lsbFirst` it lies, or -1. */
  readonly intoLsb: number;
  readonly scope: Scope | undefined;
  readonly misreading: Misreading;
}

function refuse(w: Writer, pos: number, reason: string): Fail {
  w.invalid(reason);
  w.fault.offset = pos + w.origin;
  return FAIL;
}

/**
 * Has the encoding refused if `misreading` finds fault with the bits from `start`
 * on. It is asked now, and again at the end of the frame if it had to wait.
 */
export function claim(
  w: Writer,
  start: number,
  misreading: Misreading,
): Fail | undefined {
  if (start < w.pos) {
    const reason = readBack(w, start, (r) => {
      r.open(r.end, OPEN);
      return misreading(r);
    });
    if (reason === undefined) return;
    if (reason !== FAIL) return refuse(w, start, reason);
  }
  const intoLsb = w.lsb < 0 ? -1 : start - w.lsb;
  w.claims.push({ pos: start, intoLsb, scope: w.scope, misreading });
}

/**
 * Tests the claims of a body that began at `start`, when `w.claims` had `before`
 * of them. Whatever decides where its body's input ends calls this.
 */
export function endFrame(
  w: Writer,
  start: number,
  before: number,
): Fail | undefined {
  if (w.claims.length === before) return;
  const claims = w.claims.splice(before);
  return readBack(w, start, (r) => {
    const { end, lsb } = r;
    const shift = r.pos - start;
    for (const { pos, intoLsb, scope, misreading } of claims) {
      r.open(end, HARD);
      r.pos = pos + shift;
      r.lsb = lsb < 0 && intoLsb >= 0 ? r.pos - intoLsb : lsb;
      r.scope = scope;
      const reason = misreading(r);
      if (typeof reason === "string") return refuse(w, pos, reason);
    }
  });
}

/** Writes `body` as all of a frame. */
export function writeFramed<A>(
  w: Writer,
  body: Node<A>,
  value: A,
  key?: Key,
): Fail | undefined {
  const start = w.pos;
  const before = w.claims.length;
  if (w.write(body, value, key)) return FAIL;
  return endFrame(w, start, before);
}
