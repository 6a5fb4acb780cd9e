import assert from "node:assert/strict";
import { BitVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

/** Compiles only if the codec's values are exactly `A`. */
function exactly<A>(codec: c.Codec<A>): c.Codec<A> {
  return codec;
}

const scalar = exactly<number | string | null>(c.match(c.uint8, [
  [c.range(0x00, 0x7f), (tag) => tag],
  [c.range(0xe0, 0xff), (tag) => tag.minus(0x100)],
  [c.range(0xa0, 0xa3), (tag) => c.string(tag.minus(0xa0))],
  [0xc0, c.provide(null)],
  [0xcd, c.uint16],
  [0xca, c.float32],
  [0xcb, c.float64],
  [0xd9, c.string(c.uint8)],
]));

Deno.test("a case uses its tag as a value or a size, and supplies it", () => {
  assertCodes(scalar, 127, "7f");
  assertCodes(scalar, -32, "e0");
  assertCodes(scalar, 128, "cd0080");
  assertCodes(scalar, null, "c0");
  assertCodes(scalar, "abc", "a3616263");
  assertCodes(scalar, "éé", "d904c3a9c3a9");
  assertUndecodable(c.array(scalar), "00 c1", {
    kind: "unknown-discriminator",
    tag: 0xc1,
    path: [1],
  });
  assertUnencodable(scalar, true, { message: /a case for true/ });
  assertUnencodable(scalar, "a".repeat(256), { message: /256/ });
});

Deno.test("a case that would round the value gives way to one that would not", () => {
  assertCodes(scalar, 0.5, "ca3f000000");
  assertCodes(scalar, -0, "ca80000000");
  assertCodes(scalar, 0.1, "cb3fb999999999999a");
  const halves = c.match(c.uint8, [
    [0, c.tuple(c.float16)],
    [1, c.tuple(c.float32)],
  ]);
  assertCodes(halves, [1.5], "003e00");
  assertCodes(halves, [4097], "0145800800");
  assert.equal(halves.encodeBits([0.1]).toHex(), "002e66");
});

Deno.test("no case takes a value that it would cut down or turn into another type", () => {
  const shapes = c.match(c.uint8, [
    [0, c.constant(0xff)],
    [1, c.struct({})],
    [2, c.struct({ a: c.uint8 })],
    [3, c.struct({ a: c.uint8, b: c.uint8 })],
    [4, c.uint16.xmap(String, Number)],
    [5, c.uint8.xmap((ms) => new Date(ms), (date) => date.getTime())],
    [6, c.arrayOfN(c.uint8, c.uint8)],
    [7, c.uint8],
    [8, c.arrayOfN(c.uint8, c.cstring)],
  ]);
  assertCodes(shapes, undefined, "00ff");
  assertCodes(shapes, {}, "01");
  assertCodes(shapes, { a: 1 }, "0201");
  assertCodes(shapes, { a: 1, b: 2 }, "030102");
  assertCodes(shapes, "9", "040009");
  assertCodes(shapes, new Date(9), "0509");
  assertCodes(shapes, [9], "060109");
  assertCodes(shapes, 9, "0709");
  assertCodes(shapes, ["a"], "08016100");
  assertUnencodable(shapes, { a: 1, b: 300 }, { path: ["b"] });
  assertUnencodable(shapes, [300], { path: [0] });
  assertUnencodable(shapes, 300, { message: /300 as uint8/ });
  assertUnencodable(shapes, { a: 1, other: 2 });
});

Deno.test("a field that names the case picks it", () => {
  const codec = c.match(c.uint8, [
    [0, c.struct({ is: c.provide("on"), at: c.struct({ x: c.uint8 }) })],
    [1, c.struct({ is: c.provide("off"), at: c.struct({ x: c.uint8 }) })],
  ]);
  assertCodes(codec, { is: "off", at: { x: 2 } }, "0102");
  assertUnencodable(codec, { is: "on", at: { x: -1 } }, { path: ["at", "x"] });
  assertUnencodable(codec, { is: "dim" }, { path: ["is"] });
  assertUnencodable(codec, null, { path: ["is"] });
});

Deno.test("a test says which values a case encodes", () => {
  const codec = c.match(c.uint8, [
    [0, c.uint8, (value) => value === 7],
    [1, c.uint8],
  ]);
  assertCodes(c.array(codec), [7, 8], "0007 0108");
  assert.equal(codec.decode(hex`0008`), 8);
});

Deno.test("a kept field picks the case, and a derived one is supplied", () => {
  const body = (kind: c.Ref<number>) => ({
    body: exactly<number | string | void>(c.match(kind, [
      [[1, 2], c.uint8],
      [3, c.uint16],
      [4, c.constant(0)],
      [c.range(8, 11), (tag) => c.string(tag.minus(8))],
    ])),
  });
  const kept = c.struct({ kind: c.uint8 }).append(({ kind }) => body(kind));
  assertCodes(kept, { kind: 2, body: 5 }, "0205");
  assertCodes(kept, { kind: 3, body: 5 }, "030005");
  assertCodes(kept, { kind: 9, body: "a" }, "0961");
  assertUnencodable(kept, { kind: 9, body: "ab" }, { path: ["body"] });
  assertUnencodable(kept, { kind: 1, body: 300 }, { path: ["body"] });
  assertUnencodable(kept, { kind: 4, body: 1 }, { path: ["body"] });
  assertUnencodable(kept, { kind: 7, body: 1 }, {
    kind: "unknown-discriminator",
  });

  const derived = c.struct({ kind: c.derived(c.uint8), id: c.uint8 })
    .append(({ kind }) => body(kind));
  assertCodes(derived, { id: 9, body: 5 }, "010905");
  assertCodes(derived, { id: 9, body: 300 }, "0309012c");
  assertCodes(derived, { id: 9, body: "ab" }, "0a096162");
});

Deno.test("a fallback takes every other tag, and supplies no case's", () => {
  const codec = exactly<string | { id: number; size: number }>(
    c.match(c.uint8, [[1, c.cstring]], {
      fallback: (tag) => c.struct({ id: tag, size: c.uint8 }),
    }),
  );
  assertCodes(codec, { id: 9, size: 2 }, "0902");
  assertUnencodable(codec, { id: 1, size: 2 }, { message: /tag 1/ });
  const blind = c.match(c.uint8, [[1, c.cstring]], { fallback: c.uint8 });
  assert.equal(exactly<string | number>(blind).decode(hex`0902`), 2);
  assertUnencodable(blind, 2);
});

Deno.test("ranges may be wide, negative or of bigints, wherever tags are listed", () => {
  const wide = c.match(c.int32, [
    [c.range(-(2 ** 31), -1), (tag) => tag],
    [[0, c.range(1000, 2 ** 31 - 1)], c.cstring],
  ]);
  assertCodes(wide, -2, "fffffffe");
  assertCodes(wide, "a", "00000000 6100");
  assert.equal(wide.decode(hex`7fffffff 00`), "");
  assertUndecodable(wide, "000003e7", { tag: 999 });

  const named = c.union("is", c.uint64, {
    low: [c.range(0n, 9n), c.struct({})],
    high: [[10n, c.range(2n ** 63n, 2n ** 64n - 1n)], c.struct({})],
  });
  assertCodes(named, { is: "low", tag: 9n }, "0000000000000009");
  assertCodes(named, { is: "high", tag: 2n ** 63n }, "8000000000000000");
  assertUnencodable(named, { is: "low", tag: 10n }, { path: ["tag"] });
  assertUnencodable(named, { is: "low", tag: 1 }, { path: ["tag"] });

  const built = c.discriminated<null>(c.uint8).singleton(c.range(4, 6), null);
  assertCodes(built, null, "04");
  assert.equal(built.decode(hex`06`), null);
  const level = c.mappedEnum(c.uint16, { off: 0, on: c.range(1, 999) });
  assertCodes(level, "on", "0001");
  assert.equal(level.decode(hex`03e7`), "on");
});

Deno.test("bad ranges and shared tags are refused when built", () => {
  assert.throws(() => c.range(2, 1), RangeError);
  assert.throws(() => c.range(0, 0.5), RangeError);
  assert.throws(() => c.match(c.uint8, []), RangeError);
  for (const other of [5, c.range(9, 2000), c.range(-2000, 0), c.range(2, 3)]) {
    assert.throws(
      () => c.match(c.int32, [[c.range(0, 9), c.uint8], [other, c.uint8]]),
      /two cases/,
    );
  }
});

Deno.test("a bad value deep in a recursion is refused without trying every way down", () => {
  type Nest = number | Nest[];
  let visits = 0;
  const isArray = (value: unknown) => (visits++, Array.isArray(value));
  const item = c.lazily(() => nest);
  const nest: c.Codec<Nest> = c.match(c.uint8, [
    [0, c.uint8],
    [1, c.arrayOfN(c.uint8, item), isArray],
    [2, c.arrayOfN(c.uint16, item), isArray],
  ]);
  let value: Nest = 300;
  for (let depth = 0; depth < 20; depth++) value = [value];
  assertUnencodable(nest, value, { path: Array(20).fill(0) });
  assert.ok(visits < 100, `${visits} visits`);
});

Deno.test("a match works inside lsbFirst, and in a stream cut anywhere", async () => {
  const small = c.match(c.uint(3), [
    [c.range(0, 3), (tag) => tag],
    [4, c.uint(5)],
  ]);
  assertCodes(c.lsbFirst(c.tuple(small, c.uint(5), small)), [2, 1, 9], "0a4c");
  const values = [1, "abc", null, 0.1, "long one"];
  const chunks = [...c.array(scalar).encode(values)].map((byte) =>
    Uint8Array.of(byte)
  );
  const stream = ReadableStream.from(chunks)
    .pipeThrough(StreamDecoder.many(scalar).toTransformStream());
  assert.deepEqual(await Array.fromAsync(stream), values);
});

Deno.test("explain shows the fields of the case, up to a failure", () => {
  const codec = c.match(c.uint8, [
    [c.range(1, 9), (tag) => c.struct({ name: c.string(tag), age: c.uint8 })],
  ]);
  assert.match(`${c.explain(codec, hex`02 6869`)}`, /name.*"hi"[^]*age/);
});

Deno.test("of any two leaves, the first that gives the value back is chosen", () => {
  const leaves: c.AnyCodec[] = [
    ...[c.uint8, c.int8, c.uint(3), c.intL(12), c.uint24L, c.int32, c.uint(53)],
    ...[c.vint, c.uvint, c.zint, c.svint, c.vlong, c.uvlong, c.int64, c.uint64],
    ...[c.float16, c.float32, c.float64L, c.bool, c.boolOf(8), c.cstring],
    ...[c.string(2), c.string(c.uint(2)), c.string(1, { encoding: "ascii" })],
    ...[c.bytes(1), c.bytes(c.uint8), c.bits(8), c.uint8Array(1)],
    ...[c.provide(null), c.provide(7), c.arrayOfN(1, c.int8)],
    c.int8.withToString("uint8"),
    c.variableSizeBytes(c.uint(1), c.utf8),
    c.optional(c.bool, c.float32),
    c.uint8.xmap((n) => n + 200, (n) => n - 200),
  ];
  const values = [
    ...[0, -0, 7, 8, -1, 128, 256, -2049, 2 ** 31, 2 ** 53, 0.5, 0.1, NaN],
    ...[0n, -1n, 2n ** 63n, true, null, undefined, "", "a", "é", "a\0", "😀", [
      1,
    ], [200]],
    ...[hex`01`, hex`0102`, BitVector.high(8), Uint8Array.of(1)],
  ];
  function givesBack(codec: c.AnyCodec, value: unknown): boolean {
    try {
      assert.deepEqual(codec.decode(codec.encodeBits(value as never)), value);
      return true;
    } catch {
      return false;
    }
  }
  const table = leaves.map((leaf) => values.map((v) => givesBack(leaf, v)));
  const rng = new Random(1);
  leaves.forEach((leaf, i) => {
    const j = rng.below(leaves.length);
    const codec = c.match(c.uint8, [[0, leaf], [1, leaves[j]]]);
    values.forEach((value, k) => {
      if (!table[i][k] && !table[j][k]) return;
      const [tag] = codec.encode(value);
      assert.equal(tag, table[i][k] ? 0 : 1, `${codec} on ${String(value)}`);
    });
  });
});

Deno.test("flatMap and its kin infer a union of the codecs' types", () => {
  const pick = (n: number) => n ? c.uint8 : c.cstring;
  const decoder: c.Decoder<number | string> = c.uint8.flatMap(pick);
  assert.equal(decoder.decode(hex`0105`), 5);
  assertCodes(c.uint8.flatZip(pick), [0, "a"], "006100");
  const either = c.uint8.consume(pick, (v) => typeof v === "number" ? 1 : 0);
  assertCodes(exactly<number | string>(either), "a", "006100");
  const dependent = c.struct({ n: c.uint8 }).append(({ n }) => ({
    value: exactly<number | string>(n.flatMap((n) => n ? c.uint8 : c.cstring)),
  }));
  assertCodes(dependent, { n: 0, value: "a" }, "006100");
});
