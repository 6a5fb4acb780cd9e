import assert from "node:assert/strict";
import type { Scan } from "../../stream/mod.ts";
import * as time from "../../time/mod.ts";
import { forAllSeries, type Item, SECOND, stamp } from "./_series.ts";

const itself = (value: number) => value;

const operators: Record<
  string,
  (options?: time.JumpOptions) => Scan<Item, unknown>
> = {
  rate: (options) => time.rate(4n, itself, options),
  withRate: (options) => time.withRate(4n, itself, options),
  perSecondRate: (options) => time.perSecondRate(itself, options),
  withPerSecondRate: (options) => time.withPerSecondRate(itself, options),
  interpolateTicks: (options) => time.interpolateTicks(4n, options),
  increasing: time.increasing,
  increasingEither: time.increasingEither,
  attemptReorderLocally: (options) => time.attemptReorderLocally(6n, options),
  reorderLocally: (options) => time.reorderLocally(6n, options),
  reorderLocallyEither: (options) => time.reorderLocallyEither(6n, options),
};

/** Cuts before each value that is too far from the newest of its stretch. */
function stretches(inputs: Item[], maxJump: bigint): Item[][] {
  const all: Item[][] = [];
  for (const input of inputs) {
    const newest = all.at(-1)?.toSorted(time.TimeStamped.compareTime).at(-1);
    const isNear = newest &&
      Math.abs(Number(input.time - newest.time)) <= maxJump;
    if (isNear) all.at(-1)!.push(input);
    else all.push([input]);
  }
  return all;
}

for (const [name, make] of Object.entries(operators)) {
  Deno.test(`maxJump: ${name} treats each stretch as a series of its own`, async () => {
    await forAllSeries(0n, (inputs, maxJump) => {
      assert.deepEqual(
        [...make({ maxJump }).run(inputs)],
        stretches(inputs, maxJump).flatMap((part) => [...make().run(part)]),
      );
    });
    assert.throws(() => make({ maxJump: -1n }), /^RangeError: .*as maxJump/);
  });
}

const options = { maxJump: { seconds: 5 } };
const reorder = time.reorderLocally<number>({ seconds: 1 }, options);
const steady = Array.from({ length: 40 }, (_, i) => BigInt(i) * SECOND / 2n);

Deno.test("a clock set back loses no value, and the rate holds", () => {
  const inputs = stamp(steady.map((at, i) => i < 5 ? at : at - 10n * SECOND));
  assert.deepEqual([...reorder.run(inputs)], inputs);

  const rates = reorder.andThen(time.perSecondRate(() => 1, options));
  assert.deepEqual(
    Array.from(rates.run(inputs), ({ value }) => value),
    [2, 2, 1, ...Array(17).fill(2), 1],
  );
});

Deno.test("disorder is still repaired after a value a day ahead", () => {
  const sorted = stamp(steady.with(5, 86_400n * SECOND));
  const inputs = sorted.with(20, sorted[21]).with(21, sorted[20]);
  assert.deepEqual([...reorder.run(inputs)], sorted);
});

Deno.test("throttle keeps its pace across a jump either way", async () => {
  let now = 0n;
  const clock = {
    now: () => now,
    sleep: (asked: bigint) => Promise.resolve(void (now += asked)),
  };
  const replay = ReadableStream.from(stamp([0n, 5n, 900n, 903n, -70n, -66n]))
    .pipeThrough(time.throttle(1, { clock, tick: 1n, maxJump: 10n }));
  assert.deepEqual(
    await Array.fromAsync(replay, () => now),
    [0n, 5n, 5n, 8n, 8n, 12n],
  );
});
