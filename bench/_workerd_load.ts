// Times a Worker's start from outside, since its own timers stand still.

import { precompile } from "@x/bits/codec";
import { bundle } from "../tools/bundle.ts";
import { program } from "../tools/npm.ts";
import { inCheckout, run, scratch } from "../tools/run.ts";
import { defineCodecs } from "./_hundred_codecs.ts";

export const LOAD_WORK = "Load 100 codecs in workerd";
export const LOAD_AIM_MS = 30;

const STARTS = 10;

const configOf = (script: string) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [(name = "main", worker = (
    modules = [(name = "worker.js", esModule = embed "${script}")],
    compatibilityDate = "2025-06-01",
  ))]);`;

/**
 * For each round, the milliseconds that the library and 100 codecs, with their
 * generated or precompiled code, add to the start of an empty Worker.
 */
export async function workerdLoads(
  rounds: number,
  isPrecompiled = false,
): Promise<number[]> {
  const definitions = JSON.stringify(inCheckout("bench/_hundred_codecs.ts"));
  const setUp = `
    import { configure } from "@x/bits/codec";
    import precompiled from "./precompiled.js";
    configure({ specialise: "never", precompiled });`;
  using source = scratch({
    "precompiled.js": precompile(isPrecompiled ? defineCodecs(100) : []),
    "entry.ts": `
      import { defineCodecs } from ${definitions};
      ${isPrecompiled ? setUp : ""}
      const codecs = defineCodecs(100);
      export default { test() { codecs[0].decode(new Uint8Array(13)); } };`,
  });
  using folder = scratch({
    "full.js": await bundle(`${source.path}/entry.ts`, "--minify"),
    "full.capnp": configOf("full.js"),
    "empty.js": "export default { test() {} };",
    "empty.capnp": configOf("empty.js"),
  });
  const workerd = await program("workerd");

  async function start(config: string): Promise<number> {
    const before = performance.now();
    await run(workerd, ["test", config], folder.path);
    return performance.now() - before;
  }

  const times: number[] = [];
  while (times.length < rounds) {
    let [full, empty] = [Infinity, Infinity];
    for (let i = 0; i < STARTS; i++) {
      full = Math.min(full, await start("full.capnp"));
      empty = Math.min(empty, await start("empty.capnp"));
    }
    times.push(full - empty);
  }
  return times;
}
