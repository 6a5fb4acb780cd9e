// V8 keeps every distinct source, so memory is flat only if compiling stops.

import assert from "node:assert/strict";
import { deno, inCheckout, scratch } from "../../../tools/run.ts";

/** Builds and warms a codec for each request, and counts the source compiled in each half. */
const SERVER = `
import * as c from ${JSON.stringify(inCheckout("codec/mod.ts"))};

const [specialise, sources] = Deno.args;
c.configure({ specialise });
let compiled = 0;
globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    compiled += args.at(-1).length;
    return new target(...args);
  },
});

// Long names use up the allowances in few requests.
const name = "n".repeat(5000);
const halves = [0, 1].map((half) => {
  compiled = 0;
  for (let request = 0; request < 300; request++) {
    const key = sources === "same" ? name : name + half + "-" + request;
    c.array(c.struct({ [key]: c.uint8 })).decode(new Uint8Array(250));
  }
  return compiled;
});
console.log(JSON.stringify(halves));
`;

for (const mode of ["auto", "eager"]) {
  for (const sources of ["same", "distinct"]) {
    Deno.test(`${mode}: compiling stops for ${sources} codecs built per request`, async () => {
      using folder = scratch({ "server.js": SERVER });
      const args = ["run", "--no-config", "server.js", mode, sources];
      const [first, second] = JSON.parse(
        (await deno(args, folder.path)).stdout,
      );
      assert.ok(first > 0);
      assert.equal(second, 0);
    });
  }
}
