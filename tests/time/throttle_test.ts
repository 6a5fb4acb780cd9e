import assert from "node:assert/strict";
import * as fc from "fast-check";
import { throttle, type ThrottleOptions } from "../../time/mod.ts";
import { type Item, SECOND, series, stamp } from "./_series.ts";

const MILLISECOND = 1_000_000n;

/** When each value passes, on a clock whose sleeps take `actual` time. */
async function replay(
  inputs: Item[],
  factor: number,
  { tick, actual = (asked) => asked, readCost = 0n }: {
    tick?: ThrottleOptions["tick"];
    actual?: (asked: bigint) => bigint;
    readCost?: bigint;
  } = {},
): Promise<bigint[]> {
  const origin = 12_345n;
  let now = origin;
  const clock = {
    now: () => now,
    sleep: (asked: bigint) => Promise.resolve(void (now += actual(asked))),
  };
  const times: bigint[] = [];
  const stream = throttle<number>(factor, { tick, clock });
  for await (const output of ReadableStream.from(inputs).pipeThrough(stream)) {
    assert.equal(output, inputs[times.length]);
    times.push(now - origin);
    now += readCost;
  }
  assert.equal(times.length, inputs.length);
  return times;
}

Deno.test("throttle passes each value on the first tick that it is due", () =>
  fc.assert(
    fc.asyncProperty(
      series,
      fc.constantFrom(1n, 2n, 4n, 6n, 12n),
      fc.bigInt(1n, 9n),
      async (inputs, quarters, tick) => {
        let now = 0n;
        const expected = inputs.map(({ time }) => {
          while (now < (time - inputs[0].time) * 4n / quarters) now += tick;
          return now;
        });
        const factor = Number(quarters) / 4;
        assert.deepEqual(await replay(inputs, factor, { tick }), expected);
      },
    ),
    { seed: 13, numRuns: 100 },
  ));

const minute = stamp(Array.from({ length: 60 }, (_, i) => BigInt(i) * SECOND));

for (const milliseconds of [10, 100]) {
  const tick = BigInt(milliseconds) * MILLISECOND;
  const troubles = {
    "exact timers": {},
    "late timers": { actual: (asked: bigint) => asked + 7n * MILLISECOND },
    "early timers": { actual: (asked: bigint) => asked / 2n + 1n },
    "a slow reader": { readCost: 333n * MILLISECOND },
  };
  for (const [name, trouble] of Object.entries(troubles)) {
    Deno.test(`drift: none with ${milliseconds} ms ticks and ${name}`, async () => {
      const times = await replay(minute, 1, {
        tick: { milliseconds },
        ...trouble,
      });
      for (const [index, time] of times.entries()) {
        const lag = time - minute[index].time;
        assert.ok(lag >= 0n && lag < tick, `value ${index} lags ${lag} ns`);
      }
    });
  }
}

Deno.test("throttle at Infinity does not wait", async () => {
  assert.deepEqual(await replay(minute, Infinity), minute.map(() => 0n));
});

Deno.test("throttle refuses a bad factor, tick or time", async () => {
  for (const factor of [0, -1, NaN]) {
    assert.throws(
      () => throttle(factor),
      new RegExp(`^RangeError: Cannot use ${factor} as a factor`),
    );
  }
  assert.throws(() => throttle(1, { tick: 0n }), /^RangeError: .*as a tick/);
  await assert.rejects(replay(stamp([5 as never]), 1), /5 as a time/);
});

Deno.test("throttle gives the error of a failing clock", async () => {
  const actual = () => assert.fail("no timer");
  await assert.rejects(replay(minute, 1, { actual }), /no timer/);
});

/** Replaces `Date` and the timers until disposed of, as test libraries do. */
class FakeTimers {
  now = 1e12;
  readonly #timers = new Map<object, [delay: number, wake: () => void]>();
  readonly #real = { Date, setTimeout, clearTimeout };

  constructor() {
    Object.assign(globalThis, {
      Date: { now: () => this.now },
      setTimeout: (wake: () => void, delay: number) => {
        const id = {};
        this.#timers.set(id, [delay, wake]);
        return id;
      },
      clearTimeout: (id: object) => this.#timers.delete(id),
    });
  }

  /** The delays of the timers that are set, once promises have settled. */
  async delays(): Promise<number[]> {
    const { setTimeout } = this.#real;
    await new Promise((resolve) => setTimeout(resolve));
    return Array.from(this.#timers.values(), ([delay]) => delay);
  }

  fire(): void {
    const [[id, [delay, wake]]] = this.#timers;
    this.#timers.delete(id);
    this.now += delay;
    wake();
  }

  [Symbol.dispose](): void {
    Object.assign(globalThis, this.#real);
  }
}

/** Reads a first value, and leaves a second one waiting for `gap`. */
async function waitingFor(gap: bigint) {
  const cancelled = Promise.withResolvers<unknown>();
  const reader = new ReadableStream<Item>({
    start: (source) => stamp([0n, gap]).forEach((item) => source.enqueue(item)),
    cancel: cancelled.resolve,
  }).pipeThrough(throttle(1)).getReader();
  await reader.read();
  return { reader, second: reader.read(), cancelled: cancelled.promise };
}

Deno.test("cancelling a throttle clears its timer and cancels the source", async () => {
  using timers = new FakeTimers();
  const { reader, second, cancelled } = await waitingFor(5n * SECOND);
  assert.deepEqual(await timers.delays(), [5_000]);
  await reader.cancel("enough");
  assert.deepEqual(await timers.delays(), []);
  assert.equal((await second).done, true);
  assert.equal(await cancelled, "enough");
});

Deno.test("a wait too long for one timer takes several", async () => {
  using timers = new FakeTimers();
  const { second } = await waitingFor(3_000_000n * SECOND);
  for (const delay of [2 ** 31 - 1, 3e9 - (2 ** 31 - 1)]) {
    assert.deepEqual(await timers.delays(), [delay]);
    timers.fire();
  }
  assert.equal((await second).value?.value, 2);
});

Deno.test("setting the date back an hour does not stall for an hour", async () => {
  using timers = new FakeTimers();
  const { second } = await waitingFor(SECOND);
  assert.deepEqual(await timers.delays(), [1_000]);
  timers.now -= 3_600_000;
  timers.fire();
  assert.deepEqual(await timers.delays(), [1_000]);
  timers.fire();
  assert.equal((await second).value?.value, 2);
});
