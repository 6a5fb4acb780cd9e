// Times examples/capture.ts beside tcpdump on a generated capture, with their peak
// memory. It needs GNU time and tcpdump. The defaults are 1,000 MB and 3 runs.
//
//   deno task bench:capture [MEGABYTES] [RUNS]

import { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { packetsAs } from "../examples/capture/records.ts";
import { pcap } from "../examples/formats/pcap.ts";

const examples = `${import.meta.dirname}/../examples`;
const sample = Deno.readFileSync(`${examples}/loopback.pcap`);
const frames = [...packetsAs(({ data }) => data).decode(sample)];

/** The sample's packets over and over, 10,000 a second. Returns how many. */
function generate(path: string, bytes: number): number {
  using file = Deno.createSync(path);
  const write = (data: Uint8Array) => {
    bytes -= data.length;
    while (data.length) data = data.subarray(file.writeSync(data));
  };
  write(ByteVector.view(sample).take(24).toUint8Array());
  const records = c.array(pcap.little.record);
  let seconds = 0;
  for (; bytes > 0; seconds++) {
    write(records.encode(Array.from({ length: 10_000 }, (_, i) => {
      const data = frames[i % frames.length];
      return { seconds, fraction: i * 100, originalLength: data.size, data };
    })));
  }
  return seconds * 10_000;
}

interface Run {
  readonly seconds: number;
  readonly megabytes: number;
}

function stop(message: string): never {
  console.error(message);
  Deno.exit(2);
}

function isInstalled(command: string): boolean {
  try {
    return new Deno.Command(command, { args: ["--version"] }).outputSync()
      .success;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

function rangeOf(values: number[], digits: number): string {
  return [Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits)
  ).join(" to ");
}

/** Runs a shell pipeline that prints a count of packets. */
function timed(
  name: string,
  count: number,
  script: string,
  ...args: string[]
): Run {
  const { stdout, stderr } = new Deno.Command("time", {
    args: ["-f", "%e %M", "sh", "-c", script, "sh", ...args],
  }).outputSync();
  const [output, report] = [stdout, stderr].map((bytes) =>
    new TextDecoder().decode(bytes).trim()
  );
  if (Number(output.match(/\d+/)) !== count) {
    throw new Error(`${name} miscounted: ${output}\n${report}`);
  }
  const [seconds, kibibytes] = report.split("\n").at(-1)!.split(" ").map(
    Number,
  );
  return { seconds, megabytes: kibibytes * 1.024 / 1000 };
}

const [megabytes = 1000, runs = 3] = Deno.args.map(Number);
if (!(megabytes > 0 && runs >= 1)) stop("usage: capture.ts [MEGABYTES] [RUNS]");
if (!isInstalled("time")) stop("Cannot measure: GNU time is not on the PATH");
if (!isInstalled("tcpdump")) stop("Cannot compare: tcpdump is not on the PATH");

const path = Deno.makeTempFileSync({ suffix: ".pcap" });
try {
  const count = generate(path, megabytes * 1e6);
  console.log(
    `${count} packets, ${
      Math.round(Deno.statSync(path).size / 1e6)
    } MB, ${runs} runs`,
  );
  // They take turns, so that a slow spell of the machine falls on both.
  const rounds = Array.from({ length: runs }, () => ({
    "capture.ts": timed(
      "capture.ts",
      count,
      '"$1" run -R "$2" "$3" --json',
      Deno.execPath(),
      `${examples}/capture.ts`,
      path,
    ),
    tcpdump: timed("tcpdump", count, 'tcpdump -n -q -r - < "$1" | wc -l', path),
  }));
  for (const name of ["capture.ts", "tcpdump"] as const) {
    const time = rangeOf(rounds.map((round) => round[name].seconds), 2);
    const memory = rangeOf(rounds.map((round) => round[name].megabytes), 0);
    console.log(`${name}: ${time} s, ${memory} MB resident`);
  }
  const ratios = rounds.map((round) =>
    round["capture.ts"].seconds / round.tcpdump.seconds
  );
  console.log(`ratio: ${rangeOf(ratios, 2)}`);
} finally {
  Deno.removeSync(path);
}
