// Times importing the whole module, bundled, and defining 100 codecs, in new processes.

import { bundle } from "../tools/bundle.ts";
import { deno, inCheckout, scratch } from "../tools/run.ts";
import { median } from "./peers/_measure.ts";

const probe = `
const start = performance.now();
const { codecs: c } = await import("./bundle.js");
c.configure({ specialise: Deno.args[0] });
const all = Array.from({ length: 100 }, (_, i) => c.struct({
  ["id" + i]: c.uint32, urgent: c.bool, channel: c.uint(15), value: c.float32,
  name: c.string(c.uint8), samples: c.arrayOfN(c.uint16L, c.int32L),
}));
all[0].decode(new Uint8Array(13));
console.log(performance.now() - start);
`;

using folder = scratch({
  "bundle.js": await bundle(inCheckout("mod.ts"), "--minify"),
  "probe.js": probe,
});
for (const mode of ["auto", "eager"]) {
  const args = [
    "run",
    "-R",
    "--no-config",
    "--no-code-cache",
    "probe.js",
    mode,
  ];
  const times: number[] = [];
  while (times.length < 11) {
    times.push(Number((await deno(args, folder.path)).stdout));
  }
  console.log(`specialise: "${mode}": ${median(times).toFixed(1)} ms`);
}
