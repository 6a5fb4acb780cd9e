/**
 * A value and when it happened.
 *
 * @typeParam A The type of the value.
 */
export interface TimeStamped<A> {
  /** Nanoseconds since an origin that all the values of a series share. */
  readonly time: bigint;
  /** The value. */
  readonly value: A;
}

/**
 * Functions that make, transform and order timestamped values.
 *
 * @example
 * ```ts
 * import { TimeStamped } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const events = [TimeStamped.at(2n, "stop"), TimeStamped.at(1n, "start")];
 * const [first] = events.toSorted(TimeStamped.compareTime);
 *
 * assert.deepEqual(TimeStamped.map(first, (name) => name.length), {
 *   time: 1n,
 *   value: 5,
 * });
 * ```
 */
export const TimeStamped: {
  /** Stamps a value with a time in nanoseconds. */
  at<A>(time: bigint, value: A): TimeStamped<A>;
  /** Stamps a value with the time since 1970, to the millisecond. */
  realTime<A>(value: A): TimeStamped<A>;
  /** Stamps a value from `performance.now()`, which never goes back. */
  monotonic<A>(value: A): TimeStamped<A>;
  /** A time with no value, to move an operator on through a quiet period. */
  tick(time: bigint): TimeStamped<undefined>;
  /** Transforms the value and keeps the time. */
  map<A, B>(
    stamped: TimeStamped<A>,
    transform: (value: A) => B,
  ): TimeStamped<B>;
  /** Transforms the time and keeps the value. */
  mapTime<A>(
    stamped: TimeStamped<A>,
    transform: (time: bigint) => bigint,
  ): TimeStamped<A>;
  /** Replaces both time and value with those made from the value. */
  flatMap<A, B>(
    stamped: TimeStamped<A>,
    transform: (value: A) => TimeStamped<B>,
  ): TimeStamped<B>;
  /** Transforms the value asynchronously and keeps the time. */
  traverse<A, B>(
    stamped: TimeStamped<A>,
    transform: (value: A) => B | PromiseLike<B>,
  ): Promise<TimeStamped<B>>;
  /** A comparator for `sort` that puts the earlier first. */
  compareTime(a: TimeStamped<unknown>, b: TimeStamped<unknown>): number;
  /** Makes a comparator that orders by time, and equal times by value. */
  compareTimeThen<A>(
    compareValue: (a: A, b: A) => number,
  ): (a: TimeStamped<A>, b: TimeStamped<A>) => number;
} = {
  at: (time, value) => ({ time: checkTime(time), value }),
  realTime: (value) => ({ time: BigInt(Date.now()) * 1_000_000n, value }),
  monotonic: (value) => ({
    time: BigInt(Math.round(performance.now() * 1e6)),
    value,
  }),
  tick: (time) => TimeStamped.at(time, undefined),
  map: ({ time, value }, transform) => ({ time, value: transform(value) }),
  mapTime: ({ time, value }, transform) =>
    TimeStamped.at(transform(time), value),
  flatMap: ({ value }, transform) => transform(value),
  traverse: async ({ time, value }, transform) => ({
    time,
    value: await transform(value),
  }),
  compareTime(a, b): number {
    if (a.time < b.time) return -1;
    return a.time > b.time ? 1 : 0;
  },
  compareTimeThen: (compareValue) => (a, b) =>
    TimeStamped.compareTime(a, b) || compareValue(a.value, b.value),
};

/** A number would compare with a bigint, so its wrong unit would go unseen. */
export function checkTime(time: bigint): bigint {
  if (typeof time === "bigint") return time;
  throw new TypeError(
    `Cannot use ${time} as a time: it must be bigint nanoseconds`,
  );
}
