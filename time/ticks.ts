import { type Either, flushAndThrow } from "../stream/_internal.ts";
import { Scan } from "../stream/mod.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { type JumpOptions, restartOnJump } from "./jump.ts";
import { checkTime, type TimeStamped } from "./time_stamped.ts";

/**
 * Adds a tick, whose value is `undefined`, for each `period` that the
 * timestamps show to have passed since the first value. A tick comes before a
 * value of the same time, and none comes after the last value.
 *
 * Ticks are made as they are read, so a long gap costs no memory.
 *
 * @example
 * ```ts
 * import { interpolateTicks } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const events = [{ time: 5n, value: "start" }, { time: 28n, value: "stop" }];
 * assert.deepEqual([...interpolateTicks(10n).run(events)], [
 *   { time: 5n, value: "start" },
 *   { time: 15n, value: undefined },
 *   { time: 25n, value: undefined },
 *   { time: 28n, value: "stop" },
 * ]);
 * ```
 *
 * @throws {RangeError} If `period` is not a positive duration.
 */
export function interpolateTicks<A>(
  period: Duration,
  options: JumpOptions = {},
): Scan<TimeStamped<A>, TimeStamped<A | undefined>> {
  type Output = TimeStamped<A | undefined>;
  const interval = toNanoseconds(period, "a period", 1n);

  const scan = new Scan<TimeStamped<A>, Output>(() => {
    let nextTick: bigint;

    function* afterTicks(input: TimeStamped<A>): Iterable<Output> {
      for (; nextTick <= input.time; nextTick += interval) {
        yield { time: nextTick, value: undefined };
      }
      yield input;
    }

    return {
      step(input): Iterable<Output> {
        const time = checkTime(input.time);
        nextTick ??= time + interval;
        return time < nextTick ? [input] : afterTicks(input);
      },
    };
  });
  return restartOnJump(scan, options);
}

/**
 * Runs a scan on the values of a series, and passes its ticks through as they
 * come. The scan does not see them.
 *
 * @example
 * ```ts
 * import { Scan } from "@x/bits/stream";
 * import { preserve, preserveTicks, TimeStamped } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const lengths = preserveTicks(preserve(Scan.lift((s: string) => s.length)));
 * const series = [TimeStamped.at(1n, "abc"), TimeStamped.tick(2n)];
 * assert.deepEqual([...lengths.run(series)], [
 *   { time: 1n, value: 3 },
 *   { time: 2n, value: undefined },
 * ]);
 * ```
 */
export function preserveTicks<I, O>(
  scan: Scan<TimeStamped<I>, TimeStamped<O>>,
): Scan<TimeStamped<I | undefined>, TimeStamped<O | undefined>> {
  return new Scan(() => {
    const run = scan.start();
    return {
      step(input): Iterable<TimeStamped<O | undefined>> {
        if (input.value === undefined) return [input as TimeStamped<undefined>];
        return run.step(input as TimeStamped<I>);
      },
      flush: run.flush,
    };
  });
}

/**
 * Runs one scan on the left values of a series and another on the right ones.
 * Each tick goes to both, the left first, and they flush in that order too.
 *
 * @example Measure the two directions of a link
 * ```ts
 * import { choice, rate } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const traffic = (name: string) =>
 *   rate(10n, (bytes?: number) => bytes ?? 0)
 *     .map(({ value }) => `${name} ${value}`);
 *
 * const both = choice(traffic("sent"), traffic("received")).run([
 *   { time: 0n, value: { kind: "left", value: 40 } },
 *   { time: 0n, value: { kind: "right", value: 1500 } },
 *   { time: 10n, value: undefined },
 * ]);
 * assert.deepEqual([...both], ["sent 40", "received 1500", "sent 0", "received 0"]);
 * ```
 */
export function choice<L, R, A, B = A>(
  onLeft: Scan<TimeStamped<L | undefined>, A>,
  onRight: Scan<TimeStamped<R | undefined>, B>,
): Scan<TimeStamped<Either<L, R> | undefined>, A | B> {
  return new Scan(() => {
    const left = onLeft.start();
    const right = onRight.start();

    function* tickBoth(time: bigint): Iterable<A | B> {
      yield* left.step({ time, value: undefined });
      yield* right.step({ time, value: undefined });
    }

    return {
      step({ time, value: side }): Iterable<A | B> {
        if (side === undefined) return tickBoth(time);
        if (side.kind === "left") return left.step({ time, value: side.value });
        return right.step({ time, value: side.value });
      },
      *flush(): Iterable<A | B> {
        try {
          yield* left.flush();
        } catch (error) {
          yield* flushAndThrow(right.flush, error);
        }
        yield* right.flush();
      },
    };
  });
}
