import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertDump } from "./_support.ts";

const message = c.struct({
  sync: c.constant(0x47),
  urgent: c.bool,
  channel: c.uint(15),
  body: c.union("type", c.uint8, {
    list: [1, c.struct({ items: c.arrayOfN(c.uint8, c.string(1)) })],
  }),
});

Deno.test("explain gives each field's path, range and value", () => {
  const { root, error } = c.explain(message, hex`47 8007 01 02 6162`);
  assert.equal(error, undefined);
  assert.deepEqual(root.value, message.decode(hex`47 8007 01 02 6162`));
  const { path, bitOffset, bitLength, value } =
    root.children[3].children[1].children[1];
  assert.deepEqual({ path, bitOffset, bitLength, value }, {
    path: ["body", "items", 1],
    bitOffset: 48,
    bitLength: 8,
    value: "b",
  });
});

Deno.test("explain prints everything up to a failure, and marks the place", () => {
  assertDump(
    c.explain(message, hex`47 8007 01 02 61ff00`),
    "00000000  47  sync",
    "00000001  1.......  urgent: true",
    "00000001.1 .0000000 00000111  channel: 7",
    "00000003  body",
    '00000003  01  type: "list"',
    "00000004  02  items",
    '00000005  61  [0]: "a"',
    "00000006  [1]",
    "00000006  ff 00",
    "  ^^ Cannot decode utf-8: bad sequence from byte 0xff at index 0 (invalid-value at body.items[1], bit 48)",
  );
});

Deno.test("explain leaves out false starts, folds long arrays and knows bit order", () => {
  const codec = c.choice(
    c.struct({ wrong: c.uint8, marker: c.constant(0) }),
    c.struct({
      low: c.lsbFirst(c.struct({ a: c.uint(3) })),
      items: c.array(c.uint8),
    }),
  );
  assertDump(
    c.explain(codec, hex`05 01 02 03`).toString({ maxElements: 1 }),
    "00000000  low",
    "00000000  .....101  a: 5",
    "00000000.3 00000...",
    "00000001  items",
    "00000001  01  [0]: 1",
    "00000002  02 03  … 2 more",
  );
});

Deno.test("explain shows the alternative that the error names", () => {
  const codec = c.choice(
    c.struct({ a: c.uint8, b: c.constant(0) }),
    c.struct({ z: c.constant(9) }),
  );
  const { root, error } = c.explain(codec, hex`01 01`);
  assert.deepEqual(error?.path, ["b"]);
  assert.deepEqual(root.children.map(({ path }) => path), [["a"], ["b"]]);
});

Deno.test("explain places the bits of an lsbFirst that starts inside a byte", () => {
  const codec = c.struct({
    a: c.uint(4),
    low: c.lsbFirst(c.struct({ b: c.uint(3), c: c.uint(5) })),
  });
  assert.match(
    `${c.explain(codec, hex`f0 d0`)}`,
    /\.{5}101 +b: 5\n.*00001\.{3} +c: 1/,
  );
});

Deno.test("explain escapes and cuts values, names and messages", () => {
  const text = "\x1b[2J\x9b\x7f\u202e" + "x".repeat(100_000);
  const codecs: c.Decoder<unknown>[] = [
    c.utf8,
    c.utf8.map((text) => ({ text })),
    c.utf8.map((text) => new Error(text)),
    c.utf8.map((text) => Symbol(text)),
    c.utf8.flatMap((name) => c.provide(1).withContext(name)),
    c.utf8.flatMap((name) => c.uint8.withContext(name)),
    c.utf8.map((text) => {
      throw new Error(text);
    }),
  ];
  for (const codec of codecs) {
    const dump = `${c.explain(codec, new TextEncoder().encode(text))}`;
    assert.match(dump, /\\u001b\[2J/);
    assert.doesNotMatch(dump, /(?!\n)[\p{Cc}\u202e]/u);
    assert.ok(dump.length < 2000);
  }
});

Deno.test("explain prints values that resist it", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  const cycle: unknown[] = [];
  cycle.push({ cycle });
  const mute = new class {
    toString(): string {
      throw new Error("no");
    }
  }();
  for (const value of [Object.create(null), cycle[0], mute, proxy]) {
    const explanation = c.explain(c.uint8.map(() => value), hex`07`);
    if (value === proxy) revoke();
    assert.match(`${explanation}`, /^00000000 +07 +\S/);
  }
});
