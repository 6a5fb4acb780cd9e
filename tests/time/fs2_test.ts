import assert from "node:assert/strict";
import type { Either } from "../../codec/either.ts";
import { Scan } from "../../stream/scan.ts";
import * as time from "../../time/mod.ts";
import { format, pairs, parse } from "./_series.ts";
import recorded from "./fs2_cases.json" with { type: "json" };

type Input = time.TimeStamped<number>;
type Output =
  | time.TimeStamped<number | Either<number, number>>
  | Either<Input, Input>;

const stampedPairs = time.preserve(pairs);

const byParity = Scan.lift((input: Input) =>
  time.TimeStamped.map(input, (value): Either<number, number> => ({
    kind: value % 2 ? "right" : "left",
    value,
  }))
);

const operators = {
  rate: (over) => time.rate(over, (value: number) => value),
  withRate: (over) => time.withRate(over, (value: number) => value),
  increasing: () => time.increasing<number>(),
  increasingEither: () => time.increasingEither<number>(),
  attemptReorderLocally: (over) => time.attemptReorderLocally<number>(over),
  reorderLocally: (over) => time.reorderLocally<number>(over),
  reorderLocallyEither: (over) => time.reorderLocallyEither<number>(over),
  preserve: () => stampedPairs,
  left: () => byParity.andThen(time.left<number, number, number>(stampedPairs)),
  right: () =>
    byParity.andThen(time.right<number, number, number>(stampedPairs)),
} satisfies Record<string, (over: bigint) => Scan<Input, Output>>;

for (const name of Object.keys(operators) as (keyof typeof operators)[]) {
  Deno.test(`${name} agrees with fs2`, () => {
    for (const each of recorded.cases) {
      const scan: Scan<Input, Output> = operators[name](BigInt(each.over));
      const outputs = Array.from(scan.run(parse(each.input)), format);
      assert.equal(outputs.join(" "), each[name]);
    }
  });
}
