import assert from "node:assert/strict";
import type { Either } from "../../codec/either.ts";
import { Scan } from "../../stream/scan.ts";
import { left, preserve, rate, right } from "../../time/mod.ts";
import { forAllSeries } from "./_series.ts";

Deno.test("preserve stamps outputs, and the flush with the last time", async () => {
  const repeat = (n: number) => new Array<number>(n % 3).fill(n);
  const scan = preserve(
    new Scan<number, number>(() => ({
      // Arrays and other iterables are stamped in different ways.
      step: (n) => n % 2 ? repeat(n) : repeat(n).values(),
      flush: () => [-1],
    })),
  );
  await forAllSeries(0n, (inputs) => {
    assert.deepEqual([...scan.run(inputs)], [
      ...inputs.flatMap(({ time, value }) =>
        repeat(value).map((value) => ({ time, value }))
      ),
      ...inputs.slice(-1).map(({ time }) => ({ time, value: -1 })),
    ]);
  });
});

for (const [side, lift] of Object.entries({ left, right })) {
  Deno.test(`${side} scans its side, flush included, and passes the other`, async () => {
    await forAllSeries(1n, (plain, over) => {
      const inputs = plain.map(({ time, value }) => ({
        time,
        value: { kind: time % 3n ? "left" : "right", value } as Either<
          number,
          number
        >,
      }));
      const only = (items: typeof inputs, isOurs: boolean) =>
        items.filter(({ value }) => (value.kind === side) === isOurs)
          .map(({ time, value }) => ({ time, value: value.value }));

      const scan = rate(over, (n: number) => n);
      const outputs = [...lift<number, number, number>(scan).run(inputs)];
      assert.deepEqual(only(outputs, true), [...scan.run(only(inputs, true))]);
      assert.deepEqual(only(outputs, false), only(inputs, false));
    });
  });
}
