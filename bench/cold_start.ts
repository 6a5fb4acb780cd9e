// Times importing the whole module, bundled, and defining 100 codecs, in new processes.

import { median } from "./peers/_measure.ts";

function run(command: string, ...args: string[]): string {
  const { success, stdout } = new Deno.Command(command, {
    args,
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`${command} failed`);
  return new TextDecoder().decode(stdout);
}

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

const folder = Deno.makeTempDirSync();
try {
  const entry = `${import.meta.dirname}/../mod.ts`;
  run(
    "npx",
    "-y",
    "esbuild@0.28.2",
    entry,
    "--bundle",
    "--minify",
    "--format=esm",
    "--log-level=error",
    `--outfile=${folder}/bundle.js`,
  );
  Deno.writeTextFileSync(`${folder}/probe.js`, probe);
  for (const mode of ["auto", "eager"]) {
    const times = Array.from(
      { length: 11 },
      () =>
        Number(
          run(
            Deno.execPath(),
            "run",
            "-R",
            "--no-config",
            "--no-code-cache",
            `${folder}/probe.js`,
            mode,
          ),
        ),
    );
    console.log(`specialise: "${mode}": ${median(times).toFixed(1)} ms`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
