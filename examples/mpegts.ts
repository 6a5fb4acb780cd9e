// Lists the programs and PIDs of an MPEG transport stream, from a file or standard input.
//
//   deno run -R examples/mpegts.ts video.ts
//   deno run -R examples/mpegts.ts video.ts --explain-html > page.html
//
// Packets may take 188, 192 (.m2ts), 204 or 208 bytes. Damage that it gets past is a
// warning. Input that does not end with a packet is an error. An explanation holds
// the whole input in memory, and stops at the first damage.

import { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { die, openInput, parseArguments, print, warn } from "./_cli.ts";
import {
  EXPLAIN_FLAGS,
  printExplanation,
  wantsExplanation,
} from "./_explain.ts";
import { packet } from "./formats/mpegts.ts";
import { findLayout } from "./mpegts/layout.ts";
import type { Program } from "./mpegts/programs.ts";
import { Survey } from "./mpegts/survey.ts";

const USAGE = "mpegts.ts [FILE] [--json | --explain | --explain-html]";

/** A packet of this size comes after its time of arrival. */
const M2TS_BYTES = 192;

const STREAM_TYPES: Partial<Record<number, string>> = {
  0x01: "MPEG-1 video",
  0x02: "MPEG-2 video",
  0x03: "MPEG-1 audio",
  0x04: "MPEG-2 audio",
  0x05: "private sections",
  0x06: "private data",
  0x0f: "AAC audio",
  0x11: "AAC audio in LATM",
  0x15: "metadata",
  0x1b: "H.264 video",
  0x24: "H.265 video",
  0x81: "AC-3 audio",
  0x86: "SCTE-35 cues",
};

function toJson(survey: Survey): string {
  const counts = survey.pids().map(([pid, { packets }]) => [pid, packets]);
  return JSON.stringify({
    packets: survey.packets,
    pids: Object.fromEntries(counts),
  });
}

function printProgram({ number, pmtPid, map }: Program): void {
  const clock = map ? `PCR on PID ${map.pcrPid}` : "not seen";
  print(`\nProgram ${number}: PMT on PID ${pmtPid}, ${clock}`);
  for (const { pid, type } of map?.streams ?? []) {
    const code = type.toString(16).padStart(2, "0");
    print(`  PID ${pid}: ${STREAM_TYPES[type] ?? "unknown"} (0x${code})`);
  }
}

function printRow(...cells: (string | number)[]): void {
  print(cells.map((cell) => `${cell}`.padStart(9)).join(""));
}

function printSummary(survey: Survey): void {
  print(
    `${survey.packets} packets, ${survey.skippedBytes} bytes skipped`,
  );
  if (!survey.packets) return;
  survey.programs.list().forEach(printProgram);
  print("");
  printRow("PID", "packets", "PCRs", "gaps");
  for (const [pid, { packets, pcrs, gaps }] of survey.pids()) {
    printRow(pid, packets, pcrs, gaps);
  }
}

async function allPackets(bytes: Uint8Array): Promise<c.Decoder<unknown>> {
  const { layout } = await findLayout(ReadableStream.from([bytes]));
  const prefix = c.ignore(layout.bytes === M2TS_BYTES ? 32 : 0);
  return c.array(c.fixedSizeBytes(layout.bytes, prefix.dropLeft(packet)));
}

async function main(): Promise<void> {
  const { file, options } = parseArguments(USAGE, ["--json", ...EXPLAIN_FLAGS]);
  if (options.size > 1) die(`expected one job\nusage: ${USAGE}`, 2);
  const input = await openInput(file);
  if (wantsExplanation(options)) {
    const bytes = (await ByteVector.fromStream(input)).toUint8Array();
    const error = printExplanation(
      await allPackets(bytes),
      bytes,
      file,
      options,
    );
    if (error) die(error);
    return;
  }

  const survey = new Survey(warn);
  try {
    await survey.read(input);
  } finally {
    if (options.has("--json")) print(toJson(survey));
    else printSummary(survey);
  }
}

if (import.meta.main) await main().catch(die);
