import { assertEquals } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import { throttle, TimeStamped } from "@x/bits/time";

function replay(factor: number, ...seconds: bigint[]) {
  const ticks = seconds.map((s) => TimeStamped.tick(s * 1_000_000_000n));
  return ReadableStream.from(ticks).pipeThrough(throttle(factor));
}

Deno.test("throttle keeps the pace under FakeTime", async () => {
  using time = new FakeTime(0);
  const arrivals = Array.fromAsync(
    replay(2, 10n, 12n, 3610n),
    () => Date.now(),
  );
  while (await time.nextAsync());
  assertEquals(await arrivals, [0, 1000, 1_800_000]);
});

Deno.test("cancelling throttle clears its timer", async () => {
  using time = new FakeTime(0);
  const reader = replay(1, 0n, 60n).getReader();
  await reader.read();
  const pending = reader.read();
  await time.runMicrotasks();
  await reader.cancel();
  assertEquals((await pending).done, true);
  assertEquals(await time.nextAsync(), false);
});
