import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder, StreamEncoder } from "../../../stream/mod.ts";
import { assertStreams } from "../../stream/_support.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const { uint8, cstring, pointer, region } = c;

Deno.test("targets follow the body in the order in which they are met", () => {
  const inner = c.tuple(pointer(uint8, cstring), uint8);
  const codec = c.tuple(pointer(uint8, inner), pointer(uint8, cstring));
  assertCodes(region(codec), [["a", 7], "b"], "02 06 04 07 6100 6200");
  assert.deepEqual(codec.decode(hex`04 02 6200 06 07 6100`), [["a", 7], "b"]);
});

Deno.test("a table of offsets and lengths is derived from its targets", () => {
  const entry = c.struct({ offset: c.derived(uint8), length: c.derived(uint8) })
    .append(({ offset, length }) => ({
      text: pointer(offset, c.string(length)),
    }))
    .unwrap();
  assertCodes(
    region(c.arrayOfN(uint8, entry)),
    ["ab", "", "c"],
    "03 0702 0900 0901 6162 63",
  );
});

Deno.test("arithmetic on an offset is undone, and a first guess need not fit", () => {
  const codec = c.struct({ words: c.derived(uint8) }).append(({ words }) => ({
    text: pointer(words.plus(1).times(4), cstring, { align: 4 }),
  }));
  assertCodes(region(codec), { text: "a" }, "00 000000 6100");
  const unaligned = c.struct({ words: c.derived(uint8) })
    .append(({ words }) => ({ text: pointer(words.times(4), cstring) }));
  assertUnencodable(unaligned, { text: "a" }, { path: ["words"] });
});

Deno.test("an offset may be a varint whose own size moves the target", () => {
  const codec = c.tuple(
    c.uint8Array(126),
    pointer(c.uvint, uint8),
    pointer(c.uvint, uint8),
  );
  assertCodes(
    region(codec),
    [new Uint8Array(126), 1, 2],
    `${"00".repeat(126)} 8201 8301 01 02`,
  );
});

Deno.test("a checksum covers the offset that is really written", () => {
  const codec = c.checksummed(
    c.tuple(uint8, pointer(uint8, cstring)),
    c.checksums.xor,
  );
  assertCodes(region(codec), [0x10, "a"], "10 03 13 6100");
});

Deno.test("a pointer leads out of its frame", () => {
  const codec = c.tuple(
    c.variableSizeBytes(c.uvint, pointer(uint8, cstring)),
    uint8,
  );
  assertCodes(region(codec), ["a", 9], "01 03 09 6100");
});

Deno.test("offset 0 may mean none, and then no target is put there", () => {
  const maybe = pointer(uint8, cstring, { nullable: true });
  assertCodes(region(c.tuple(maybe, maybe)), [undefined, "a"], "00 02 6100");
  const table = c.struct({ strings: c.derived(uint8) }).append((
    { strings },
  ) => ({
    names: c.arrayOfN(
      2,
      pointer(uint8, cstring, { base: strings, nullable: true }),
    ),
  }));
  assertCodes(region(table), { names: ["a", "b"] }, "03 01 03 00 6100 6200");
});

Deno.test("a base is a derived field, a field of the value, or the pointer itself", () => {
  const names = (base: c.Size) =>
    c.arrayOfN(2, pointer(uint8, cstring, { base }));
  const supplied = c.struct({ at: c.derived(uint8) }).append(({ at }) => ({
    names: names(at),
  }));
  assertCodes(region(supplied), { names: ["a", "b"] }, "03 00 02 6100 6200");
  const given = c.struct({ at: uint8 }).append(({ at }) => ({
    names: names(at),
  }));
  assertCodes(
    region(given),
    { at: 5, names: ["a", "b"] },
    "05 00 02 0000 6100 6200",
  );
  assertCodes(region(names(c.position)), ["a", "b"], "02 03 6100 6200");
  assert.throws(() => names(uint8), TypeError);
});

