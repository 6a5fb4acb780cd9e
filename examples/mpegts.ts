// Lists the programs and PIDs of an MPEG transport stream, from a file or standard input.
//
//   deno run -R examples/mpegts.ts video.ts
//
// Packets may take 188, 192 (.m2ts), 204 or 208 bytes. Damage that it gets past is a
// warning. Input that does not end with a packet is an error.

import { die, openInput, parseArguments, print, warn } from "./_cli.ts";
import type { Program } from "./mpegts/programs.ts";
import { Survey } from "./mpegts/survey.ts";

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

async function main(): Promise<void> {
  const { file, options } = parseArguments("mpegts.ts [FILE] [--json]", [
    "--json",
  ]);
  const input = await openInput(file);
  const survey = new Survey(warn);
  try {
    await survey.read(input);
  } finally {
    if (options.has("--json")) print(toJson(survey));
    else printSummary(survey);
  }
}

if (import.meta.main) await main().catch(die);
