import assert from "node:assert/strict";
import { archive } from "../../examples/formats/zip.ts";
import { entryOf, storedEntry } from "../../examples/zip/create.ts";
import wrangler from "../../examples/zip/wrangler.json" with { type: "json" };
import { bundle } from "../../tools/bundle.ts";
import { installed, program } from "../../tools/npm.ts";
import { run, scratch } from "../../tools/run.ts";

// Miniflare runs workerd, and gives it a bucket.
const DRIVER = `
  const { readFileSync } = require("node:fs");
  const { Miniflare } = require(process.argv[2]);
  const server = new Miniflare({
    modules: true,
    script: readFileSync("worker.js", "utf8"),
    compatibilityDate: "${wrangler.compatibility_date}",
    r2Buckets: ["${wrangler.r2_buckets[0].binding}"],
    host: "127.0.0.1",
    cf: false,
  });
  (async () => {
    const bucket = await server.getR2Bucket("ARCHIVES");
    await bucket.put("site.zip", new Uint8Array(readFileSync("site.zip")));
    await bucket.put("bad.zip", "no archive");
    const replies = [];
    for (const path of process.argv.slice(3)) {
      const reply = await server.dispatchFetch("http://localhost" + path);
      const text = await reply.text();
      replies.push([reply.status, text.length, text.slice(0, 24)]);
    }
    console.log(JSON.stringify(replies));
  })().finally(() => server.dispose());`;

Deno.test("examples/zip_worker.ts serves files from a bucket in workerd", async () => {
  const [date, utf8] = [new Date(), new TextEncoder()];
  const entries = [
    storedEntry("large.txt", utf8.encode("0123456789".repeat(300_000)), date),
    await entryOf("css/é.css", utf8.encode("a{}".repeat(99)), date),
    { ...storedEntry("secret", new Uint8Array(12), date), flags: 1 },
  ];
  using folder = scratch({
    "driver.cjs": DRIVER,
    "worker.js": await bundle("examples/zip_worker.ts"),
  });
  Deno.writeFileSync(
    `${folder.path}/site.zip`,
    archive.encode({ entries, comment: "" }),
  );
  const paths = [
    "site.zip/css/%C3%A9.css",
    "site.zip/large.txt",
    "site.zip/secret",
    "site.zip/none",
    "none.zip/a",
    "bad.zip/a",
  ];
  const args = [
    "driver.cjs",
    await installed("miniflare"),
    ...paths.map((path) => `/${path}`),
  ];
  const { stdout } = await run(await program("node"), args, folder.path);
  const [css, large, ...refusals] = JSON.parse(stdout);
  assert.deepEqual(css, [200, 297, "a{}".repeat(8)]);
  assert.deepEqual(large, [200, 3_000_000, "012345678901234567890123"]);
  assert.deepEqual(refusals.map(([status]: number[]) => status), [
    501,
    404,
    404,
    422,
  ]);
});
