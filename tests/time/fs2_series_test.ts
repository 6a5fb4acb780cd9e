import assert from "node:assert/strict";
import type { Either } from "../../codec/mod.ts";
import { Scan } from "../../stream/mod.ts";
import * as time from "../../time/mod.ts";
import { format, type Item, pairs, parse } from "./_series.ts";
import recorded from "./fs2_series_cases.json" with { type: "json" };

type Input = time.TimeStamped<number | undefined>;
type Side = Either<number, number>;

/** Lifts a scan of plain values to a series with ticks. */
const onValues = <I, O>(scan: Scan<I, O>) =>
  time.preserveTicks(time.preserve(scan));

const byParity = onValues(
  Scan.lift((value: number): Side => ({
    kind: value % 2 ? "right" : "left",
    value,
  })),
);

const keep = (side: Side["kind"]) =>
  onValues(
    new Scan<Side, number>(() => ({
      step: ({ kind, value }) => kind === side ? [value] : [],
    })),
  );

const sum = (over: bigint, scale: number) =>
  time.rate(over, (value?: number) => (value ?? 0) * scale);

const operators = {
  interpolateTicks: () => Scan.lift((input: Input) => input),
  rate: (over) => sum(over, 1),
  withRate: (over) => time.withRate(over, (value?: number) => value ?? 0),
  preserveTicks: () => onValues(pairs),
  lift: () => onValues(Scan.lift((value: number) => value * 2)),
  drainLeft: () => byParity.andThen(keep("right")),
  drainRight: () => byParity.andThen(keep("left")),
  choice: (over, period) =>
    byParity.andThen(time.choice(sum(over, 1), sum(period, 100))),
} satisfies Record<string, (over: bigint, period: bigint) => unknown>;

for (const name of Object.keys(operators) as (keyof typeof operators)[]) {
  Deno.test(`${name} on a series with ticks agrees with fs2`, () => {
    for (const each of recorded.cases) {
      const [over, period] = [each.over, each.period].map(BigInt);
      const scan: Scan<Item, time.TimeStamped<unknown>> = time
        .interpolateTicks<number>(period)
        .andThen<time.TimeStamped<unknown>>(operators[name](over, period));
      const outputs = Array.from(scan.run(parse(each.input)), format);
      assert.equal(outputs.join(" "), each[name]);
    }
  });
}
