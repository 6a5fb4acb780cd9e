// A precompiled module in a Worker that may not generate code, even as it starts.

import assert from "node:assert/strict";
import { scratch } from "../../tools/run.ts";
import { workerd } from "./_servers.ts";
import { build, checkReport } from "./precompile/_build.ts";

const DATE_WITHOUT_EVAL = "2025-05-01";

for (const mode of ["never", "auto"]) {
  Deno.test(`workerd without eval, ${mode}: precompiled code runs`, async () => {
    using folder = scratch({
      "worker.js": await build(`
        let canEval = true;
        try { globalThis.made = new Function(""); } catch { canEval = false; }
        const run = start(precompiled, "${mode}");
        export default { fetch: () => Response.json({ canEval, report: run() }) };`),
    });
    const entry = `${folder.path}/worker.js`;
    await using server = await workerd(entry, DATE_WITHOUT_EVAL);
    const signal = AbortSignal.timeout(30_000);
    const { canEval, report } = await (await fetch(server.url, { signal }))
      .json();
    assert.equal(canEval, false);
    checkReport(report);
  });
}
