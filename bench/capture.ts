// Times examples/capture.ts beside tcpdump on a generated capture, with their peak
// memory. It needs GNU time and tcpdump.
//
//   deno task bench:capture [MEGABYTES]

import { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { packets } from "../examples/capture/packets.ts";
import { pcap } from "../examples/formats/pcap.ts";

const examples = `${import.meta.dirname}/../examples`;
const sample = Deno.readFileSync(`${examples}/loopback.pcap`);
const frames = [...packets.decode(sample)].map(({ data }) => data);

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

/** Runs a shell pipeline that prints a count of packets. */
function timed(
  name: string,
  count: number,
  script: string,
  ...args: string[]
): void {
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
  console.log(
    `${name}: ${seconds} s, ${
      Math.round(kibibytes * 1.024 / 1000)
    } MB resident`,
  );
}

const path = Deno.makeTempFileSync({ suffix: ".pcap" });
try {
  const count = generate(path, Number(Deno.args[0] ?? 1000) * 1e6);
  console.log(
    `${count} packets, ${Math.round(Deno.statSync(path).size / 1e6)} MB`,
  );
  timed(
    "capture.ts",
    count,
    '"$1" run -R "$2" "$3" --json',
    Deno.execPath(),
    `${examples}/capture.ts`,
    path,
  );
  timed("tcpdump", count, 'tcpdump -n -q -r - < "$1" | wc -l', path);
} finally {
  Deno.removeSync(path);
}
