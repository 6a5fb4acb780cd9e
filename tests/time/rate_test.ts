import assert from "node:assert/strict";
import {
  perSecondRate,
  rate,
  withPerSecondRate,
  withRate,
} from "../../time/mod.ts";
import { forAllSeries, type Item, SECOND, stamp } from "./_series.ts";

const itself = (value: number) => value;
const sum = (items: Item[]) => items.reduce((n, { value }) => n + value, 0);

/** Puts each input in the window that holds the newest time so far. */
function windowsOf(inputs: Item[], over: bigint) {
  const windows: { end: bigint; items: Item[] }[] = [];
  for (const input of inputs) {
    while (windows.length <= (input.time - inputs[0].time) / over) {
      const end = inputs[0].time + BigInt(windows.length + 1) * over;
      windows.push({ end, items: [] });
    }
    windows.at(-1)!.items.push(input);
  }
  return windows;
}

for (const skipEmpty of [false, true]) {
  Deno.test(`rates agree with a model, skipEmpty ${skipEmpty}`, async () => {
    await forAllSeries(1n, (inputs, over) => {
      const windows = windowsOf(inputs, over)
        .filter(({ items }) => !skipEmpty || items.length > 0);
      assert.deepEqual(
        [...rate(over, itself, { skipEmpty }).run(inputs)],
        windows.map(({ end, items }) => ({ time: end, value: sum(items) })),
      );

      const combine = (text: string, word: string) => `${text} ${word}`;
      const joined = withRate(over, (n: number) => `${n}`, {
        zero: "^",
        combine,
        skipEmpty,
      });
      assert.deepEqual(
        Array.from(
          joined.run(inputs),
          (o) => [o.time, o.value.kind, o.value.value],
        ),
        windows.flatMap(({ end, items }) => [
          ...items.map(({ time, value }) => [time, "right", value]),
          [end, "left", ["^", ...items.map(({ value }) => value)].join(" ")],
        ]),
      );
    });
  });
}

Deno.test("the per-second forms have windows of one second", () => {
  const inputs = stamp([0n, SECOND - 1n, SECOND, 4n * SECOND]);
  const options = { zero: 0, combine: Math.max, skipEmpty: true };
  assert.deepEqual([...perSecondRate(itself, options).run(inputs)], [
    { time: SECOND, value: 2 },
    { time: 2n * SECOND, value: 3 },
    { time: 5n * SECOND, value: 4 },
  ]);
  assert.deepEqual(
    [...withPerSecondRate(itself, options).run(inputs)],
    [...withRate(SECOND, itself, options).run(inputs)],
  );
});

const YEAR = 365n * 86_400n * SECOND;

Deno.test("a gap in time: empty windows are made only as they are read", async () => {
  let made = 0;
  const scan = perSecondRate(itself).map(({ value }) => {
    if (++made > 1_000) throw new Error("The gap is being filled eagerly");
    return value;
  });
  const inputs = stamp([0n, YEAR]);
  const [first, second] = scan.run(inputs);
  assert.deepEqual([first, second, made], [1, 0, 2]);

  const reader = ReadableStream.from(inputs)
    .pipeThrough(scan.toTransformStream()).getReader();
  assert.equal((await reader.read()).value, 1);
  assert.equal((await reader.read()).value, 0);
  await reader.cancel();
  assert.ok(made <= 2 + 256, `${made} windows`);

  const [batch] = perSecondRate(itself).chunked().run([inputs]);
  assert.equal(batch.size, 1024);
});

Deno.test("a gap in time: skipEmpty passes over it", () => {
  const scan = perSecondRate(itself, { skipEmpty: true });
  assert.deepEqual([...scan.run(stamp([0n, YEAR + 5n]))], [
    { time: SECOND, value: 1 },
    { time: YEAR + SECOND, value: 2 },
  ]);
});

Deno.test("a failing feature gives each window with a value, once", () => {
  const scan = rate(10n, (n: number) => n < 2 ? n : assert.fail("second"));
  for (const times of [[0n, 5n], [0n, 15n]]) {
    const seen: Item[] = [];
    assert.throws(() => {
      for (const window of scan.run(stamp(times))) seen.push(window);
    }, /second/);
    assert.deepEqual(seen, [{ time: 10n, value: 1 }]);
  }
});

Deno.test("rate refuses what it cannot sum", () => {
  assert.throws(() => rate(0n, itself), /^RangeError: .*0 ns as a window/);
  assert.throws(
    () => rate(1n, itself, { combine: Math.max } as never),
    /^TypeError: .*give a zero/,
  );
  for (const feature of ["1", undefined, 1n]) {
    const scan = rate(1n, () => feature as never);
    assert.throws(() => [...scan.run(stamp([0n]))], /^TypeError: Cannot sum/);
  }
});
