// The manual, examples and tests of the last release, on today's library. It
// takes a minute, so its name keeps it out of `test:package`.

import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { extractRelease, lacksRelease } from "../../tools/release.ts";
import { deno, inCheckout, scratch } from "../../tools/run.ts";

const library = config.publish.include.filter((path) => /\/$|\.ts$/.test(path));
const entries = Object.values(config.exports).map((path) => join(path));

/** Inner files from which the release's tests take nothing that an entry point cannot give. */
const REDIRECTS = {
  "stream/scan.ts": "stream/mod.ts",
  "codec/_either.ts": "codec/mod.ts",
  "codec/_specialise/policy.ts": "tests/policy.ts",
};

/** The tests switch paths through this, in place of the library's own state. */
const POLICY = `
  import { configure } from "../codec/mod.ts";
  type Mode = "auto" | "eager" | "never";
  let mode: Mode = "auto";
  export const policy = {
    isRefused: false, // Deno never refuses.
    get mode() { return mode; },
    set mode(next: Mode) { configure({ specialise: mode = next }); },
  };`;

/** It looks at the generator's state, beyond what `POLICY` has. */
const INNER_TEST = "tests/codec/specialise_test.ts";

/** Lays the release's files beside today's library, and gives its TypeScript files. */
async function layOut(root: string): Promise<string[]> {
  mkdirSync(root);
  await extractRelease(root, [
    "README.md",
    "deno.json",
    "docs",
    "examples",
    "tests",
  ]);
  const files = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts")).sort();
  for (const file of files) {
    let text = Deno.readTextFileSync(join(root, file));
    for (const [from, to] of Object.entries(REDIRECTS)) {
      text = text.replace(`../${from}"`, `../${to}"`);
    }
    Deno.writeTextFileSync(join(root, file), text);
  }
  Deno.writeTextFileSync(join(root, "tests/policy.ts"), POLICY);
  for (const mode of ["eager", "never"]) {
    Deno.writeTextFileSync(
      join(root, `tests/${mode}.ts`),
      `import { policy } from "./policy.ts"; policy.mode = "${mode}";`,
    );
  }
  for (const path of library) {
    cpSync(inCheckout(path), join(root, path), { recursive: true });
  }
  const samples = inCheckout("../shared");
  if (existsSync(samples)) symlinkSync(samples, join(root, "../shared"));
  return files;
}

/** Whether `file` reaches the library only through its entry points. */
function isPublic(
  root: string,
  file: string,
  seen = new Set<string>(),
): boolean {
  if (entries.includes(file) || seen.has(file)) return true;
  if (file === INNER_TEST || !/^(tests|examples)\//.test(file)) return false;
  seen.add(file);
  const imports = Deno.readTextFileSync(join(root, file)).matchAll(
    /from "(\.[^"]+\.ts)"/g,
  );
  return [...imports].every(([, path]) =>
    isPublic(root, join(dirname(file), path), seen)
  );
}

Deno.test("the release", { ignore: lacksRelease }, async (t) => {
  using folder = scratch();
  const root = join(folder.path, "project");
  const files = await layOut(root);
  const examples = files.filter((file) => file.startsWith("examples/"));
  const all = files.filter((file) => file.endsWith("_test.ts"));
  const tests = all.filter((file) => isPublic(root, file));
  const step = (name: string, args: string[]) =>
    t.step(name, async () => void await deno(args, root));

  for (const file of all.filter((file) => !tests.includes(file))) {
    await t.step({ name: `${file} uses the insides`, ignore: true, fn() {} });
  }
  await step("its examples and tests type-check", [
    "check",
    ...examples,
    ...tests,
  ]);
  await step("its manual runs", [
    "test",
    "--doc",
    "--parallel",
    "README.md",
    "docs/",
  ]);
  for (const mode of ["eager", "never"]) {
    await step(`${tests.length} of its test files pass, specialising ${mode}`, [
      "test",
      "--no-check",
      "-RW",
      "--allow-run",
      "--parallel",
      `--preload=./tests/${mode}.ts`,
      ...tests,
    ]);
  }
});
