import assert from "node:assert/strict";
import type { Report } from "./conformance/mod.ts";

/** Shows each case that ran elsewhere as a step, and checks which code ran them. */
export async function checkReport(
  t: Deno.TestContext,
  { path, results }: Report,
  expectedPath: Report["path"],
): Promise<void> {
  assert.notDeepEqual(results, {});
  for (const [name, failure] of Object.entries(results)) {
    await t.step(name, () => assert.ok(failure === null, failure!));
  }
  assert.equal(path, expectedPath);
}