Deno.test("order and align say where a target goes", () => {
  const codec = c.tuple(
    pointer(uint8, cstring, { order: 1, align: 4 }),
    pointer(
      uint8,
      c.tuple(pointer(c.int8, uint8, { base: c.position, order: -1 })),
    ),
  );
  assertCodes(region(codec), ["a", [9]], "04 03 09 ff 6100");
});

Deno.test("an offset that is given pins its target, and others make way", () => {
  const codec = c.struct({ at: uint8 }).append(({ at }) => ({
    free: pointer(uint8, cstring),
    pinned: pointer(at, uint8),
  }));
  assertCodes(
    region(codec),
    { at: 6, free: "a", pinned: 9 },
    "06 02 6100 0000 09",
  );
  assertCodes(
    region(codec),
    { at: 3, free: "a", pinned: 9 },
    "03 04 00 09 6100",
  );
  assertCodes(region(codec), { at: 0, free: "", pinned: 0 }, "00 02 00");
  assertUnencodable(codec, { at: 0, free: "", pinned: 9 }, {
    message: /offset 0: other bytes/,
  });
});

Deno.test("an offset may count back from the end", () => {
  const trailer = c.tuple(pointer(uint8, cstring), c.constant(0xee));
  const file = c.tuple(uint8, pointer(2, trailer, { fromEnd: true }));
  assertCodes(region(file), [7, ["a"]], "07 6100 01 ee");
  assertCodes(
    region(pointer(uint8, cstring, { fromEnd: true })),
    "ab",
    "03 616200",
  );
  assertUndecodable(pointer(uint8, uint8, { fromEnd: true }), "09 00", {
    message: /go back 9/,
  });
});

Deno.test("findLast passes over a signature that leads nowhere, and refuses to write one that does not", () => {
  const record = c.constant(0xca).dropLeft(c.bytes(uint8));
  const file = c.findLast(hex`ca`, record, { withinBytes: 8 });
  assertCodes(region(file), hex`ca 09`, "ca 02 ca09");
  assert.equal(file.decode(hex`ca 00 ca 01 07 ffff`).toHex(), "07");
  assertUndecodable(file, `ca00 ${"00".repeat(7)}`, {
    message: /0xca in the last 8 bytes/,
  });
  assertUnencodable(file, hex`ca 00`, {
    message: /byte 2 would be found first/,
  });
  assertUnencodable(file, hex`00000000000000`, { message: /the most is 8/ });
  assertUnencodable(c.findLast(hex`ca`, uint8), 1, {
    message: /does not start with/,
  });
});

Deno.test("findLast finds a signature that lies across two of its steps", () => {
  const file = c.findLast(hex`cafe`, c.tuple(c.position, c.uint16));
  for (let fromEnd = 69630; fromEnd < 69636; fromEnd++) {
    const bytes = new Uint8Array(70000);
    bytes.set([0xca, 0xfe], 70000 - fromEnd);
    assert.deepEqual(file.decode(bytes), [70000 - fromEnd, 0xcafe]);
  }
});

Deno.test("position and padTo count from the region, after sizes have grown", () => {
  const body = c.struct({
    data: c.uint8Array(128),
    at: c.position,
    pad: c.padTo(4),
  })
    .append(({ at }) => ({ again: c.constant(uint8, at) }));
  assertCodes(
    region(c.variableSizeBytes(c.uvint, body)),
    { data: new Uint8Array(128), at: 130 },
    `8301 ${"00".repeat(128)} 0000 82`,
  );
  assert.equal(body.encode({ data: new Uint8Array(128), at: 5 }).at(-1), 128);
  assertCodes(
    region(c.tuple(pointer(uint8, c.tuple(uint8, c.padTo(4), c.position)))),
    [[7, 4]],
    "01 07 0000",
  );
});

