import assert from "node:assert/strict";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { pack } from "../../tools/pack.ts";
import { deno, run, scratch } from "../../tools/run.ts";

const entries = Object.values(config.exports);
const checkout = new URL("../../", import.meta.url).href;

/** The files that the entry points import, however indirectly. */
async function libraryFiles(): Promise<string[]> {
  const { stdout } = await deno(["info", "--json", config.exports["."]]);
  const { modules }: { modules: { specifier: string }[] } = JSON.parse(stdout);
  return modules.map(({ specifier }) => specifier.replace(checkout, ""));
}

Deno.test("JSR gets the library, with no slow types, and the README and licence", async () => {
  const { stderr } = await deno(["publish", "--dry-run", "--allow-dirty"]);
  const published = Array.from(
    stderr.matchAll(/^ +(file:\S+) \(/gm),
    ([, url]) => url.replace(checkout, ""),
  );
  assert.deepEqual(
    published.sort(),
    [...await libraryFiles(), "deno.json", "LICENSE", "README.md"].sort(),
  );
});

Deno.test("the tarball holds the same", async () => {
  using folder = scratch();
  const { stdout } = await run("tar", ["-tzf", await pack(folder.path)]);
  const sources = stdout.trim().split("\n").map((name) =>
    name.replace("package/", "").replace(/\.(js|d\.ts)$/, ".ts")
  );
  assert.deepEqual(
    [...new Set(sources)].sort(),
    [...await libraryFiles(), "package.json", "LICENSE", "README.md"].sort(),
  );
});

Deno.test("every export is documented, and names no private type", async () => {
  await deno(["doc", "--lint", ...entries]);
});

Deno.test("package.json agrees with deno.json", () => {
  const built = Object.entries(config.exports).map(([subpath, file]) => [
    subpath,
    file.replace(/^\.(.*)\.ts$/, "./dist$1.js"),
  ]);
  assert.deepEqual(manifest.exports, Object.fromEntries(built));
  for (const key of ["name", "version", "license"] as const) {
    assert.equal(manifest[key], config[key]);
  }
});
