// Posts the report for the mode in the query, with a count of CSP violations.

import type { Configuration } from "@x/bits/codec";
import { conformance } from "../conformance/mod.ts";

let violations = 0;
// Violations come in order, so one made on purpose shows that all are in.
const flushed = new Promise<void>((resolve) => {
  addEventListener("securitypolicyviolation", (event) => {
    if (Reflect.get(event, "blockedURI") === "eval") violations++;
    else resolve();
  });
});

const mode = location.search.slice(1) as Configuration["specialise"];
const report = await conformance(mode)();
fetch("data:,").catch(() => {});
await flushed;
await fetch("/", {
  method: "POST",
  body: JSON.stringify({ ...report, violations }),
});