Deno.test("a derived field knows its own place, though it is written last", () => {
  const record = c.struct({ end: c.derived(uint8), at: c.position }).append((
    { end, at },
  ) => ({
    texts: c.arrayFor(
      c.variableSizeBytes(end.minus(at), c.array(uint8)),
      (size) => c.string(size),
    ),
  }));
  assertCodes(
    region(record),
    { at: 1, texts: ["a", "b", "c"] },
    "04 010101 616263",
  );

  const padded = c.struct({
    size: c.derived(uint8.dropRight(c.padTo(4))),
    id: uint8,
    at: c.position,
  })
    .append(({ size, at }) => ({
      text: c.string(size),
      again: c.constant(uint8, at),
    }));
  assertCodes(
    region(padded),
    { id: 9, at: 5, text: "a" },
    "01 000000 09 61 05",
  );

  const sizes = c.arrayOfN(2, pointer(uint8, uint8, { base: c.position }));
  assertCodes(
    region(c.arrayFor(sizes, (size) => c.string(size))),
    ["a", "bc"],
    "05 05 616263 01 02",
  );
});

Deno.test("an offset, size or count is never rounded", () => {
  const words = c.scaled(uint8, { factor: 4 });
  const message = /it would be read as/;
  assertUnencodable(pointer(words, cstring), "a", { message });
  assertCodes(
    region(pointer(words, cstring, { align: 4 })),
    "a",
    "01 000000 6100",
  );
  assertUnencodable(c.string(words), "abc", { message });
  assertUnencodable(
    c.variableSizeBytes(words, c.utf8, { sizePadding: 1 }),
    "abcd",
    { message },
  );
  assertUnencodable(c.paddedVarAlignedBytes(words, c.utf8, 2), "abc", {
    message,
  });
  assertUnencodable(c.arrayOfN(c.float16, c.bool), Array(2049).fill(true), {
    message,
  });
  const derived = c.struct({ size: c.derived(words) }).append(({ size }) => ({
    text: c.string(size),
  }));
  assertUnencodable(derived, { text: "abc" }, { message, path: ["size"] });
  assertCodes(derived, { text: "abcd" }, "01 61626364");
});

Deno.test("inside lsbFirst, a target has that bit order too", () => {
  const target = pointer(c.uint(8), c.tuple(c.uint(4), c.uint(4)));
  assertCodes(region(c.lsbFirst(target)), [1, 2], "01 21");
  assertCodes(
    c.lsbFirst(c.tuple(c.uint(4), region(target))),
    [3, [1, 2]],
    "13 10 02",
  );
});

Deno.test("an alternative that fails takes its targets back", () => {
  const first = c.tuple(pointer(uint8, cstring), uint8);
  const second = c.tuple(c.constant(0xff), pointer(uint8, cstring), c.uint16);
  assertCodes(region(c.choice(first, second)), ["a", 300], "ff 04 012c 6100");
});

Deno.test("a region ends at its furthest target", () => {
  const { value, remainder } = pointer(uint8, uint8).decodePrefix(
    hex`02 ff 07 aa`,
  );
  assert.deepEqual([value, remainder.toHex()], [7, "aa"]);
  assertUndecodable(pointer(uint8, uint8), "02 ff 07 aa", {
    kind: "trailing-bits",
    bitOffset: 24,
  });
});

Deno.test("an offset outside its region is an error with the path and the offset", () => {
  const codec = c.struct({
    id: uint8,
    table: c.variableSizeBytes(
      uint8,
      region(c.struct({ name: pointer(c.int8, cstring) })),
    ),
  });
  const place = { path: ["table", "name"], bitOffset: 16 };
  assertUndecodable(codec, "07 02 02 00 6100", {
    ...place,
    kind: "insufficient-bits",
    message: /offset 2: .* 2 bytes/,
  });
  assertUndecodable(codec, "07 02 ff 00", {
    ...place,
    kind: "invalid-value",
    message: /offset -1/,
  });
  assertUndecodable(codec, "07 02 01 61", { path: place.path, bitOffset: 24 });
});

