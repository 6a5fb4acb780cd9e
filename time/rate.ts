import type { Either } from "../stream/_internal.ts";
import { Scan } from "../stream/mod.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { type JumpOptions, restartOnJump } from "./jump.ts";
import { checkTime, type TimeStamped } from "./time_stamped.ts";

/** Settings for {@linkcode rate} and its kin. */
export interface RateOptions extends JumpOptions {
  /** Leaves out windows that hold no value, so that a gap costs nothing. */
  readonly skipEmpty?: boolean;
}

/**
 * Settings for a rate that is not a sum of numbers.
 *
 * @typeParam B The type of a feature and of a window's result.
 */
export interface CombineOptions<B> extends RateOptions {
  /** The result of an empty window. Every window starts from it. */
  readonly zero: B;
  /** Adds a feature to a window's result, without changing either. */
  readonly combine: (result: B, feature: B) => B;
}

/**
 * Sums a feature of the values over each window of time.
 *
 * The first window starts at the first value, and a window does not include
 * its end. A result carries its window's end time. Empty windows give zero,
 * and the last window is flushed. A late value counts in the open window.
 *
 * @example
 * ```ts
 * import { rate } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const letters = rate(10n, (word: string) => word.length);
 * const words = [
 *   { time: 5n, value: "one" },
 *   { time: 14n, value: "two" },
 *   { time: 25n, value: "three" },
 * ];
 * assert.deepEqual([...letters.run(words)], [
 *   { time: 15n, value: 6 },
 *   { time: 25n, value: 0 },
 *   { time: 35n, value: 5 },
 * ]);
 * ```
 *
 * @throws {RangeError} If `over` is not a positive duration.
 */
export function rate<A>(
  over: Duration,
  feature: (value: A) => number,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<number>>;
/** Combines a feature over each window, from a zero of your own. */
export function rate<A, B>(
  over: Duration,
  feature: (value: A) => B,
  options: CombineOptions<B>,
): Scan<TimeStamped<A>, TimeStamped<B>>;
export function rate<A, B>(
  over: Duration,
  feature: (value: A) => B,
  options?: Partial<CombineOptions<B>>,
): Scan<TimeStamped<A>, TimeStamped<B>> {
  return windows(over, feature, options, (result) => result);
}

/** {@linkcode rate} with windows of one second. */
export function perSecondRate<A>(
  feature: (value: A) => number,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<number>>;
/** {@linkcode rate} with windows of one second, from a zero of your own. */
export function perSecondRate<A, B>(
  feature: (value: A) => B,
  options: CombineOptions<B>,
): Scan<TimeStamped<A>, TimeStamped<B>>;
export function perSecondRate<A, B>(
  feature: (value: A) => B,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<B>> {
  return rate({ seconds: 1 }, feature, options as CombineOptions<B>);
}

/**
 * As {@linkcode rate}, with the results on the left and every input passed
 * through on the right, after the windows that it closes.
 *
 * @example
 * ```ts
 * import { withRate } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const counted = withRate(10n, (_: string) => 1);
 * assert.deepEqual([...counted.run([{ time: 0n, value: "a" }])], [
 *   { time: 0n, value: { kind: "right", value: "a" } },
 *   { time: 10n, value: { kind: "left", value: 1 } },
 * ]);
 * ```
 */
export function withRate<A>(
  over: Duration,
  feature: (value: A) => number,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<Either<number, A>>>;
/** Passes the inputs through beside a rate with a zero of your own. */
export function withRate<A, B>(
  over: Duration,
  feature: (value: A) => B,
  options: CombineOptions<B>,
): Scan<TimeStamped<A>, TimeStamped<Either<B, A>>>;
export function withRate<A, B>(
  over: Duration,
  feature: (value: A) => B,
  options?: Partial<CombineOptions<B>>,
): Scan<TimeStamped<A>, TimeStamped<Either<B, A>>> {
  return windows<A, B, Either<B, A>>(
    over,
    feature,
    options,
    (value) => ({ kind: "left", value }),
    (value) => ({ kind: "right", value }),
  );
}

/** {@linkcode withRate} with windows of one second. */
export function withPerSecondRate<A>(
  feature: (value: A) => number,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<Either<number, A>>>;
/** {@linkcode withRate} with windows of one second, from a zero of your own. */
export function withPerSecondRate<A, B>(
  feature: (value: A) => B,
  options: CombineOptions<B>,
): Scan<TimeStamped<A>, TimeStamped<Either<B, A>>>;
export function withPerSecondRate<A, B>(
  feature: (value: A) => B,
  options?: RateOptions,
): Scan<TimeStamped<A>, TimeStamped<Either<B, A>>> {
  return withRate({ seconds: 1 }, feature, options as CombineOptions<B>);
}

/** Every rate operator. Inputs are passed through if there is a `fromInput`. */
function windows<A, B, O>(
  over: Duration,
  feature: (value: A) => B,
  options: Partial<CombineOptions<B>> = {},
  fromResult: (result: B) => O,
  fromInput?: (value: A) => O,
): Scan<TimeStamped<A>, TimeStamped<O>> {
  const width = toNanoseconds(over, "a window", 1n);
  const { skipEmpty, combine = add as (a: unknown, b: unknown) => B } = options;
  if (options.combine && !("zero" in options)) {
    throw new TypeError("Cannot combine over a window: give a zero as well");
  }
  const zero = ("zero" in options ? options.zero : 0) as B;

  const scan = new Scan<TimeStamped<A>, TimeStamped<O>>(() => {
    // The open window, which always holds a value.
    let end: bigint | undefined;
    let result = zero;

    function count({ time, value }: TimeStamped<A>): TimeStamped<O>[] {
      result = combine(result, feature(value));
      return fromInput ? [{ time, value: fromInput(value) }] : [];
    }

    function close(): TimeStamped<O>[] {
      if (end === undefined) return [];
      const closed = { time: end, value: fromResult(result) };
      end = undefined;
      result = zero;
      return [closed];
    }

    function* countInNewWindow(
      input: TimeStamped<A>,
    ): Iterable<TimeStamped<O>> {
      const gapStart = end ?? input.time;
      const start = input.time - ((input.time - gapStart) % width);
      yield* close();
      if (!skipEmpty) {
        for (let time = gapStart + width; time <= start; time += width) {
          yield { time, value: fromResult(zero) };
        }
      }
      // If the feature throws, no window is left open to be flushed.
      const outputs = count(input);
      end = start + width;
      yield* outputs;
    }

    return {
      step(input): Iterable<TimeStamped<O>> {
        const time = checkTime(input.time);
        if (end !== undefined && time < end) return count(input);
        return countInNewWindow(input);
      },
      flush: close,
    };
  });
  return restartOnJump(scan, options);
}

function add(a: number, b: number): number {
  // Otherwise a string would be joined, and a missing field would give NaN.
  if (typeof b === typeof a) return a + b;
  throw new TypeError(
    `Cannot sum the ${typeof b} ${b}: give a number, or a zero and a combine`,
  );
}
