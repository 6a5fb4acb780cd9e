// Times loading the library, bundled, and defining 100 codecs, in new processes.

import { bundle } from "../tools/bundle.ts";
import { deno, inCheckout, scratch } from "../tools/run.ts";
import { workerdLoads } from "./_workerd_load.ts";
import { median } from "./peers/_measure.ts";

const probe = `
const start = performance.now();
const { configure, defineCodecs } = await import("./bundle.js");
configure({ specialise: Deno.args[0] });
defineCodecs(100)[0].decode(new Uint8Array(13));
console.log(performance.now() - start);
`;

using source = scratch({
  "entry.ts": `
    export * from "@x/bits/codec";
    export * from ${JSON.stringify(inCheckout("bench/_hundred_codecs.ts"))};`,
});
using folder = scratch({
  "bundle.js": await bundle(`${source.path}/entry.ts`, "--minify"),
  "probe.js": probe,
});
for (const mode of ["auto", "eager"]) {
  const args = ["run", "-R", "--no-config", "--no-code-cache", "probe.js"];
  const times: number[] = [];
  while (times.length < 11) {
    times.push(Number((await deno([...args, mode], folder.path)).stdout));
  }
  console.log(`Deno, specialise: "${mode}": ${median(times).toFixed(1)} ms`);
}
console.log(`workerd: ${median(await workerdLoads(3)).toFixed(1)} ms`);