Deno.test("an offset that does not fit its field is an encode error", () => {
  const codec = c.struct({
    big: pointer(uint8, c.string(300)),
    name: pointer(uint8, cstring),
  });
  assertUnencodable(codec, { big: "x".repeat(300), name: "a" }, {
    path: ["name"],
    message: /302 as uint8/,
  });
});

Deno.test("loops and shared targets reach a limit", () => {
  interface Fork {
    left?: Fork;
    right?: Fork;
  }
  const child = pointer(uint8, c.lazily(() => fork), { nullable: true });
  const fork: c.Codec<Fork> = c.struct({ left: child, right: child });
  assertUndecodable(fork, "02 00 02 00", {
    kind: "limit-exceeded",
    message: /maxDepth/,
  });
  const bomb = Uint8Array.from(
    { length: 120 },
    (_, i) => i < 118 ? (i | 1) + 1 : 0,
  );
  assert.throws(() => fork.decode(bomb), {
    kind: "limit-exceeded",
    message: /maxRereadBytes/,
  });

  const blocks = c.arrayOfN(4, pointer(uint8, c.uint8Array(60)));
  const shared = new Uint8Array(64).fill(4, 0, 4);
  assert.equal(blocks.decode(shared, { maxRereadBytes: 176 }).length, 4);
  assert.throws(() => blocks.decode(shared, { maxRereadBytes: 175 }), {
    kind: "limit-exceeded",
  });
  assert.equal(
    blocks.decode(blocks.encode(blocks.decode(shared)), { maxRereadBytes: 0 })
      .length,
    4,
  );
});

Deno.test("nested regions are encoded a linear number of times", () => {
  let writes = 0;
  let codec: c.Codec<number> = uint8.xmap((n) => n, (n) => (writes++, n));
  for (let i = 0; i < 40; i++) codec = region(pointer(uint8, codec));
  assert.equal(codec.decode(codec.encode(7)), 7);
  assert.ok(writes <= 41, `${writes} writes`);
});

Deno.test("a lazy target is read only when asked for, and once", async () => {
  let reads = 0;
  const entry = c.struct({ length: c.derived(uint8) }).append(({ length }) => ({
    text: c.lazyPointer(
      uint8,
      c.string(length).xmap((s) => (reads++, s), (s) => s),
    ),
  }));
  const table = c.arrayOfN(2, entry);
  const [good, bad] = table.decode(hex`01 04 01 05 61 ff`);
  uint8.decode(Uint8Array.of(0));
  assert.equal(reads, 0);
  assert.deepEqual([
    good.text.position,
    good.text.get(),
    await good.text.load(),
    reads,
  ], [4, "a", "a", 1]);
  assert.throws(() => bad.text.get(), { kind: "invalid-value", bitOffset: 40 });
  assert.equal(
    table.encodeBits([{ text: c.Lazy.of("bc") }, good]).toHex(),
    "02040106626361",
  );
  assertUnencodable(table, [good, bad], { path: [1, "text"] });
  assertUnencodable(table, [good, { text: "a" }], { message: /Lazy.of/ });
  assertUndecodable(c.lazyPointer(uint8, uint8), "05", { message: /offset 5/ });
});

Deno.test("each record of a stream is a region, at every cut", async () => {
  const record = c.tuple(pointer(uint8, cstring), pointer(uint8, uint8));
  await assertStreams(
    StreamDecoder.many(record),
    "03 02 07 6100 / 02 04 6200 08",
    [["a", 7], ["b", 8]],
  );
  const body = ReadableStream.from<[string, number]>([["a", 7], ["", 8]])
    .pipeThrough(StreamEncoder.many(record).toTransformStream());
  assert.ok(
    hex`02 04 6100 07 02 03 00 08`.equals(
      await new Response(body).arrayBuffer(),
    ),
  );
});
