import assert from "node:assert/strict";
import { publicApi, snapshotPath } from "../../tools/api.ts";
import { run, scratch } from "../../tools/run.ts";

Deno.test("the public API is the recorded one", async () => {
  using folder = scratch({ "now.txt": await publicApi() });
  await run("git", [
    "diff",
    "--no-index",
    snapshotPath,
    `${folder.path}/now.txt`,
  ]).catch(({ message }: Error) =>
    assert.fail(`${message}\nIf that is meant, run: deno task api:update`)
  );
});
