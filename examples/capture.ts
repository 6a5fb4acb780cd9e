// Summarises a pcap or pcapng capture, gzipped or not, in bounded memory.
//
//   deno run -R examples/capture.ts FILE [--json] [--replay FACTOR]

import { type Chunk, CodecError, Scan, time, type TimeStamped } from "@x/bits";
import { die, openInput, parseArguments } from "./_cli.ts";
import { gunzipIfNeeded } from "./capture/gunzip.ts";
import { type Packet, packets } from "./capture/packets.ts";
import { Chart, formatSecond, formatSummary } from "./capture/report.ts";
import { Summary } from "./capture/summary.ts";

const { file, options } = parseArguments(
  "capture.ts [FILE | -] [--json] [--replay FACTOR]",
  ["--json"],
  ["--replay"],
);
const factor = options.has("--replay")
  ? Number(options.get("--replay"))
  : undefined;
if (factor !== undefined && !(factor > 0)) {
  die("--replay needs a number above 0, such as 2 for twice as fast", 2);
}

const summary = new Summary();
const chart = new Chart();

const reorder = time.attemptReorderLocally<number>({ milliseconds: 100 }, {
  maxBuffered: 20_000,
  whenFull: "release",
});

// Packets are counted in file order. Only their sizes go on, so no payload is held.
const sizes = new Scan<Packet, TimeStamped<number>>(() => ({
  step(packet) {
    summary.add(packet);
    const time = summary.lastTime;
    return time === undefined
      ? []
      : [{ time, value: packet.originalLength * 8 }];
  },
})).andThen(reorder);

const bitsPerSecond = time.perSecondRate((bits: number) => bits, {
  skipEmpty: true,
});

const input = ReadableStream.from(gunzipIfNeeded(await openInput(file)));
let failure: unknown;
try {
  if (factor === undefined) {
    const batches: ReadableStream<Chunk<TimeStamped<number>>> = input
      .pipeThrough(packets.toChunkStream())
      .pipeThrough(sizes.andThen(bitsPerSecond).chunked().toTransformStream());
    for await (const seconds of batches) {
      seconds.forEach((second) => chart.add(second));
    }
  } else {
    const seconds = input
      .pipeThrough(packets.toTransformStream())
      .pipeThrough(sizes.toTransformStream())
      .pipeThrough(time.throttle(factor))
      .pipeThrough(bitsPerSecond.toTransformStream());
    // Standard output stays valid JSON.
    const print = options.has("--json") ? console.error : console.log;
    for await (const second of seconds) {
      chart.add(second);
      print(formatSecond(second));
    }
  }
} catch (error) {
  failure = error;
}

console.log(
  options.has("--json")
    ? JSON.stringify(summary)
    : `${formatSummary(summary)}\n\n${chart}`.trimEnd(),
);
if (failure instanceof CodecError) {
  die(`at byte ${Math.floor(failure.bitOffset / 8)}: ${failure.message}`);
}
if (failure) die(failure);
