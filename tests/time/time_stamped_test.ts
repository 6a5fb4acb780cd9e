import assert from "node:assert/strict";
import {
  type Duration,
  increasing,
  increasingEither,
  rate,
  reorderLocally,
  TimeStamped,
} from "../../time/mod.ts";

Deno.test("TimeStamped: each transform changes only its part", async () => {
  const { at, tick, map, mapTime, flatMap, traverse } = TimeStamped;
  const word = at(5n, "abc");
  assert.deepEqual(tick(5n), { time: 5n, value: undefined });
  assert.deepEqual(map(word, (text) => text.length), at(5n, 3));
  assert.deepEqual(mapTime(word, (time) => time * 2n), at(10n, "abc"));
  assert.deepEqual(flatMap(word, (text) => at(1n, text[0])), at(1n, "a"));
  assert.deepEqual(
    await traverse(word, (text) => Promise.resolve(text[1])),
    at(5n, "b"),
  );
  assert.deepEqual(word, { time: 5n, value: "abc" });
});

Deno.test("TimeStamped: orderings are exact beyond 2^53", () => {
  const items = [[1n, 1], [0n, 3], [0n, 2]] as const;
  const stamped = items.map(([t, n]) => TimeStamped.at(2n ** 60n + t, n));
  const sortedBy = (compare: Parameters<typeof stamped.sort>[0]) =>
    stamped.toSorted(compare).map(({ value }) => value);
  assert.deepEqual(sortedBy(TimeStamped.compareTime), [3, 2, 1]);
  assert.deepEqual(
    sortedBy(TimeStamped.compareTimeThen<number>((a, b) => a - b)),
    [2, 3, 1],
  );
});

Deno.test("TimeStamped: the two clocks are read in nanoseconds", () => {
  const clocks = [
    [Date.now, TimeStamped.realTime],
    [() => performance.now(), TimeStamped.monotonic],
  ] as const;
  for (const [now, stamp] of clocks) {
    const before = Math.floor(now());
    const milliseconds = stamp("x").time / 1_000_000n;
    assert.ok(before <= milliseconds && milliseconds <= Math.ceil(now()));
  }
});

Deno.test("a time that is not a bigint is refused", () => {
  const input = { time: 5 as never, value: 1 };
  const attempts = [
    () => TimeStamped.at(input.time, 1),
    () => [...increasing().run([input])],
    () => [...increasingEither().run([input])],
    () => [...reorderLocally(1n).run([input])],
    () => [...rate(1n, Number).run([input])],
  ];
  for (const attempt of attempts) {
    assert.throws(attempt, /^TypeError: Cannot use 5 as a time/);
  }
});

function nanoseconds(duration: Duration): bigint {
  const [window] = rate(duration, () => 1).run([TimeStamped.tick(0n)]);
  return window.time;
}

Deno.test("a duration is the exact sum of its units", () => {
  const fields = {
    days: 200,
    hours: 2,
    minutes: 3,
    seconds: 4,
    milliseconds: 5,
    microseconds: 6,
    nanoseconds: 7,
  };
  for (const duration of [fields, Temporal.Duration.from(fields)]) {
    assert.equal(nanoseconds(duration), 17_287_384_005_006_007n);
  }
});

Deno.test("a duration that is unclear is refused, with its value", () => {
  const cases: [unknown, string][] = [
    [1000, "1000"],
    [null, "null"],
    [{}, "an object with no units"],
    [{ second: 1 }, '"second"'],
    [{ seconds: 0.5 }, "0.5 seconds"],
    [{ seconds: NaN }, "NaN seconds"],
    [{ minutes: 1, seconds: -1 }, "-1 seconds"],
    [Temporal.Duration.from({ months: 1 }), "1 months"],
  ];
  for (const [duration, text] of cases) {
    assert.throws(
      () => nanoseconds(duration as Duration),
      new RegExp(`^RangeError: Cannot use ${text} as a window`),
    );
  }
});
