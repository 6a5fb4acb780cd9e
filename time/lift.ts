import type { Either } from "../stream/_internal.ts";
import { Scan } from "../stream/mod.ts";
import type { TimeStamped } from "./time_stamped.ts";

/**
 * Runs a scan on the values, and stamps each output with the time of the input
 * that made it due. What is flushed takes the last input's time, and is
 * dropped if there was no input.
 *
 * @example
 * ```ts
 * import { Scan } from "@x/bits/stream";
 * import { preserve } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const words = new Scan<string, string>(() => ({
 *   step: (line) => line.split(" "),
 * }));
 * assert.deepEqual([...preserve(words).run([{ time: 7n, value: "a b" }])], [
 *   { time: 7n, value: "a" },
 *   { time: 7n, value: "b" },
 * ]);
 * ```
 */
export function preserve<I, O>(
  scan: Scan<I, O>,
): Scan<TimeStamped<I>, TimeStamped<O>> {
  return new Scan(() => {
    const run = scan.start();
    let time: bigint | undefined;
    const stamp = (value: O) => ({ time: time!, value });
    return {
      step(input): Iterable<TimeStamped<O>> {
        time = input.time;
        return mapOutputs(run.step(input.value), stamp);
      },
      flush: () => time === undefined ? [] : mapOutputs(run.flush(), stamp),
    };
  });
}

/**
 * Runs a scan on the left values of a series, and passes the right ones
 * through as they come.
 *
 * @example Turn the byte rates of `withRate` into bit rates
 * ```ts
 * import { Scan } from "@x/bits/stream";
 * import { left, preserve, withRate } from "@x/bits/time";
 * import assert from "node:assert/strict";
 *
 * const bitRate = withRate(10n, (text: string) => text.length)
 *   .andThen(left(preserve(Scan.lift((bytes: number) => bytes * 8))));
 *
 * assert.deepEqual([...bitRate.run([{ time: 0n, value: "ab" }])], [
 *   { time: 0n, value: { kind: "right", value: "ab" } },
 *   { time: 10n, value: { kind: "left", value: 16 } },
 * ]);
 * ```
 */
export function left<I, O, R>(
  scan: Scan<TimeStamped<I>, TimeStamped<O>>,
): Scan<TimeStamped<Either<I, R>>, TimeStamped<Either<O, R>>> {
  return onSide("left", scan);
}

/**
 * Runs a scan on the right values of a series, and passes the left ones
 * through as they come.
 */
export function right<I, O, L>(
  scan: Scan<TimeStamped<I>, TimeStamped<O>>,
): Scan<TimeStamped<Either<L, I>>, TimeStamped<Either<L, O>>> {
  return onSide("right", scan);
}

type Tagged = Either<unknown, unknown>;

function onSide<I, O, In extends Tagged, Out extends Tagged>(
  kind: Tagged["kind"],
  scan: Scan<TimeStamped<I>, TimeStamped<O>>,
): Scan<TimeStamped<In>, TimeStamped<Out>> {
  const tag = ({ time, value }: TimeStamped<O>) => ({
    time,
    value: { kind, value } as Out,
  });
  return new Scan(() => {
    const run = scan.start();
    return {
      step(input: TimeStamped<Tagged>): Iterable<TimeStamped<Out>> {
        const { time, value: side } = input;
        if (side.kind !== kind) return [input as TimeStamped<Out>];
        return mapOutputs(run.step({ time, value: side.value as I }), tag);
      },
      flush: () => mapOutputs(run.flush(), tag),
    };
  });
}

/** Keeps an array cheap, and anything else lazy. */
function mapOutputs<A, B>(
  outputs: Iterable<A>,
  transform: (output: A) => B,
): Iterable<B> {
  return Array.isArray(outputs)
    ? outputs.map(transform)
    : mapLazily(outputs, transform);
}

function* mapLazily<A, B>(
  outputs: Iterable<A>,
  transform: (output: A) => B,
): Iterable<B> {
  for (const output of outputs) yield transform(output);
}
