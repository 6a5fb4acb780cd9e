import type { Either } from "../stream/_internal.ts";
import { Scan } from "../stream/mod.ts";
import { TimeQueue } from "./_time_queue.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { increasing, increasingEither } from "./increasing.ts";
import { type JumpOptions, restartOnJump } from "./jump.ts";
import { checkTime, type TimeStamped } from "./time_stamped.ts";

/** Settings for {@linkcode reorderLocally} and its kin. */
export interface ReorderOptions extends JumpOptions {
  /**
   * The most values to hold: 1,000,000 by default, or `Infinity` for no limit.
   */
  readonly maxBuffered?: number;
  /**
   * What one more value does. `"fail"`, the default, releases them all in order
   * and then throws `RangeError`. `"release"` lets the oldest go early.
   */
  readonly whenFull?: "fail" | "release";
}

/**
 * Holds each value until it is at least `over` older than the newest time
 * seen, and releases them in order of time. Equal times keep their order.
 *
 * A value that comes later than that is released at once, out of order. A value
 * costs O(log n) for n held, or O(1) if it arrives in order.
 *
 * @throws {RangeError} If `over` or `maxBuffered` is out of range.
 */
export function attemptReorderLocally<A>(
  over: Duration,
  options: ReorderOptions = {},
): Scan<TimeStamped<A>, TimeStamped<A>> {
  return restartOnJump(sortWithin<A>(over, options), options);
}

/**
 * As {@linkcode attemptReorderLocally}, and then drops what is still out of
 * order, so that time never goes back.
 *
 * @example
 * ```ts
 * import { reorderLocally, TimeStamped } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const ticks = [3n, 2n, 20n, 1n, 19n].map(TimeStamped.tick);
 * const sorted = Array.from(reorderLocally(5n).run(ticks), ({ time }) => time);
 * assert.deepEqual(sorted, [2n, 3n, 19n, 20n]);
 * ```
 */
export function reorderLocally<A>(
  over: Duration,
  options: ReorderOptions = {},
): Scan<TimeStamped<A>, TimeStamped<A>> {
  const scan = sortWithin<A>(over, options).andThen(increasing());
  return restartOnJump(scan, options);
}

/**
 * As {@linkcode reorderLocally}, but tags each value: on the left if it is
 * still out of order, and on the right otherwise.
 */
export function reorderLocallyEither<A>(
  over: Duration,
  options: ReorderOptions = {},
): Scan<TimeStamped<A>, Either<TimeStamped<A>, TimeStamped<A>>> {
  const scan = sortWithin<A>(over, options).andThen(increasingEither());
  return restartOnJump(scan, options);
}

function sortWithin<A>(
  over: Duration,
  { maxBuffered = 1_000_000, whenFull = "fail" }: ReorderOptions,
): Scan<TimeStamped<A>, TimeStamped<A>> {
  const delay = toNanoseconds(over, "a reordering period", 0n);
  if (maxBuffered !== Math.trunc(maxBuffered) || maxBuffered < 1) {
    throw new RangeError(
      `Cannot use ${maxBuffered} as maxBuffered: the range is the integers from 1`,
    );
  }

  if (whenFull !== "fail" && whenFull !== "release") {
    throw new RangeError(
      `Cannot use ${whenFull} as whenFull: expected fail or release`,
    );
  }

  return new Scan(() => {
    const held = new TimeQueue<A>();

    function release(limit: bigint): TimeStamped<A>[] {
      const first = held.takeUpTo(limit);
      if (!first) return [];
      // An array that starts empty reserves room for many on its first push.
      const items = [first];
      while (true) {
        const item = held.takeUpTo(limit);
        if (!item) return items;
        items.push(item);
      }
    }

    return {
      step(input): TimeStamped<A>[] {
        checkTime(input.time);
        held.add(input);
        const due = release(held.newest! - delay);
        // Only a step that released nothing can have made the buffer grow.
        if (held.size <= maxBuffered) return due;
        if (whenFull === "release") return [held.takeUpTo(held.newest!)!];
        throw new RangeError(
          `Cannot reorder the value at ${input.time} ns: more than ` +
            `${maxBuffered} values (maxBuffered) lie within ${delay} ns`,
        );
      },
      flush: () => release(held.newest ?? 0n),
    };
  });
}
