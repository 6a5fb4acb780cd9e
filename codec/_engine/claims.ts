// Some codecs decode by what follows them, as `bitsRemaining` does. On encode they
// leave a claim, which is tested when all of their frame has been written.

import { readBack } from "./aside.ts";
import { putZeros } from "./bulk.ts";
import { FAIL, type Fail, type Key } from "./fault.ts";
import { GREEDY, Node, SEES_END, wrapping } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Scope } from "./scope.ts";
import { HARD, OPEN, PADDED } from "./window.ts";
import type { Mark, Writer } from "./writer.ts";

/** A trait: it decodes by what follows it, and so leaves a claim. */
export const LOOKS_AHEAD = 64;

/** A codec around a claim whose own value may come back though the claim fails. */
export interface Whole {
  readonly node: Node;
  readonly value: unknown;
  readonly scope: Scope | undefined;
  /** How many bits before the claim it starts. */
  readonly before: number;
  readonly bits: number;
  /** Whether it is all that is being encoded. */
  readonly isOutput: boolean;
}

/** What ends: a frame or record, or all of the output, exactly or padded to a byte. */
export type Ending = "frame" | "bits" | "bytes";

/** Reads from the claim's place, and says what would be misread there, if anything. */
export type Misreading = (
  r: Reader,
  wholes: readonly Whole[],
  ending: Ending,
) => string | undefined | Fail;

export interface Claim extends Mark {
  /** How far into an `lsbFirst` it lies, or -1. */
  intoLsb: number;
  readonly scope: Scope | undefined;
  readonly misreading: Misreading;
  readonly wholes: Whole[];
  /** It comes with the claim, so that formats which leave none do without it. */
  readonly testAll: typeof testAll;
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
      return misreading(r, [], "frame");
    });
    if (reason === undefined) return;
    if (reason !== FAIL) return refuse(w, start, reason);
  }
  const intoLsb = w.lsb < 0 ? -1 : start - w.lsb;
  w.claims.push({
    pos: start,
    intoLsb,
    scope: w.scope,
    misreading,
    wholes: [],
    testAll,
  });
}

/** A `write` that adds `node` to the claims that `write` leaves. */
function enclosing<A>(
  node: Node<A>,
  write: Node<A>["write"],
  isOutput: boolean,
): Node<A>["write"] {
  return (w, value) => {
    const { pos: start, scope } = w;
    const first = w.claims.length;
    if (write(w, value)) return FAIL;
    // With no value and no bits, there is nothing to misread.
    if (node.isUnit && node.max === 0) w.claims.length = first;
    const bits = w.pos - start;
    for (let i = first; i < w.claims.length; i++) {
      const { pos, wholes } = w.claims[i];
      const before = pos - start;
      wholes.push({ node: node as Node, value, scope, before, bits, isOutput });
    }
  };
}

/** Tests `claims` against the frame that began at `start`, and ends here. */
function testAll(
  w: Writer,
  start: number,
  claims: readonly Claim[],
  ending: Ending,
): Fail | undefined {
  const stop = w.pos;
  const edge = ending === "bytes" ? PADDED : HARD;
  if (edge === PADDED) putZeros(w, (start - stop) & 7);
  const failed = readBack(w, start, (r) => {
    const { end, lsb } = r;
    const shift = r.pos - start;
    for (const { pos, intoLsb, scope, misreading, wholes } of claims) {
      r.open(end, edge);
      r.pos = pos + shift;
      r.lsb = lsb < 0 && intoLsb >= 0 ? r.pos - intoLsb : lsb;
      r.scope = scope;
      const reason = misreading(r, wholes, ending);
      if (typeof reason === "string") return refuse(w, pos, reason);
    }
  });
  w.pos = stop;
  return failed;
}

/** For a node that may discard what a child saw ahead: its own value is what must come back. */
export function judgedWhole<A>(node: Node<A>): Node<A> {
  if (!(node.traits & LOOKS_AHEAD)) return node;
  return new Node<A>({
    ...node,
    shape: node.shape && { ...node.shape, write: undefined },
    write: enclosing(node, node.write, false),
  });
}

/** `node` as all of an output. Unless a part of it reads to the end, its claims can ask what it decodes to. */
export function asOutput<A>(node: Node<A>): Node<A> {
  if ((node.traits & GREEDY) !== SEES_END) return node;
  const write = enclosing(node, (w, value) => w.write(node, value), true);
  return wrapping(node, "output", { write });
}

/**
 * Tests the claims of a body that began at `start`, when `w.claims` had `before`
 * of them. Whatever decides where its body's input ends calls this.
 */
export function endFrame(
  w: Writer,
  start: number,
  before: number,
  ending: Ending = "frame",
): Fail | undefined {
  if (w.claims.length === before) return;
  const claims = w.claims.splice(before);
  return claims[0].testAll(w, start, claims, ending);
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
