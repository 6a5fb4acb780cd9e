import { Scan } from "../stream/mod.ts";
import { type Duration, toNanoseconds } from "./duration.ts";
import { checkTime, type TimeStamped } from "./time_stamped.ts";

/** The setting for a series whose clock may be set forward or back. */
export interface JumpOptions {
  /**
   * A value more than this before or after the newest time so far means that
   * the clock has stepped: the operator flushes what it holds, and starts anew
   * with that value. By default there is no limit.
   */
  readonly maxJump?: Duration;
}

/** Checks `maxJump`, and gives it in nanoseconds. */
export function jumpLimit({ maxJump }: JumpOptions): bigint | undefined {
  if (maxJump === undefined) return undefined;
  return toNanoseconds(maxJump, "maxJump", 0n);
}

/** Follows the time of one run of a series. */
export class Timeline {
  /** The latest time since the last jump. */
  newest: bigint | undefined;
  readonly #limit: bigint | undefined;

  constructor(limit: bigint | undefined) {
    this.#limit = limit;
  }

  /** Takes the next value's time. */
  advance(time: bigint): "jumped" | "continued" {
    checkTime(time);
    const newest = this.newest ?? time;
    const limit = this.#limit;
    // From the newest, so that a late value does not lengthen the next step.
    const step = time - newest;
    if (limit !== undefined && (step > limit || step < -limit)) {
      this.newest = time;
      return "jumped";
    }
    this.newest = step > 0n ? time : newest;
    return "continued";
  }
}

/** Gives each stretch of a series between jumps its own run of `scan`. */
export function restartOnJump<A, O>(
  scan: Scan<TimeStamped<A>, O>,
  options: JumpOptions,
): Scan<TimeStamped<A>, O> {
  const limit = jumpLimit(options);
  if (limit === undefined) return scan;

  return new Scan(() => {
    const timeline = new Timeline(limit);
    let run = scan.start();

    function* restart(input: TimeStamped<A>): Iterable<O> {
      const finished = run;
      run = scan.start();
      yield* finished.flush();
      yield* run.step(input);
    }

    return {
      step(input): Iterable<O> {
        if (timeline.advance(input.time) === "jumped") return restart(input);
        return run.step(input);
      },
      flush: () => run.flush(),
    };
  });
}
