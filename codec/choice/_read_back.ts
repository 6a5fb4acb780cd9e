// Whether a value comes back from what was written.

import { isBinaryInput, showContent } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { claim, type Whole } from "../_engine/claims.ts";
import { FAIL, type Fail, type Reason } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { recordOf } from "../_engine/region.ts";
import type { Writer } from "../_engine/writer.ts";
import { ownValue } from "../products/_fields.ts";

export const SAME = 2;
/** It has the same form, but was rounded or normalised. */
export const ALIKE = 1;
/** It has another type, or has lost a part. */
export const UNLIKE = 0;

export function likeness(given: unknown, back: unknown): number {
  if (Object.is(given, back)) return SAME;
  if (typeof given !== typeof back) return UNLIKE;
  if (typeof given !== "object") return ALIKE;
  if (given === null || back === null) return UNLIKE;
  const isSameClass =
    Object.getPrototypeOf(given) === Object.getPrototypeOf(back);
  if (isBinaryInput(given) || isBinaryInput(back)) {
    if (!isBinaryInput(given) || !isBinaryInput(back)) return UNLIKE;
    if (!BitVector.view(given).equals(BitVector.view(back))) return UNLIKE;
    return isSameClass ? SAME : ALIKE;
  }
  if (given instanceof Date && back instanceof Date) {
    return likeness(given.getTime(), back.getTime());
  }
  if (given instanceof Map || given instanceof Set) {
    return isSameClass ? likeness([...given], [...back as []]) : UNLIKE;
  }
  // An instance may stand for a plain object, if its fields are all that it has.
  if (!isSameClass && !(isRecord(given) && isRecord(back))) return UNLIKE;
  let least = isSameClass ? SAME : ALIKE;
  for (const key of new Set([given, back as object].flatMap(Object.keys))) {
    const part = ownValue(given, key);
    const found = likeness(part, ownValue(back, key));
    // Decoding may fill in what was left out.
    least = Math.min(
      least,
      part === undefined ? Math.max(found, ALIKE) : found,
    );
  }
  return least;
}

function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Whether `node` reads `value` from the next `bits`. It gives FAIL if it fails. */
export function readsAs(
  r: Reader,
  node: Node,
  value: unknown,
  bits: number,
): boolean | Fail {
  const stop = r.pos + bits;
  const back = r.attempt(recordOf(node));
  if (back === FAIL) return FAIL;
  return r.pos === stop && likeness(value, back) === SAME;
}

/** How many pointers have been written. Their targets come later, so they cannot be read back. */
export function pointersIn(w: Writer): number {
  return w.placement?.slots.length ?? 0;
}

/** Whether decoding the output would leave bytes over, and so fail. `r` is at the claim. */
export function leavesBytes(r: Reader, wholes: readonly Whole[]): boolean {
  const output = wholes.find((whole) => whole.isOutput);
  if (!output) return false;
  r.pos -= output.before;
  const { lsb } = r;
  r.scope = undefined;
  r.lsb = -1;
  const back = r.attempt(recordOf(output.node));
  r.lsb = lsb;
  return back !== FAIL && r.has(8);
}

export function isStarved(r: Reader): boolean {
  return r.fault.kind === "starved";
}

/** `claim`, which is waived if a codec around it gives its own value back all the same. */
export function claimUnlessHarmless(
  w: Writer,
  start: number,
  misreading: (
    r: Reader,
    wholes: readonly Whole[],
  ) => Reason | undefined | Fail,
): Fail | undefined {
  return claim(w, start, (r, wholes) => {
    const { pos } = r;
    const reason = misreading(r, wholes);
    if (reason === undefined || reason === FAIL) return reason;
    const isHarmless = wholes.some(({ node, value, scope, before, bits }) => {
      r.pos = pos - before;
      r.scope = scope;
      return readsAs(r, node, value, bits) === true;
    });
    if (isHarmless) return;
    return typeof reason === "string" ? reason : reason();
  });
}

/** For a node that has written nothing: what follows must make it read `value`. */
export function claimAhead(
  w: Writer,
  node: Node,
  value: unknown,
): Fail | undefined {
  return claimUnlessHarmless(w, w.pos, (r) => {
    const back = r.attempt(recordOf(node));
    // The bits that it looks at may be encoded apart, and joined on later.
    if (back === FAIL || likeness(value, back) === SAME) return;
    return () => {
      const [given, found] = [showContent(value), showContent(back)];
      return `Cannot encode ${given} as ${node}: what follows would make it ${found}`;
    };
  });
}
