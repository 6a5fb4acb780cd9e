import { time } from "@x/bits";
import { type Cases, equal, fails } from "./assert.ts";
import {
  atOnce,
  drain,
  ManualClock,
  openSource,
  settle,
  streamOf,
} from "./stream_helpers.ts";

const { at, tick } = time.TimeStamped;

export const timeCases: Cases = {
  async "throttle waits on the runtime's timers"() {
    const ticks = [0n, 60_000_000n].map(tick);
    const start = Date.now();
    equal(await drain(streamOf(ticks).pipeThrough(time.throttle(2))), ticks);
    equal(Date.now() - start >= 30, true);
  },

  async "an abort ends a throttle's wait at once"() {
    const clock = new ManualClock();
    const { readable, writable } = time.throttle(1, { clock });
    const writer = writable.getWriter();
    const error = new Error("enough");
    const seen: time.TimeStamped<unknown>[] = [];
    const reading = fails(() => drain(readable, seen), { message: "enough" });
    await writer.write(tick(0n));
    const writing = fails(() => writer.write(tick(10n ** 12n)), {});
    while (clock.timers === 0) await settle();

    await atOnce(Promise.all([writer.abort(error), writing, reading]));
    equal([seen, clock.timers], [[tick(0n)], 0]);
  },

  async "a quiet source closes its rate window, on the runtime's timers"() {
    const period = 5_000_000n;
    const { stream, cancelled } = openSource(at(3n, 40), at(4n, 2));
    const reader = stream
      .pipeThrough(time.heartbeat<number>(period))
      .pipeThrough(
        time.rate(period, (n?: number) => n ?? 0).toTransformStream(),
      )
      .getReader();
    equal((await reader.read()).value, at(3n + period, 42));
    equal((await reader.read()).value, at(3n + 2n * period, 0));
    await reader.cancel("enough");
    equal(await cancelled, "enough");
  },

  async "heartbeat clears its timer however the stream ends"() {
    for (const ending of ["close", "abort", "cancel"] as const) {
      const clock = new ManualClock();
      const { readable, writable } = time.heartbeat(10n, { clock, start: 0n });
      const [reader, writer] = [readable.getReader(), writable.getWriter()];
      const read = reader.read().then(({ done }) => done, () => "failed");
      await settle();
      equal(clock.timers, 1);

      await atOnce(ending === "cancel" ? reader.cancel() : writer[ending]());
      equal(await read, ending === "abort" ? "failed" : true);
      equal(clock.timers, 0);
    }
  },

  "ticks fill a gap, and a step of the clock starts anew"() {
    const options = { maxJump: 100n };
    const rates = time.reorderLocally<number>(5n, options)
      .andThen(time.interpolateTicks(10n, options))
      .andThen(time.rate(10n, (n) => n ?? 0, { ...options, skipEmpty: true }));
    equal(
      [...rates.run([at(502n, 1), at(500n, 2), at(525n, 4), at(0n, 8)])],
      [at(510n, 3), at(520n, 0), at(530n, 4), at(10n, 8)],
    );
  },
};
