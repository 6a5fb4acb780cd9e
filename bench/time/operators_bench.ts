import type { Scan } from "../../stream/scan.ts";
import * as time from "../../time/mod.ts";

type Packet = time.TimeStamped<number>;

/** A packet a millisecond, each up to `jitter` milliseconds late. */
function packets(jitter: number): Packet[] {
  return Array.from({ length: 20_000 }, (_, i) => ({
    time: BigInt(i - i * 7919 % (jitter + 1)) * 1_000_000n,
    value: i % 1500,
  }));
}

const ordered = packets(0);
const shuffled = packets(400);
const reorder = time.reorderLocally<number>({ milliseconds: 500 });
const rate = time.perSecondRate((size: number) => size);

const cases: [string, Scan<Packet, Packet>, Packet[]][] = [
  ["perSecondRate", rate, ordered],
  ["increasing", time.increasing(), shuffled],
  ["reorderLocally, in order", reorder, ordered],
  ["reorderLocally, shuffled", reorder, shuffled],
  ["reorderLocally, then perSecondRate", reorder.andThen(rate), shuffled],
];
for (const [name, scan, inputs] of cases) {
  Deno.bench(name, { group: "time: 20,000 values" }, () => {
    Array.from(scan.run(inputs));
  });
}
