// The part of a lazy vector that has not been produced yet.

import type { Rope } from "../_rope.ts";

/** Some bits, and whatever follows them. */
export type Step = readonly [Rope, Pending?];

/** A step that is computed at most once, or one pending part and then another. */
export type Pending = (() => Step) | readonly [Pending, Pending];

export function once(compute: () => Step): Pending {
  let step: Step | undefined;
  return () => step ??= compute();
}

export function sequence(
  first: Pending | undefined,
  second: Pending | undefined,
): Pending | undefined {
  return first && second ? [first, second] : first ?? second;
}

/** Takes one step. It loops, so that any number of `concat`s fits on the stack. */
export function advance(pending: Pending): Step {
  let after: Pending | undefined;
  while (typeof pending !== "function") {
    after = sequence(pending[1], after);
    pending = pending[0];
  }
  const [rope, next] = pending();
  return [rope, sequence(next, after)];
}

/** A step that is already known, to go after pending ones. */
export function after(rope: Rope, pending: Pending | undefined): Pending {
  return () => [rope, pending];
}
