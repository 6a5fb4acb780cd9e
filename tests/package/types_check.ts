import { mkdirSync } from "node:fs";
import { unpacked } from "../../tools/pack.ts";
import { inCheckout, run, scratch } from "../../tools/run.ts";

/** The oldest that the manual names. Before it, `Uint8Array` is not generic. */
const TOOLS = ["typescript@5.7.2", "@types/node@22.20.8"];

Deno.test("the types compile for Node with no DOM lib, on the oldest TypeScript", async () => {
  using project = scratch({
    "main.ts": await Deno.readTextFile(
      inCheckout("tests/package/programs/consumer.ts"),
    ),
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        module: "nodenext",
        target: "es2022",
        lib: ["es2022"],
        types: ["node"],
        skipLibCheck: false,
        noEmit: true,
      },
    }),
  });
  await run("npm", ["install", "--no-audit", ...TOOLS], project.path);
  const installed = `${project.path}/node_modules/@x/bits`;
  mkdirSync(installed, { recursive: true });
  await unpacked(installed);
  await run(`${project.path}/node_modules/.bin/tsc`, [], project.path);
});
