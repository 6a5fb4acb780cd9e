// Builds dist/. npm runs this when it installs the library from git.

import { mkdirSync, rmSync } from "node:fs";
import { unpacked } from "./pack.ts";
import { inCheckout } from "./run.ts";

const dist = inCheckout("dist");
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await unpacked(dist);
// The package has these at its top already.
for (const name of ["package.json", "README.md", "LICENSE"]) {
  rmSync(`${dist}/${name}`);
}
