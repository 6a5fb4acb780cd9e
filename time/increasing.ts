import type { Either } from "../stream/_internal.ts";
import { Scan } from "../stream/mod.ts";
import { type JumpOptions, restartOnJump } from "./jump.ts";
import { checkTime, type TimeStamped } from "./time_stamped.ts";

/**
 * Drops each value that is older than the last one passed. Equal times pass.
 *
 * @example
 * ```ts
 * import { increasing, TimeStamped } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const ticks = [1n, 3n, 2n, 3n].map(TimeStamped.tick);
 * const passed = Array.from(increasing().run(ticks), ({ time }) => time);
 * assert.deepEqual(passed, [1n, 3n, 3n]);
 * ```
 */
export function increasing<A>(
  options: JumpOptions = {},
): Scan<TimeStamped<A>, TimeStamped<A>> {
  const scan = new Scan<TimeStamped<A>, TimeStamped<A>>(() => {
    const passes = orderCheck();
    return { step: (input) => passes(input.time) ? [input] : [] };
  });
  return restartOnJump(scan, options);
}

/**
 * As {@linkcode increasing}, but tags each value: on the left if it would be
 * dropped, and on the right if it passes.
 */
export function increasingEither<A>(
  options: JumpOptions = {},
): Scan<TimeStamped<A>, Either<TimeStamped<A>, TimeStamped<A>>> {
  type Item = TimeStamped<A>;
  const scan = new Scan<Item, Either<Item, Item>>(() => {
    const passes = orderCheck();
    return {
      step: (value) => [{ kind: passes(value.time) ? "right" : "left", value }],
    };
  });
  return restartOnJump(scan, options);
}

function orderCheck(): (time: bigint) => boolean {
  let last: bigint | undefined;
  return (time) => {
    checkTime(time);
    if (last !== undefined && time < last) return false;
    last = time;
    return true;
  };
}
