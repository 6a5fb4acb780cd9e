import assert from "node:assert/strict";
import { deno, inCheckout } from "../../tools/run.ts";

function importing(specifier: string): ReturnType<typeof deno> {
  const program = "tests/package/programs/import_effects.ts";
  return deno([
    "run",
    "-q",
    `--allow-read=${inCheckout()}`,
    program,
    specifier,
  ]);
}

Deno.test("importing changes no global, starts nothing and prints nothing", async () => {
  assert.deepEqual(await importing("@x/bits"), { stdout: "[]\n", stderr: "" });
});

Deno.test("a module that has side effects is noticed", async () => {
  const { stdout } = await importing(
    "data:text/javascript,new Function(); Uint8Array.prototype.extra = 1",
  );
  assert.deepEqual(JSON.parse(stdout), [
    "called Function",
    "changed Uint8Array.prototype.extra",
  ]);
});
