import * as fc from "fast-check";
import type { Either } from "../../codec/mod.ts";
import { Scan } from "../../stream/mod.ts";
import type { TimeStamped } from "../../time/mod.ts";

export type Item = TimeStamped<number>;

export const SECOND = 1_000_000_000n;

/** Numbers the values from 1, so that a swap of equal times shows. */
export function stamp(times: bigint[]): Item[] {
  return times.map((time, index) => ({ time, value: index + 1 }));
}

/** Series with ties, gaps and late values, around 0 or beyond 2^53. */
export const series: fc.Arbitrary<Item[]> = fc.tuple(
  fc.constantFrom(-20n, 2n ** 61n),
  fc.array(
    fc.tuple(
      fc.constantFrom(0n, 1n, 2n, 3n, 5n, 40n),
      fc.oneof(fc.constant(0n), fc.bigInt(0n, 30n)),
    ),
    { maxLength: 60, size: "max" },
  ),
).map(([now, steps]) => stamp(steps.map(([gap, lag]) => (now += gap) - lag)));

/** Checks a property of any series and any short duration from `min`. */
export function forAllSeries(
  min: bigint,
  check: (inputs: Item[], over: bigint) => void,
): Promise<void> {
  return fc.assert(fc.property(series, fc.bigInt(min, 25n), check), {
    seed: 11,
    numRuns: 200,
  });
}

/** Reads a series that was recorded from fs2. */
export function parse(items: string): Item[] {
  return Array.from(
    items.matchAll(/(-?\d+):(\d+)/g),
    ([, at, value]) => ({ time: BigInt(at), value: Number(value) }),
  );
}

/** Writes an output as the recordings do. */
export function format(
  output: TimeStamped<unknown> | Either<Item, Item>,
): string {
  if ("kind" in output) {
    return `${output.value.time}:${output.kind}:${output.value.value}`;
  }
  const { time, value } = output;
  if (typeof value !== "object") return `${time}:${value ?? "tick"}`;
  const side = value as Either<unknown, unknown>;
  return `${time}:${side.kind}:${side.value ?? "tick"}`;
}

/** Lets values go in twos. It has no flush, since fs2 discards that of a lifted scan. */
export const pairs: Scan<number, number> = new Scan(() => {
  const held: number[] = [];
  return { step: (value) => held.push(value) < 2 ? [] : held.splice(0) };
});
