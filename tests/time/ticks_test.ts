import assert from "node:assert/strict";
import { Scan } from "../../stream/mod.ts";
import * as time from "../../time/mod.ts";
import { ManualClock, settle } from "../runtimes/conformance/stream_helpers.ts";
import { timeCases } from "../runtimes/conformance/time.ts";
import { format, SECOND, stamp } from "./_series.ts";

const { at, tick } = time.TimeStamped;
const YEAR = 365n * 86_400n * SECOND;

for (const [name, test] of Object.entries(timeCases)) Deno.test(name, test);

Deno.test("interpolateTicks makes the ticks of a year only as they are read", async () => {
  let made = 0;
  const scan = time.interpolateTicks(SECOND).map((item) => (made++, item));
  const reader = ReadableStream.from(stamp([0n, YEAR]))
    .pipeThrough(scan.toTransformStream()).getReader();
  await reader.read();
  assert.deepEqual((await reader.read()).value, tick(SECOND));
  await settle();
  assert.ok(made <= 1 + 256, `${made} outputs`);
  await reader.cancel();
});

Deno.test("a period must be positive, and a time a bigint", () => {
  for (const make of [time.interpolateTicks, time.heartbeat]) {
    assert.throws(() => make(0n), /^RangeError: .*0 ns as a period/);
  }
  const number = 5 as never;
  assert.throws(() => time.heartbeat(1n, { start: number }), /5 as a time/);
  assert.throws(
    () => [...time.interpolateTicks(1n).run(stamp([number]))],
    /5 as a time/,
  );
});

Deno.test("preserveTicks keeps the flush of its scan", () => {
  const count = time.preserveTicks(time.rate(10n, (_: string) => 1));
  assert.deepEqual([...count.run([at(0n, "a"), tick(1n), at(2n, "b")])], [
    tick(1n),
    at(10n, 2),
  ]);
});

Deno.test("choice flushes the right scan even if the left one fails to", () => {
  const flushing = (flush: () => string[]) =>
    new Scan<unknown, string>(() => ({ step: () => [], flush }));
  const outputs = time.choice(
    flushing(() => assert.fail("left")),
    flushing(() => ["right"]),
  ).run([]);
  assert.equal(outputs.next().value, "right");
  assert.throws(() => outputs.next(), /left/);
});

/** A heartbeat of period 10, and a reader that logs as fast as it can. */
function beating(options: time.HeartbeatOptions = {}) {
  const clock = new ManualClock();
  const { readable, writable } = time.heartbeat(10n, { clock, ...options });
  const writer = writable.getWriter();
  const log: string[] = [];
  const logged = readable.pipeTo(
    new WritableStream({ write: (item) => void log.push(format(item)) }),
  );
  return {
    write: (when: bigint) => writer.write(at(when, "value")),
    async wait(...steps: bigint[]): Promise<void> {
      for (const step of steps) await clock.advance(step);
    },
    async end(): Promise<string> {
      await Promise.all([writer.close(), logged]);
      return log.join(" ");
    },
  };
}

Deno.test("heartbeat ticks on the series' scale, and only while it is quiet", async () => {
  const { write, wait, end } = beating();
  await wait(50n);
  await write(-500n);
  await wait(9n);
  await write(-491n);
  await wait(9n);
  await write(-482n);
  await wait(9n, 1n, 13n, 7n, 9n);
  assert.equal(
    await end(),
    "-500:value -491:value -482:value -472:tick -462:tick -452:tick",
  );
});

Deno.test("heartbeat ticks before the first value if it has a start", async () => {
  const { wait, end } = beating({ start: 7n });
  await wait(10n, 10n);
  assert.equal(await end(), "17:tick 27:tick");
});

Deno.test("heartbeat's ticks never go back", async () => {
  const { write, wait, end } = beating();
  await write(100n);
  await write(50n);
  await wait(10n, 10n);
  await write(101n);
  await wait(10n, 10n);
  assert.equal(
    await end(),
    "100:value 50:value 110:tick 120:tick 101:value 121:tick",
  );
});

Deno.test("heartbeat follows a clock that steps, with maxJump", async () => {
  const { write, wait, end } = beating({ maxJump: 50n });
  await write(1000n);
  await wait(10n);
  await write(0n);
  await wait(10n);
  assert.equal(await end(), "1000:value 1010:tick 0:value 10:tick");
});

Deno.test("heartbeat holds no ticks and no timer for a reader that is away", async () => {
  const clock = new ManualClock();
  const { readable, writable } = time.heartbeat(SECOND, { clock, start: 0n });
  const reader = readable.getReader();
  await clock.advance(YEAR);
  assert.equal(clock.timers, 0);
  assert.deepEqual((await reader.read()).value, tick(YEAR));

  // A source that is held back is not quiet.
  writable.getWriter().write(at(YEAR + 1n, "waiting"));
  await clock.advance(YEAR);
  assert.equal((await reader.read()).value?.value, "waiting");
  await reader.cancel();
});

Deno.test("heartbeat sets one timer for a burst of values", async () => {
  let sleeps = 0;
  const clock = {
    now: () => 0n,
    sleep: () => new Promise<void>(() => sleeps++),
  };
  const inputs = stamp(Array(100).fill(0n));
  const outputs = ReadableStream.from(inputs)
    .pipeThrough(time.heartbeat(10n, { clock }));
  assert.deepEqual(await Array.fromAsync(outputs), inputs);
  assert.ok(sleeps <= 1, `${sleeps} timers`);
});

Deno.test("heartbeat gives the error of a failing clock to both ends", async () => {
  const clock = { now: () => 0n, sleep: () => Promise.reject("no timer") };
  const { readable, writable } = time.heartbeat(1n, { clock, start: 0n });
  await assert.rejects(readable.getReader().read(), /no timer/);
  await assert.rejects(writable.getWriter().closed, /no timer/);
});
