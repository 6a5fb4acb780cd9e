import assert from "node:assert/strict";
import { bundle } from "../../tools/bundle.ts";
import { program } from "../../tools/npm.ts";
import { run, scratch } from "../../tools/run.ts";
import { checkReport } from "./_report.ts";
import { workerd } from "./_servers.ts";
import type { Report } from "./conformance/mod.ts";
import { precompiledSource } from "./conformance/precompiled.ts";

const script = await bundle(
  "tests/runtimes/entries/cli.ts",
  "--external:node:*",
);
const programs = {
  deno: Deno.execPath(),
  node: await program("node"),
  bun: await program("bun"),
};

async function check(
  t: Deno.TestContext,
  report: Report,
  path: Report["path"],
) {
  await checkReport(t, report, path);
  // A module that is written on one runtime is looked up, by its source, on another.
  await t.step("precompile writes the same source as here", () => {
    assert.match(report.precompiled, /\(constants\) \{/);
    assert.equal(report.precompiled, precompiledSource());
  });
}

for (
  const [runtime, flags, mode, path] of [
    ["deno", [], "auto", "specialised when warm"],
    ["node", [], "auto", "specialised when warm"],
    ["node", [], "eager", "specialised"],
    ["node", [], "never", "closures"],
    ["node", ["--disallow-code-generation-from-strings"], "auto", "closures"],
    ["bun", [], "auto", "specialised when warm"],
    ["bun", [], "eager", "specialised"],
    ["bun", [], "never", "closures"],
  ] as const
) {
  Deno.test(`${[runtime, ...flags].join(" ")}, ${mode}: ${path}`, async (t) => {
    using folder = scratch({ "main.mjs": script });
    const args = [...flags, "main.mjs", mode];
    const { stdout } = await run(programs[runtime], args, folder.path);
    await check(t, JSON.parse(stdout), path);
  });
}

Deno.test("workerd", async (t) => {
  await using server = await workerd("tests/runtimes/entries/workerd.ts");
  for (
    const [name, route, path] of [
      // This comes first, to show that a refusal does not undo earlier codecs.
      ["built during a request", "request", "closures"],
      ["built at module level", "module", "specialised"],
      ["never", "never", "closures"],
    ] as const
  ) {
    await t.step(`${name}: ${path}`, async (t) => {
      const signal = AbortSignal.timeout(60_000);
      const response = await fetch(server.url + route, { signal });
      await check(t, await response.json(), path);
    });
  }
});

for (
  const [flags, path] of [
    [[], "closures"],
    [["allow_eval_during_startup"], "specialised"],
  ] as const
) {
  Deno.test(`workerd before 2025-06-01, flags [${flags}]: ${path}`, async (t) => {
    await using server = await workerd(
      "tests/runtimes/entries/workerd.ts",
      "2025-05-31",
      [...flags],
    );
    const signal = AbortSignal.timeout(60_000);
    const response = await fetch(`${server.url}module`, { signal });
    await check(t, await response.json(), path);
  });
}
