import assert from "node:assert/strict";
import {
  attemptReorderLocally,
  increasing,
  increasingEither,
  reorderLocally,
  reorderLocallyEither,
  TimeStamped,
} from "../../time/mod.ts";
import { forAllSeries, type Item, stamp } from "./_series.ts";

function tagged(items: Item[]) {
  return items.map((value, index) => ({
    kind: items.slice(0, index).some(({ time }) => time > value.time)
      ? "left"
      : "right",
    value,
  }));
}

function inOrder(items: Item[]): Item[] {
  return tagged(items).flatMap(({ kind, value }) =>
    kind === "right" ? [value] : []
  );
}

/** What each input releases, and then what the flush does. */
function releases(inputs: Item[], over: bigint): Item[][] {
  let held: Item[] = [];
  const steps = inputs.map((input, index) => {
    const isDue = ({ time }: Item) =>
      inputs.slice(0, index + 1).some((seen) => seen.time - time >= over);
    const all = [...held, input].sort((a, b) => Number(a.time - b.time));
    held = all.filter((item) => !isDue(item));
    return all.filter(isDue);
  });
  return [...steps, held];
}

Deno.test("increasing drops, or tags, what is older than one before", async () => {
  await forAllSeries(0n, (inputs) => {
    assert.deepEqual([...increasing().run(inputs)], inOrder(inputs));
    assert.deepEqual([...increasingEither().run(inputs)], tagged(inputs));
  });
});

Deno.test("attemptReorderLocally releases each value as soon as it is due", async () => {
  await forAllSeries(0n, (inputs, over) => {
    const run = attemptReorderLocally(over).start();
    assert.deepEqual(
      [...inputs.map((input) => [...run.step(input)]), [...run.flush()]],
      releases(inputs, over),
    );
  });
});

Deno.test("reorderLocally drops, or tags, what is still out of order", async () => {
  await forAllSeries(0n, (inputs, over) => {
    const released = releases(inputs, over).flat();
    assert.deepEqual([...reorderLocally(over).run(inputs)], inOrder(released));
    assert.deepEqual(
      [...reorderLocallyEither(over).run(inputs)],
      tagged(released),
    );
  });
});

Deno.test("a long series within the period comes out stably sorted", () => {
  const inputs = stamp(
    Array.from(
      { length: 20_000 },
      (_, i) => BigInt(i - (i % 2) * (i * 7919 % 3000)),
    ),
  );
  assert.deepEqual(
    [...reorderLocally(3000n).run(inputs)],
    inputs.toSorted(TimeStamped.compareTime),
  );
});

Deno.test("past maxBuffered, what is held comes out and then an error", async () => {
  const scan = reorderLocally<number>(100n, { maxBuffered: 3 });
  assert.equal([...scan.run(stamp([3n, 2n, 1n, 200n, 201n, 202n]))].length, 6);

  const seen: bigint[] = [];
  await assert.rejects(
    ReadableStream.from(stamp([3n, 2n, 1n, 4n, 5n]))
      .pipeThrough(scan.toTransformStream())
      .pipeTo(
        new WritableStream({ write: ({ time }) => void seen.push(time) }),
      ),
    /^RangeError: .*at 4 ns: more than 3 values/,
  );
  assert.deepEqual(seen, [1n, 2n, 3n, 4n]);
});

Deno.test("the buffer holds a million values unless told otherwise", () => {
  const stuck = TimeStamped.tick(0n);
  const [limited, unlimited] = [undefined, Infinity].map((maxBuffered) => {
    const run = attemptReorderLocally(1n, { maxBuffered }).start();
    for (let i = 0; i < 1_000_000; i++) run.step(stuck);
    return run;
  });
  assert.throws(() => limited.step(stuck), /more than 1000000 values/);
  assert.deepEqual([...unlimited.step(stuck)], []);
});

Deno.test("reordering refuses settings out of range", () => {
  assert.throws(() => reorderLocally(-1n), /^RangeError: .*-1 ns/);
  for (const maxBuffered of [0, -1, 1.5, NaN]) {
    assert.throws(
      () => reorderLocally(1n, { maxBuffered }),
      new RegExp(`^RangeError: Cannot use ${maxBuffered} as maxBuffered`),
    );
  }
});

Deno.test("a full buffer can release its oldest value instead of failing", () => {
  const scan = attemptReorderLocally<number>(100n, {
    maxBuffered: 2,
    whenFull: "release",
  });
  const run = scan.start();
  const steps = stamp([5n, 3n, 4n, 1n, 6n]).map((item) => [...run.step(item)]);
  const times = [...steps, [...run.flush()]].map((items) =>
    items.map(({ time }) => time)
  );
  assert.deepEqual(times, [[], [], [3n], [1n], [4n], [5n, 6n]]);
});
