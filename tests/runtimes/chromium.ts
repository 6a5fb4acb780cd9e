// The conformance set in headless Chromium, under a CSP with no eval.

import assert from "node:assert/strict";

import { bundle } from "../../tools/bundle.ts";
import { scratch } from "../../tools/run.ts";
import { startChromium } from "./_chromium.ts";
import { checkReport } from "./_report.ts";
import type { Report } from "./conformance/mod.ts";

type PageReport = Report & { readonly violations: number };

const script = await bundle("tests/runtimes/entries/page.ts");

async function visit(mode: string): Promise<PageReport> {
  const report = Promise.withResolvers<PageReport>();
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      if (request.method === "POST") report.resolve(await request.json());
      const [type, body] = request.url.endsWith("/page.js")
        ? ["text/javascript", script]
        : ["text/html", '<script type="module" src="/page.js"></script>'];
      return new Response(body, {
        headers: {
          "content-type": `${type}; charset=utf-8`,
          "content-security-policy": "default-src 'self'",
        },
      });
    },
  );

  using profile = scratch();
  const url = `http://127.0.0.1:${server.addr.port}/?${mode}`;
  const browser = await startChromium(profile.path, url);
  const timer = setTimeout(() => browser.kill(), 60_000);
  const ended = browser.output().then(({ stderr }) => {
    clearTimeout(timer);
    const log = new TextDecoder().decode(stderr);
    report.reject(new Error(`Chromium gave no report:\n${log}`));
  });
  const result = await report.promise;
  browser.kill();
  await ended;
  return result;
}

for (const [mode, violations] of [["auto", 1], ["never", 0]] as const) {
  Deno.test(`Chromium, ${mode}: CSP violations: ${violations}`, async (t) => {
    const report = await visit(mode);
    await checkReport(t, report, "closures");
    assert.equal(report.violations, violations);
  });
}
