import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { BinaryReader, StreamDecoder } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const scores = c.objectOfN(c.uint8, c.cstring, c.uint8);

Deno.test("entries are a key and then a value", () => {
  assertCodes(scores, { a: 1, "": 2, é: 3 }, "03 610001 0002 c3a90003");
  assertCodes(scores, {}, "00");
  const pair = c.objectOfN(2, c.string(1), c.uint(4));
  assertCodes(pair, { a: 1, b: 2 }, "611 622");
  assert.equal(pair.sizeBound.exact, 24);
  assertUnencodable(pair, { a: 1 }, { message: /1 entries: expected 2/ });
});

Deno.test("the count may be a derived field", () => {
  const codec = c.struct({ count: c.derived(c.uint8), width: c.uint8 })
    .append(({ count, width }) => ({
      names: c.objectOfN(
        count,
        c.string(width),
        c.lazily(() => c.string(width)),
      ),
    }));
  assertCodes(
    codec,
    { width: 1, names: { a: "x", b: "y" } },
    "02 01 6178 6279",
  );
});

Deno.test("inherited names are ordinary keys", () => {
  const tables = c.objectOfN(c.uint8, c.cstring, scores);
  const value = JSON.parse('{ "__proto__": { "a": 1 }, "toString": {} }');
  const back = tables.decode(tables.encode(value));
  assert.deepEqual(Object.entries(back), Object.entries(value));
  assert.equal(Object.getPrototypeOf(back), Object.prototype);
});

Deno.test("a bad key has its index in the path, and a bad value its key", () => {
  assertUndecodable(scores, "02 610001 ff0002", { path: [1], bitOffset: 32 });
  assertUndecodable(scores, "02 610001 626200", {
    path: ["bb"],
    bitOffset: 56,
  });
  assertUnencodable(scores, { a: 1, "\0": 2 }, { path: [1], bitOffset: 32 });
  assertUnencodable(scores, { a: 1, b: 256 }, { path: ["b"], bitOffset: 48 });
  const numbered = c.objectOfN(1, c.uint8 as never, c.uint8);
  assertUndecodable(numbered, "0102", { message: /1 as a key/, path: [0] });
});

Deno.test("a key that comes twice is an error, wherever it is", () => {
  const rng = new Random(1);
  const entries = c.arrayOfN(c.uint8, c.tuple(c.cstring, c.uint8));
  const names = ["", "__proto__", "valueOf", ...rng.times(300, (i) => `k${i}`)];
  const outcomes = new Set();
  for (let round = 0; round < 400; round++) {
    const keys = rng.times(rng.below(40), () => rng.pick(names));
    const pairs = keys.map((key, i): [string, number] => [key, i]);
    const input = entries.encode(pairs);
    const again = keys.findIndex((key, i) => keys.indexOf(key) < i);
    outcomes.add(again < 0);
    if (again < 0) {
      assert.deepEqual(scores.decode(input), Object.fromEntries(pairs));
    } else {
      assert.throws(() => scores.decode(input), {
        message: /twice/,
        path: [again],
      });
    }
  }
  assert.equal(outcomes.size, 2);
});

Deno.test("keys that look alike, or are in another encoding, are not confused", () => {
  const keyed = (encoding: "utf-8" | "latin1" | "utf-16le") =>
    c.objectOfN(c.uint8, c.string(c.uint8, { encoding }), c.uint8);
  const [utf8, latin1, utf16] = [
    keyed("utf-8"),
    keyed("latin1"),
    keyed("utf-16le"),
  ];
  for (let round = 0; round < 300; round++) {
    assert.deepEqual(utf8.decode(hex`02 04 61786162 01 04 61796162 02`), {
      axab: 1,
      ayab: 2,
    });
    assert.deepEqual(utf16.decode(hex`01 04 61796162 01`), {
      "\u7961\u6261": 1,
    });
    assert.deepEqual(latin1.decode(hex`01 02 c3a9 01`), { "Ã©": 1 });
    assert.deepEqual(utf8.decode(hex`01 02 c3a9 01`), { é: 1 });
  }
});

Deno.test("only a plain object is encoded", () => {
  for (
    const value of [
      null,
      "a",
      [1],
      new Map([["a", 1]]),
      new Date(),
      Object.create({ a: 1 }),
    ]
  ) {
    assertUnencodable(scores, value, { message: /expected a plain object/ });
  }
  const bare = Object.assign(Object.create(null), { a: 1 });
  for (const value of [bare, runInNewContext("({ a: 1 })")]) {
    assert.equal(scores.encodeBits(value).toHex(), "01610001");
  }
  assertUnencodable(c.objectOfN(c.uint8, c.cstring, c.utf8), {
    a: "x",
    b: "y",
  });
});

Deno.test("a count that lies is a prompt error", () => {
  const wide = c.objectOfN(c.uint32, c.cstring, c.uint8);
  assertUndecodable(wide, "ffffffff 610001", { kind: "insufficient-bits" });
  let next = 0;
  const unique = c.provide(0).map(() => `k${next++}`).decodeOnly();
  const empty = c.objectOfN(c.uint32, unique, c.provide(0));
  assertUndecodable(empty, "ffffffff", { kind: "limit-exceeded" });
});

Deno.test("a stream goes on from the last whole entry", () => {
  let reads = 0;
  const counted = c.uint16.xmap((n) => (reads++, n), (n) => n);
  const codec = c.objectOfN(c.uint16, c.cstring, counted);
  const value = Object.fromEntries(
    Array.from({ length: 2000 }, (_, i) => [`key ${i}`, i]),
  );
  const chunks = ByteVector.view(codec.encode(value)).grouped(7);
  assert.deepEqual([...StreamDecoder.many(codec).decode(chunks)], [value]);
  assert.ok(reads < 10_000, `${reads} values were read`);
});

Deno.test("keys behind pointers are fetched together", async () => {
  const far = c.pointer(c.uint32, c.paddedString(20_000));
  const codec = c.objectOfN(c.uint8, far, c.pointer(c.uint32, c.uint8));
  const value = Object.fromEntries(
    Array.from({ length: 100 }, (_, i) => [`k${i}`, i]),
  );
  const file = codec.encode(value);
  let requests = 0;
  await using reader = BinaryReader.from({
    size: file.length,
    read: (
      offset,
      length,
    ) => (requests++, Promise.resolve(file.slice(offset, offset + length))),
  });
  assert.deepEqual(await reader.read(codec), value);
  assert.ok(requests < 20, `${requests} requests`);
});

Deno.test("explain shows each key, and its value under it", () => {
  const text = c.explain(scores, hex`02 610001 1b0002`).toString();
  assert.match(text, /\[0\]: "a"\n.* a: 1\n/);
  assert.match(text, / \\u001b: 2/);
});

Deno.test("match gives an object the first case that holds its entries", () => {
  const codec = c.match(c.uint8, [
    [
      c.range(0x80, 0x81),
      (tag) => c.objectOfN(tag.minus(0x80), c.cstring, c.uint8),
    ],
    [1, scores],
    [2, c.objectOfN(c.uint8, c.cstring, c.float32)],
    [3, c.objectOfN(c.uint8, c.cstring, c.float64)],
    [4, c.array(c.uint8)],
  ]);
  assertCodes(codec, { a: 1 }, "81 610001");
  assertCodes(codec, { a: 1, b: 2 }, "01 02 610001 620002");
  assertCodes(codec, { a: 0.5 }, "02 01 6100 3f000000");
  assertCodes(codec, { a: 0.1 }, "03 01 6100 3fb999999999999a");
  assert.equal(codec.encodeBits([1]).toHex(), "0401");
});
