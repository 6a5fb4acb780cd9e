// Summarises a pcap or pcapng capture, gzipped or not, in bounded memory.
//
//   deno run -R examples/capture.ts FILE [--json] [--replay FACTOR]
//   deno run -R examples/capture.ts FILE --explain-html > page.html
//
// An explanation, unlike a summary, holds the whole capture in memory.

import { ByteVector, CodecError, time } from "@x/bits";
import {
  die,
  openInput,
  parseArguments,
  print,
  printAside,
  warn,
} from "./_cli.ts";
import {
  EXPLAIN_FLAGS,
  printExplanation,
  wantsExplanation,
} from "./_explain.ts";
import { gunzipIfNeeded } from "./capture/gunzip.ts";
import { packets } from "./capture/packets.ts";
import { Chart, formatSecond, formatSummary } from "./capture/report.ts";
import {
  perSecond,
  type Second,
  secondsOf,
  timeline,
} from "./capture/seconds.ts";
import { Summary } from "./capture/summary.ts";
import { wholeFile } from "./capture/whole_file.ts";

const USAGE = "capture.ts [FILE | -] [--json] [--replay FACTOR]\n" +
  "       capture.ts [FILE | -] --explain | --explain-html";

const { file, options } = parseArguments(
  USAGE,
  ["--json", ...EXPLAIN_FLAGS],
  ["--replay"],
);
const factor = options.has("--replay")
  ? Number(options.get("--replay"))
  : undefined;
if (factor !== undefined && !(factor > 0)) {
  die("--replay needs a number above 0, such as 2 for twice as fast", 2);
}

if (wantsExplanation(options)) {
  if (options.size > 1) die(`expected one job\nusage: ${USAGE}`, 2);
  const chunks = ReadableStream.from(gunzipIfNeeded(await openInput(file)));
  const bytes = (await ByteVector.fromStream(chunks).catch(die)).toUint8Array();
  const error = printExplanation(wholeFile, bytes, file, options);
  if (error) die(error);
  Deno.exit(0);
}

const summary = new Summary();
const chart = new Chart();
const draw = ({ time, value }: Second) =>
  chart.add({ time, value: value.bytes * 8 });

const input = gunzipIfNeeded(await openInput(file));
const traffic = timeline(summary, warn);
let failure: unknown;
try {
  if (factor === undefined) {
    for await (const seconds of secondsOf(input, traffic)) {
      seconds.forEach(draw);
    }
  } else {
    const seconds = ReadableStream.from(input)
      .pipeThrough(packets.toTransformStream())
      .pipeThrough(traffic.toTransformStream())
      .pipeThrough(time.throttle(factor))
      .pipeThrough(perSecond.toTransformStream());
    // Standard output stays valid JSON.
    const show = options.has("--json") ? printAside : print;
    for await (const second of seconds) {
      draw(second);
      show(formatSecond(second));
    }
  }
} catch (error) {
  failure = error;
}

print(
  options.has("--json")
    ? JSON.stringify(summary)
    : `${formatSummary(summary)}\n\n${chart}`.trimEnd(),
);
if (failure instanceof CodecError) {
  die(`at byte ${Math.floor(failure.bitOffset / 8)}: ${failure.message}`);
}
if (failure) die(failure);
