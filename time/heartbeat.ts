import { pullStream } from "../stream/_internal.ts";
import { type Clock, systemClock } from "./clock.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { jumpLimit, type JumpOptions, Timeline } from "./jump.ts";
import type { TimeStamped } from "./time_stamped.ts";

/** Settings for {@linkcode heartbeat}. */
export interface HeartbeatOptions extends JumpOptions {
  /**
   * The series' time at this moment, so that there are ticks before the first
   * value too. Without it they start after that value.
   */
  readonly start?: bigint;
  /** The clock to use in place of `Date.now` and `setTimeout`. */
  readonly clock?: Clock;
}

/**
 * Passes values on at once, and adds a tick, whose value is `undefined`, for
 * each `period` that the source stays quiet. A rate after it then closes its
 * windows on time.
 *
 * A tick's time is the newest value's plus the whole periods of quiet, so the
 * series need not use the clock's origin. Ticks are made only for a waiting
 * read, and one that comes late stands for those that were missed. Closing,
 * aborting or cancelling the stream clears its timer.
 *
 * @example
 * ```ts
 * import { heartbeat } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const quiet = new ReadableStream({
 *   start: (source) => source.enqueue({ time: 7n, value: "hello" }),
 * });
 * const reader = quiet.pipeThrough(heartbeat({ milliseconds: 5 })).getReader();
 * assert.deepEqual((await reader.read()).value, { time: 7n, value: "hello" });
 *
 * const tick = (await reader.read()).value!;
 * assert.ok(tick.value === undefined && tick.time >= 5_000_007n);
 * await reader.cancel();
 * ```
 *
 * @throws {RangeError} If `period` is not a positive duration.
 */
export function heartbeat<A>(
  period: Duration,
  options: HeartbeatOptions = {},
): TransformStream<TimeStamped<A>, TimeStamped<A | undefined>> {
  const interval = toNanoseconds(period, "a period", 1n);
  const clock = options.clock ?? systemClock();
  const timeline = new Timeline(jumpLimit(options));
  const stopped = new AbortController();
  let quietSince = 0n;
  let lastTick: bigint | undefined;

  function hear(time: bigint): void {
    if (timeline.advance(time) === "jumped") lastTick = undefined;
    quietSince = clock.now();
  }

  if (options.start !== undefined) hear(options.start);

  return pullStream<TimeStamped<A>, TimeStamped<A | undefined>>({
    step(input): TimeStamped<A>[] {
      hear(input.time);
      return [input];
    },
    idle(): [TimeStamped<undefined>] | Promise<void> | undefined {
      if (timeline.newest === undefined) return undefined;
      const quiet = clock.now() - quietSince;
      const sinceBeat = quiet % interval;
      const time = timeline.newest + quiet - sinceBeat;
      const isNew = lastTick === undefined || time > lastTick;
      if (quiet >= interval && isNew) {
        lastTick = time;
        return [{ time, value: undefined }];
      }
      // Values leave this timer running, so a busy source sets one a period.
      return clock.sleep(interval - sinceBeat, stopped.signal);
    },
    flush: () => [],
    stop: () => stopped.abort(),
  });
}
