import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const bytes = c.arrayOfN(c.uint8, c.uint8);

Deno.test("sizes, and then the bodies that supply them", () => {
  const codec = c.struct({ count: c.derived(c.uint8) })
    .append(({ count }) => ({
      sizes: c.derived(c.arrayOfN(count, c.uint8)),
      version: c.uint8,
    }))
    .append(({ sizes }) => ({
      names: c.arrayFor(sizes, (size) => c.string(size)),
    }));
  assertCodes(
    codec,
    { version: 9, names: ["a", "", "bc"] },
    "03 010002 09 616263",
  );
  assertCodes(codec, { version: 9, names: [] }, "00 09");
  assertUndecodable(codec, "02 0102 09 6162", { path: ["names", 1] });
  assertUnencodable(codec, { version: 9, names: ["a", "b".repeat(256)] }, {
    path: ["sizes", 1],
    bitOffset: 16,
  });
  assertCodes(c.arrayFor(bytes, (size) => c.string(size)), ["a"], "01 01 61");
});

Deno.test("a list that is in the value is checked", () => {
  const codec = c.struct({ sizes: bytes }).append(({ sizes }) => ({
    names: c.arrayFor(sizes, (size, index) => c.string(size.plus(index))),
  }));
  assertCodes(codec, { sizes: [1, 1], names: ["a", "bc"] }, "02 0101 616263");
  assertUnencodable(codec, { sizes: [1, 1], names: ["a", "b"] }, {
    path: ["names", 1],
  });
  assertUnencodable(codec, { sizes: [1, 1], names: ["a"] }, {
    reason: "Cannot encode 1 elements: $sizes calls for 2",
  });
});

Deno.test("elements that only read their items see the list's default", () => {
  const make = (otherwise?: number[]) =>
    c.struct({ sizes: c.derived(bytes, { default: otherwise }) })
      .append(({ sizes }) => ({
        cells: c.arrayFor(sizes, (size) => c.fixedSizeBytes(size, c.uint8)),
      }));
  assertCodes(make([2, 1]), { cells: [7, 8] }, "02 0201 0700 08");
  assertUnencodable(make(), { cells: [7] }, { path: ["cells", 0] });
  assertUnencodable(c.arrayFor(bytes, () => c.uint8), [7], {
    message: /no element supplies it/,
  });
});

Deno.test("a failed alternative does not leave an item set", () => {
  const codec = c.arrayFor(
    bytes,
    (n) => c.choice(c.arrayOfN(n, c.uint8), c.arrayOfN(n.minus(8), c.uint16)),
  );
  assert.equal(codec.encodeBits([[1], [256]]).toHex(), "020109010100");
});

Deno.test("a table of offsets and sizes", () => {
  const entry = c.struct({ id: c.uint8, offset: c.uint8, size: c.uint8 });
  const files = c.arrayFor(c.arrayOfN(c.uint8, entry), (entry) =>
    c.struct({
      id: entry.member("id"),
      text: c.pointer(entry.member("offset"), c.string(entry.member("size"))),
    }));
  const value = [{ id: 5, text: "a" }, { id: 6, text: "bc" }];
  assert.equal(files.encodeBits(value).toHex(), "02050701060802616263");
  assert.deepEqual(files.decode(hex`02 050901 060702 6263 61`), value);

  const names = c.arrayFor(bytes, (offset) => c.pointer(offset, c.cstring));
  assert.equal(names.encodeBits(["a", "b"]).toHex(), "02030561006200");
  assertUnencodable(names, ["a".repeat(255), "b"], { path: ["list", 1] });
});

Deno.test("only empty elements that nothing else bounds count toward the limit", () => {
  const limit = { maxEmptyElements: 1 };
  const over = <A>(build: (item: c.Ref<number>) => c.Codec<A>) =>
    c.struct({ list: c.derived(bytes) })
      .append(({ list }) => ({ all: c.arrayFor(list, build) })).unwrap();
  const targets = over((offset) => c.pointer(offset, c.uint8));
  assert.deepEqual(targets.decode(hex`02 0304 0708`, limit), [7, 8]);
  const own = c.arrayFor(bytes, (size) => c.string(size));
  assert.deepEqual(own.decode(hex`02 0000`, limit), ["", ""]);
  // A list from elsewhere may be gone through any number of times.
  assert.throws(
    () => over((size) => c.string(size)).decode(hex`02 0000`, limit),
    {
      kind: "limit-exceeded",
      path: [1],
    },
  );
});

Deno.test("two arrays supply different members of one table", () => {
  const entry = c.struct({ key: c.uint8, value: c.uint8 });
  const codec = c.struct({ table: c.derived(c.arrayOfN(c.uint8, entry)) })
    .append(({ table }) => ({
      keys: c.arrayFor(table, (entry) => c.string(entry.member("key"))),
      values: c.arrayFor(table, (entry) => c.string(entry.member("value"))),
    }));
  assertCodes(codec, { keys: ["a"], values: ["bc"] }, "01 0102 61 6263");
  assertUnencodable(codec, { keys: ["a"], values: [] }, { path: ["values"] });
});

Deno.test("a size is the difference of two neighbours", () => {
  const glyphs = c.arrayFor(
    bytes,
    (start, end) => c.string(end.minus(start).times(2)),
    { pairs: true },
  );
  assertCodes(glyphs, ["ab", "", "cdef"], "04 00010103 6162 63646566");
  assertCodes(glyphs, [], "01 00");
  assertUndecodable(glyphs, "02 0100", { path: [0], message: /-2 as a size/ });

  const placed = c.struct({
    base: c.derived(c.uint8),
    offsets: c.derived(bytes),
  }).append(({ base, offsets }) => ({
    texts: c.arrayFor(
      offsets,
      (start, end) => c.pointer(start, c.string(end.minus(start)), { base }),
      { pairs: true },
    ),
  })).unwrap();
  assert.equal(placed.encodeBits(["a", "bc"]).toHex(), "0503000103616263");
  assert.deepEqual(placed.decode(hex`05 03 000103 616263`), ["a", "bc"]);
});

Deno.test("a member has to be named while the array is built", () => {
  const table = c.arrayOfN(1, c.struct({ size: c.uint8 }));
  const late = c.arrayFor(
    table,
    (entry) => c.lazily(() => c.bytes(entry.member("size"))),
  );
  assertUndecodable(late, "00", { message: /call member while/ });
});

Deno.test("a stream reads each element once, however it is cut", async () => {
  let reads = 0;
  const counted = c.uint8.xmap((n) => (reads++, n), (n) => n);
  const codec = c.arrayFor(bytes, (size) => c.arrayOfN(size, counted));
  const value = Array.from({ length: 200 }, (_, i) => [i]);
  const chunks = Array.from(codec.encode(value), (byte) => Uint8Array.of(byte));
  const decoded = ReadableStream.from(chunks)
    .pipeThrough(StreamDecoder.once(codec).toTransformStream());
  assert.deepEqual(await Array.fromAsync(decoded), [value]);
  assert.ok(reads < 2 * value.length, `${reads} reads`);
});
