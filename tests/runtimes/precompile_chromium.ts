// A precompiled module in headless Chromium, under a CSP with no eval.

import assert from "node:assert/strict";
import { openBrowser } from "./_devtools.ts";
import { build, checkReport } from "./precompile/_build.ts";

const POLICY = "default-src 'none'; script-src 'nonce-app'";

// With "auto", the codec that the module lacks tries to generate code. So the
// second case shows that a violation would be seen.
for (const [mode, violations] of [["never", 0], ["auto", 1]] as const) {
  Deno.test(`Chromium, precompiled, ${mode}: CSP violations: ${violations}`, async () => {
    const script = await build(`
      globalThis.outcome = new Promise((resolve) => {
        let violations = 0;
        // Violations come in order, so one made on purpose shows that all are in.
        addEventListener("securitypolicyviolation", ({ blockedURI }) => {
          if (blockedURI === "eval") violations++;
          else resolve({ report, violations });
        });
        const report = start(precompiled, "${mode}")();
        fetch("data:,").catch(() => {});
      });`);
    await using browser = await openBrowser();
    await browser.open(`<!doctype html><meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <script type="module" nonce="app">${script}</script>`);
    const outcome = await browser.evaluate("outcome");
    checkReport(outcome.report);
    assert.equal(outcome.violations, violations);
  });
}
