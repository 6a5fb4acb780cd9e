import { pullStream } from "../stream/_internal.ts";
import { type Clock, systemClock } from "./clock.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { jumpLimit, type JumpOptions, Timeline } from "./jump.ts";
import type { TimeStamped } from "./time_stamped.ts";

/** Settings for {@linkcode throttle}. */
export interface ThrottleOptions extends JumpOptions {
  /**
   * The time between wake-ups, 10 ms by default. Values due within one tick
   * share a timer, and none is held more than a tick past its time.
   */
  readonly tick?: Duration;
  /** The clock to use in place of `Date.now` and `setTimeout`. */
  readonly clock?: Clock;
}

/**
 * Replays values at the pace of their timestamps times `factor`: 2 is twice as
 * fast, and `Infinity` does not wait.
 *
 * The first value passes at once, and every other is timed from it, so neither
 * a late timer nor a slow reader adds up to drift. A value whose time has gone
 * by passes at once. Cancelling or aborting the stream clears its timer.
 *
 * @example
 * ```ts
 * import { throttle, TimeStamped } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * let now = 0n;
 * const clock = {
 *   now: () => now,
 *   sleep: (nanoseconds: bigint) => Promise.resolve(void (now += nanoseconds)),
 * };
 * const replay = ReadableStream.from([0n, 8_000_000_000n].map(TimeStamped.tick))
 *   .pipeThrough(throttle(2, { clock }));
 *
 * assert.deepEqual(await Array.fromAsync(replay, () => now), [
 *   0n,
 *   4_000_000_000n,
 * ]);
 * ```
 *
 * @throws {RangeError} If `factor` or `tick` is not positive.
 */
export function throttle<A>(
  factor: number,
  options: ThrottleOptions = {},
): TransformStream<TimeStamped<A>, TimeStamped<A>> {
  if (typeof factor !== "number" || !(factor > 0)) {
    throw new RangeError(
      `Cannot use ${factor} as a factor: the range is the numbers above 0`,
    );
  }
  const tick = toNanoseconds(
    options.tick ?? { milliseconds: 10 },
    "a tick",
    1n,
  );
  const clock = options.clock ?? systemClock();
  const scale = divideBy(factor);
  const timeline = new Timeline(jumpLimit(options));
  const stopped = new AbortController();
  let origin: { time: bigint; now: bigint } | undefined;

  async function sleepUntil(wake: bigint): Promise<void> {
    while (!stopped.signal.aborted) {
      const rest = wake - clock.now();
      if (rest <= 0n) return;
      await clock.sleep(rest, stopped.signal);
    }
  }

  return pullStream<TimeStamped<A>, TimeStamped<A>>({
    step(input): TimeStamped<A>[] | Promise<TimeStamped<A>[]> {
      const { time } = input;
      if (timeline.advance(time) === "jumped") origin = undefined;
      const now = clock.now();
      origin ??= { time, now };
      const due = scale(time - origin.time);
      if (due <= now - origin.now) return [input];
      const wake = origin.now + divideUp(due, tick) * tick;
      return sleepUntil(wake).then(() => [input]);
    },
    flush: () => [],
    stop: () => stopped.abort(),
  });
}

/** Divides by the exact value of a float, so that any span of time is safe. */
function divideBy(factor: number): (nanoseconds: bigint) => bigint {
  if (factor === Infinity) return () => 0n;
  let shift = 0n;
  while (!Number.isInteger(factor)) {
    factor *= 2;
    shift++;
  }
  const divisor = BigInt(factor);
  return (nanoseconds) => (nanoseconds << shift) / divisor;
}

function divideUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor;
}
