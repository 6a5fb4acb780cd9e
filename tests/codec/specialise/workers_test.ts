// What is generated where code can be generated only at start-up.

import assert from "node:assert/strict";
import { nodeOf } from "../../../codec/_internal.ts";
import { resetCompiledCount } from "../../../codec/_specialise/compile.ts";
import * as c from "../../../codec/mod.ts";
import { builtWith } from "../_support.ts";

/** Builds codecs as a Worker's module would, and says which got code for decoding. */
async function loaded(build: () => c.AnyCodec[]): Promise<boolean[]> {
  const value = "Cloudflare-Workers";
  Object.defineProperty(navigator, "userAgent", { value, configurable: true });
  try {
    resetCompiledCount();
    const nodes = builtWith(
      "auto",
      () => build().map((codec) => nodeOf(codec)),
    );
    await Promise.resolve();
    return nodes.map((node) => `${node.fastRead}`.includes("let { pos, end"));
  } finally {
    Reflect.deleteProperty(navigator, "userAgent");
  }
}

/** A step, a part, and the whole that is made of them. */
function family(name: string): c.AnyCodec[] {
  const step = c.struct({ [name]: c.uint8, size: c.uint8 });
  const part = c.struct({ [`${name}Part`]: c.uint8 });
  return [step, part, step.append(() => ({ part }))];
}

Deno.test("a small Worker gets code for every codec", async () => {
  assert.deepEqual(await loaded(() => family("small")), [true, true, true]);
});

Deno.test("a large Worker gets code once, for each whole format", async () => {
  const families = Array.from({ length: 100 }, (_, i) => `large${i}`);
  assert.deepEqual(
    await loaded(() => families.flatMap(family)),
    families.flatMap(() => [false, false, true]),
  );
});
