import assert from "node:assert/strict";
import { precompile } from "@x/bits/codec";
import { bundle } from "../../../tools/bundle.ts";
import { inCheckout, scratch } from "../../../tools/run.ts";
import type { Report } from "./app.ts";
import { message } from "./formats.ts";

/** `main`, which is given `start` and `precompiled`, bundled and minified. */
export async function build(main: string): Promise<string> {
  const app = JSON.stringify(inCheckout("tests/runtimes/precompile/app.ts"));
  using folder = scratch({
    "precompiled.js": precompile([message]),
    "main.js": `
      import { start } from ${app};
      import precompiled from "./precompiled.js";
      ${main}`,
  });
  return await bundle(`${folder.path}/main.js`, "--minify");
}

export function checkReport(report: Report): void {
  assert.deepEqual(report, {
    decoded: {
      signals: { gear: 3, rpm: 0xabc },
      tenths: 0.5,
      name: "hi",
      tree: { id: 1, children: [{ id: 128, children: [] }] },
    },
    encoded: "c3ab050268690101800100",
    streamed: 1000,
    error: "tree.children.0.children",
    unlisted: { x: -1 },
    // The message and the tree, each both ways, and the stream's loop.
    functionsRun: 5,
    misses: [{ codec: "struct(x: int16)", direction: "decode" }],
  });
}
