// Programs from npm. They are not in package.json, since npm would then fetch
// them all for everyone who installs the library from git.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { inCheckout, run } from "./run.ts";

const packages = {
  bun: "bun@1.5.0",
  esbuild: "esbuild@0.28.2",
  miniflare: "miniflare@4.20260730.0",
  node: "node@20.20.2",
  tsc: "typescript@7.0.2",
  workerd: "workerd@1.20261211.1",
};

/** The folder of a package, which is installed on first use. */
export async function installed(name: keyof typeof packages): Promise<string> {
  const specifier = packages[name];
  const prefix = inCheckout(`node_modules/.cache/${specifier}`);
  const folder = `${prefix}/node_modules/${specifier.split("@")[0]}`;
  if (!existsSync(folder)) {
    await run("npm", [
      "install",
      `--prefix=${prefix}`,
      "--no-audit",
      specifier,
    ]);
  }
  return folder;
}

/** The path of a program, which is installed on first use. */
export async function program(name: keyof typeof packages): Promise<string> {
  return `${dirname(await installed(name))}/.bin/${name}`;
}
