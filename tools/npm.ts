// Programs from npm. They are not in package.json, since npm would then fetch
// them all for everyone who installs the library from git.

import { existsSync } from "node:fs";
import { inCheckout, run } from "./run.ts";

const packages = {
  bun: "bun@1.5.0",
  esbuild: "esbuild@0.28.2",
  node: "node@20.20.2",
  tsc: "typescript@7.0.2",
  workerd: "workerd@1.20261211.1",
};

/** The path of a program, which is installed on first use. */
export async function program(name: keyof typeof packages): Promise<string> {
  const prefix = inCheckout(`node_modules/.cache/${packages[name]}`);
  const path = `${prefix}/node_modules/.bin/${name}`;
  if (!existsSync(path)) {
    await run("npm", [
      "install",
      `--prefix=${prefix}`,
      "--no-audit",
      packages[name],
    ]);
  }
  return path;
}
