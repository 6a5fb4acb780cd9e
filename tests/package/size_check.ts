import { ByteVector } from "@x/bits";
import assert from "node:assert/strict";
import { bundle } from "../../tools/bundle.ts";
import { deno, scratch } from "../../tools/run.ts";

/** The aim is 36 kB, which is not met. This bound keeps the size from growing. */
const MAX_GZIPPED = 43_000;

const parts = {
  "vectors": /^bits\//,
  "Chunk and Chain": /^(chunk|chain)\//,
  "codec": /^codec\//,
  "stream": /^stream\//,
};

/** Files of features that the small program does not use. */
const UNUSED = [
  /^time\//,
  /^codec\/(explain|integrity|offsets|sealed|text)\//,
  /^codec\/choice\/(discriminated|union|mapped_enum|lazily)/,
  /^codec\/framing\/(delimited|lsb_first|filtered)/,
  /^codec\/numbers\/(floats|packed_decimal|varints)/,
  /^stream\/(binary_reader|_reading|scan|stream_encoder)/,
  /precompile\.ts$/,
];

const kB = (bytes: number) => `${(bytes / 1000).toFixed(1).padStart(5)} kB`;

Deno.test("the bundle of a small program stays within its bound, with no unused feature", async () => {
  using folder = scratch();
  const [script, meta] = [`${folder.path}/out.js`, `${folder.path}/meta.json`];
  await bundle(
    "tests/package/programs/small.ts",
    "--minify",
    `--outfile=${script}`,
    `--metafile=${meta}`,
  );
  const minified = ByteVector.view(await Deno.readFile(script));
  const gzipped = await minified.deflate({ format: "gzip" });

  const [{ inputs }] = Object.values<
    { inputs: Record<string, { bytesInOutput: number }> }
  >(JSON.parse(await Deno.readTextFile(meta)).outputs);
  for (const [name, pattern] of Object.entries(parts)) {
    const size = Object.entries(inputs).filter(([file]) => pattern.test(file))
      .reduce((sum, [, { bytesInOutput }]) => sum + bytesInOutput, 0);
    const share = Math.round(100 * size / minified.size);
    console.log(`${name.padEnd(16)}${kB(size)} minified, ${share}%`);
  }
  console.log(
    `${"total".padEnd(16)}${kB(minified.size)} minified,${
      kB(gzipped.size)
    } gzipped`,
  );

  const { stdout } = await deno(["run", script], folder.path);
  assert.deepEqual(JSON.parse(stdout), [{ kind: 1, channel: 2, value: 3 }]);
  const strays = Object.entries(inputs).filter(([file, { bytesInOutput }]) =>
    bytesInOutput && UNUSED.some((pattern) => pattern.test(file))
  );
  assert.deepEqual(strays, [], "Features that are not imported are bundled");
  assert.ok(gzipped.size <= MAX_GZIPPED, `The bound is ${kB(MAX_GZIPPED)}`);
});
