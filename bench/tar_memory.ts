// Pipes one large entry through examples/tar.ts, plain and gzipped, and prints the
// time and the peak memory. It needs GNU time and gzip.
//
//   deno run -A bench/tar_memory.ts [MEGABYTES]

import { headerOf } from "../tests/examples/_tar.ts";

const size = Number(Deno.args[0] ?? 2000) * 1e6;
const zeros = Math.ceil(size / 512) * 512 + 1024;
const example = `${import.meta.dirname}/../examples/tar.ts`;

for (const [name, filter] of [["plain", "cat"], ["gzipped", "gzip -1"]]) {
  const script = `(cat; head -c ${zeros} /dev/zero) | ${filter} |
    command time -f "%e %M" "$1" run "$2" - big | wc -c`;
  const child = new Deno.Command("sh", {
    args: ["-c", script, "sh", Deno.execPath(), example],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await ReadableStream.from([headerOf("big", size)]).pipeTo(child.stdin);
  const { stdout, stderr } = await child.output();
  const [count, report] = [stdout, stderr].map((bytes) =>
    new TextDecoder().decode(bytes).trim()
  );
  const figures = /^([\d.]+) (\d+)$/.exec(report);
  if (Number(count) !== size || !figures) {
    throw new Error(`${count} of ${size} bytes came out\n${report}`);
  }
  const megabytes = Math.round(Number(figures[2]) * 1.024 / 1000);
  console.log(`${name}: ${figures[1]} s, ${megabytes} MB resident`);
}
