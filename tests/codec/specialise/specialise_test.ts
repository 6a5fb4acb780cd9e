import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import { policy } from "../../../codec/_specialise/policy.ts";
import * as c from "../../../codec/mod.ts";
import { assertCodes, builtWith } from "../_support.ts";

/** How often `run` asks for generated code. */
function generations(
  mode: "auto" | "eager" | "never",
  run: () => void,
  refusal?: Error,
) {
  const original = Function;
  let count = 0;
  globalThis.Function = new Proxy(original, {
    construct(target, args) {
      count++;
      if (refusal) throw refusal;
      return new target(...args);
    },
  });
  try {
    builtWith(mode, run);
  } finally {
    globalThis.Function = original;
    policy.isRefused = false;
  }
  return count;
}

function use(times: number) {
  const codec = c.struct({ a: c.uint8, b: c.uint16 });
  for (let i = 0; i < times; i++) {
    assert.deepEqual(codec.decode(codec.encode({ a: 1, b: i })), {
      a: 1,
      b: i,
    });
  }
}

Deno.test("a codec is specialised once it is warm, with no opt-in", () => {
  assert.equal(generations("auto", () => use(5)), 0);
  assert.equal(generations("auto", () => use(1000)), 2);
  assert.equal(generations("eager", () => use(0)), 2);
});

Deno.test("never means that code generation is not even tried", () => {
  assert.equal(generations("never", () => use(1000)), 0);
});

Deno.test("a refusal is quiet, and is not repeated", () => {
  assert.equal(
    generations(
      "auto",
      () => [1000, 1000].forEach(use),
      new EvalError("refused"),
    ),
    1,
  );
});

Deno.test("a codec built for each value does not pay for code generation", () => {
  const codec = c.uint16.flatMap((count) =>
    c.arrayOfN(count, c.struct({ a: c.uint8 }))
  );
  const input = new Uint8Array(1002);
  input.set([0x03, 0xe8]);
  for (const mode of ["auto", "eager"] as const) {
    const run = () => {
      for (let i = 0; i < 20; i++) {
        assert.equal(codec.decode(input).length, 1000);
      }
    };
    assert.equal(generations(mode, run), 0);
  }
});

Deno.test("a format too large to inline whole still works", () => {
  builtWith("eager", () => {
    const names = Array.from({ length: 700 }, (_, i) => `f${i}`);
    const wide = c.struct({ n: c.uint8 }).append(({ n }) => ({
      ...Object.fromEntries(names.map((name) => [name, c.uint16])),
      last: c.struct({ text: c.string(n) }),
    }));
    const value = {
      n: 1,
      ...Object.fromEntries(names.map((name) => [name, 1])),
      last: { text: "a" },
    };
    assertCodes(wide, value, `01 ${"0001".repeat(700)} 61`);

    // Inlining every copy would take 2^30 nodes.
    let shared: c.AnyCodec = c.uint8;
    for (let i = 0; i < 30; i++) shared = c.tuple(shared, shared);
    assert.throws(() => shared.decode(hex`01`), {
      kind: "insufficient-bits",
      bitOffset: 8,
    });
  });
});
