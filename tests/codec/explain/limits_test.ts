import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertDump, everyField } from "./_support.ts";

Deno.test("explain records 20,000 fields, and decodes the rest", () => {
  const explanation = c.explain(c.array(c.uint8), new Uint8Array(100_000));
  const { value, children, omitted } = explanation.root;
  assert.equal((value as number[]).length, 100_000);
  assert.deepEqual([children.length, omitted], [20_000, 80_000]);
  assert.match(`${explanation}`, /… 99984 more\n.*first 20000.*maxFields/);
});

Deno.test("maxFields is a count, or Infinity", () => {
  const run = (maxFields: number) =>
    c.explain(c.array(c.uint8), new Uint8Array(20_001), { maxFields }).root;
  assert.equal(run(Infinity).children.length, 20_001);
  assert.equal(run(0).children.length, 0);
  assert.throws(() => run(-1), RangeError);
});

Deno.test("past the limit, explain keeps the way to a failure and the fields beside it", () => {
  const codec = c.array(
    c.struct({ list: c.arrayOfN(1, c.uint8), end: c.constant(0) }),
  );
  assertDump(
    c.explain(codec, hex`0100 0200 0300 0401`, { maxFields: 4 }),
    "00000000  [0]",
    "00000000  list",
    "00000000  01  [0]: 1",
    "00000001  00  end",
    "00000002  02 00 03 00  … 2 more",
    "00000006  [3]",
    "00000006  04  list: 1 elements",
    "00000007  end",
    "  Fields after the first 4 are left out: see the maxFields option",
    "00000007  01",
    "  ^^ Cannot match the constant 0x00: found 0x01 (invalid-value at [3].end, bit 56)",
  );
});

Deno.test("a false start uses up nothing of the limit", () => {
  const codec = c.choice(
    c.struct({ many: c.arrayOfN(50, c.uint8), marker: c.constant(1) }),
    c.struct({ few: c.arrayOfN(3, c.uint8), rest: c.bytes() }),
  );
  const explanation = c.explain(codec, new Uint8Array(60), { maxFields: 5 });
  assert.equal(everyField(explanation.root).length, 6);
  assert.doesNotMatch(`${explanation}`, /left out|many/);
});

Deno.test("the limit holds for a tree with no array", () => {
  const tree = (depth: number): c.AnyCodec => {
    if (depth === 0) return c.uint8;
    const half = tree(depth - 1);
    return c.struct({ left: half, right: half });
  };
  const { root } = c.explain(tree(12), new Uint8Array(4096), {
    maxFields: 100,
  });
  assert.ok(root.ok);
  assert.ok(everyField(root).length < 130);
});

Deno.test("deep paths are whole, and their lines stay short", () => {
  type Chain = { bit: boolean; next: Chain };
  const chain: c.Codec<Chain> = c.lazily(() =>
    c.struct({ bit: c.bool, next: chain })
  );
  const explanation = c.explain(chain, new Uint8Array(25));
  const deepest = everyField(explanation.root).at(-1)!;
  assert.deepEqual({ ...deepest }.path, explanation.error?.path);
  assert.equal(deepest.path.length, 201);
  const lines = `${explanation}`.split("\n").slice(0, -1);
  assert.ok(lines.every((line) => line.length < 120));

  const options = { maxDepth: Infinity };
  const overflow = c.explain(chain, new Uint8Array(100_000), options);
  assert.match(`${overflow}`, /the stack is full/);
  assert.match(
    c.explainHtml(chain, new Uint8Array(100_000), options),
    /the stack is full/,
  );
});
