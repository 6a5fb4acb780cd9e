/**
 * Timestamped values, and operators that measure, reorder and replay them.
 *
 * Times are `bigint` nanoseconds. Every operator but `throttle` and `heartbeat`
 * is a `Scan`, so it composes with others and runs on iterables and streams alike.
 *
 * @example
 * ```ts
 * import * as time from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const bytesPerSecond = time.reorderLocally<string>({ milliseconds: 500 })
 *   .andThen(time.perSecondRate((packet) => packet.length));
 *
 * const packets = [
 *   { time: 200_000_000n, value: "second" },
 *   { time: 0n, value: "first" },
 *   { time: 1_500_000_000n, value: "third" },
 * ];
 * assert.deepEqual([...bytesPerSecond.run(packets)], [
 *   { time: 1_000_000_000n, value: 11 },
 *   { time: 2_000_000_000n, value: 5 },
 * ]);
 * ```
 *
 * @module
 */

export type { Clock } from "./clock.ts";
export type { Duration, DurationFields } from "./duration.ts";
export { heartbeat, type HeartbeatOptions } from "./heartbeat.ts";
export { increasing, increasingEither } from "./increasing.ts";
export type { JumpOptions } from "./jump.ts";
export { left, preserve, right } from "./lift.ts";
export {
  type CombineOptions,
  perSecondRate,
  rate,
  type RateOptions,
  withPerSecondRate,
  withRate,
} from "./rate.ts";
export {
  attemptReorderLocally,
  reorderLocally,
  reorderLocallyEither,
  type ReorderOptions,
} from "./reorder.ts";
export { throttle, type ThrottleOptions } from "./throttle.ts";
export { choice, interpolateTicks, preserveTicks } from "./ticks.ts";
export { TimeStamped } from "./time_stamped.ts";
