import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { bin, ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("an encode error says what was attempted, why it failed and where", () => {
  const codec = c.struct({
    id: c.uint16,
    records: c.array(c.struct({ level: c.uint8 })),
  });
  assertUnencodable(codec, { id: 1, records: [{ level: 1 }, { level: 300 }] }, {
    path: ["records", 1, "level"],
    bitOffset: 24,
    message:
      "Cannot encode 300 as uint8: the range is 0 to 255 (invalid-value at records[1].level, bit 24)",
  });
  for (const id of [1.5, NaN, "1", 1n, null, undefined, true]) {
    assertUnencodable(codec, { id, records: [] }, {
      path: ["id"],
      message: /expected an integer/,
    });
  }
  assertUnencodable(codec, null, { path: [] });
  assertUnencodable(codec, { id: 1 }, { path: ["records"] });
});

Deno.test("a badly built codec throws RangeError", () => {
  for (
    const build of [
      () => c.uint(0),
      () => c.int(54),
      () => c.uint(1.5),
      () => c.bigint(NaN),
      () => c.boolOf(0),
      () => c.bytes(-1),
      () => c.ignore(0.5),
      () => c.constant(256),
      () => c.constant(c.uint(2), 4),
      () => c.arrayOfN(-1, c.uint8),
      () => c.choice(),
      () => c.alignTo(0, c.uint8),
      () => c.pbcd(0),
      () => c.paddedString(3, { encoding: "utf-16le" }),
      () => c.paddedString(3, { pad: "ab" }),
      () => c.string(1, { encoding: "ebcdic" as never }),
      () => c.arrayDelimited(hex``, c.utf8),
      () => c.paddedFixedSizeBits(8, c.bool, c.ignore(0)),
      () => c.struct({ b: c.bool, 1: c.bool }),
      () => c.struct({ a: c.bool }).append({ a: c.bool }),
      () => c.struct({ __proto__: c.bool }),
      () =>
        c.union("is", c.uint8, { a: [1, c.struct({})], b: [1, c.struct({})] }),
      () => c.checksummed(c.uint8, c.checksums.xor, { position: 1 }),
      () => c.variableSizeBytes(c.uint8, c.utf8, { min: 3, max: 2 }),
      () => c.zlib(c.utf8, { limit: -1 }),
      () => c.configure({ specialise: "yes" as never }),
    ]
  ) assert.throws(build, RangeError, `${build}`);
  assert.throws(() => c.struct({ a: c.uint as never }), TypeError);
});

Deno.test("encode returns memory of its own, with the last byte padded by zeros", () => {
  const first = c.uint32.encode(0xffffffff);
  const second = c.uint(3).encode(7);
  assert.deepEqual([first, second], [
    Uint8Array.of(255, 255, 255, 255),
    Uint8Array.of(0xe0),
  ]);
  assert.equal(second.buffer.byteLength, 1);
});

Deno.test("encodeInto writes at an offset, or not at all", () => {
  const target = new Uint8Array(4).fill(9);
  assert.equal(c.uint(12).encodeInto(0xabc, target, { offset: 1 }), 2);
  assert.throws(
    () => c.uint16.encodeInto(1, target, { offset: 3 }),
    RangeError,
  );
  assert.throws(
    () => c.tuple(c.uint8, c.uint8).encodeInto([1, 256], target),
    c.CodecError,
  );
  assert.deepEqual(target, Uint8Array.of(9, 0xab, 0xc0, 9));
  const long = new Uint8Array(101);
  assert.equal(
    c.bytes().encodeInto(ByteVector.high(100), long, { offset: 1 }),
    100,
  );
  assert.deepEqual(long, new Uint8Array(101).fill(255, 1));
});

Deno.test("encodeInto refuses a target that it could not write to", () => {
  const buffer = new ArrayBuffer(4);
  const targets = [
    buffer,
    new DataView(buffer),
    new Uint16Array(buffer),
    [0, 0],
    ByteVector.view(buffer),
    undefined,
  ];
  for (const target of targets) {
    assert.throws(
      () => c.uint16.encodeInto(0x0102, target as never),
      TypeError,
    );
  }
  assert.deepEqual(new Uint8Array(buffer), new Uint8Array(4));
});

Deno.test("a Uint8Array of another realm is input, a value and a target", () => {
  const foreign: Uint8Array = runInNewContext("Uint8Array.of(1, 2)");
  assert.ok(!(foreign instanceof Uint8Array));
  assert.equal(c.uint16.decode(foreign), 0x0102);
  assert.deepEqual(
    c.uint8Array(c.uint8).encode(foreign),
    Uint8Array.of(2, 1, 2),
  );
  assert.equal(c.uint16.encodeInto(0x0304, foreign), 2);
  assert.deepEqual([...foreign], [3, 4]);
});

Deno.test("leftover input is an error, except padding in byte input", () => {
  assert.equal(c.uint(1).decode(Uint8Array.of(0xff).buffer), 1);
  assert.throws(() => c.uint8.decode(Uint8Array.of(1, 2)), {
    kind: "trailing-bits",
    bitOffset: 8,
  });
  assertUndecodable(c.uint(1), "0b10", { kind: "trailing-bits", bitOffset: 1 });
  assert.deepEqual(c.array(c.uint(12)).decode(hex`abc0`), [0xabc]);
  assertUndecodable(c.array(c.uint(12)), "abc0", {
    kind: "insufficient-bits",
    path: [1],
  });
  assert.throws(() => c.uint8.decode([1] as never), TypeError);
});

Deno.test("the try methods return what the others throw", () => {
  assert.deepEqual(c.uint8.tryDecode(hex`01`), { ok: true, value: 1 });
  assertSame(c.uint(4).tryDecodePrefix(hex`12`), {
    ok: true,
    value: 1,
    remainder: bin`0010`,
  });
  assert.deepEqual(c.uint8.tryEncode(1), { ok: true, value: Uint8Array.of(1) });
  const failures = [
    c.uint8.tryDecode(hex`0102`),
    c.uint16.tryDecodePrefix(hex`01`),
    c.uint8.tryEncode(-1),
  ];
  assert.deepEqual(failures.map((result) => !result.ok && result.error.kind), [
    "trailing-bits",
    "insufficient-bits",
    "invalid-value",
  ]);
});

Deno.test("a codec describes itself and its size", () => {
  const codec = c.struct({
    n: c.uint(4),
    name: c.string(c.uint8),
    tail: c.uint16L.withToString("port"),
  });
  assert.equal(`${codec}`, "struct(n: uint(4), name: utf8(uint8), tail: port)");
  assert.deepEqual(codec.sizeBound, {
    lowerBound: 28,
    upperBound: undefined,
    exact: undefined,
  });
  assert.deepEqual(c.arrayOfN(3, c.vint).sizeBound, {
    lowerBound: 24,
    upperBound: 120,
    exact: undefined,
  });
  assert.equal(c.alignTo(4, c.tuple(c.bool, c.uuid)).sizeBound.exact, 160);
});

Deno.test("pooled results share buffers, and never overlap", () => {
  const codec = c.string(c.vint);
  const texts = Array.from(
    { length: 300 },
    (_, i) => `${i}`.repeat(i % 50 ? i : 3000),
  );
  const results = texts.map((text) => codec.encode(text, { pooled: true }));
  assert.deepEqual(results, texts.map((text) => codec.encode(text)));
  assert.ok(new Set(results.map(({ buffer }) => buffer)).size < 30);
  results.at(-1)!.buffer.transfer();
  assert.deepEqual(codec.encode("", { pooled: true }), Uint8Array.of(0));
});

Deno.test("the last byte's data is not taken for padding, nor its padding for data", () => {
  assert.deepEqual(c.array(c.lazily(() => c.uint(4))).decode(hex`12`), [1, 2]);
  assert.deepEqual(c.array(c.lazily(() => c.uint(12))).decode(hex`abc0`), [
    0xabc,
  ]);
  for (const bits of [4, 8]) {
    const codec = c.tuple(c.uint(4), c.optional(c.bitsRemaining, c.uint(bits)));
    for (const last of [undefined, 1]) {
      assert.deepEqual(codec.decode(codec.encode([1, last])), [1, last]);
    }
  }
});

Deno.test("output too large to hold is limit-exceeded", () => {
  const codec = c.struct({ n: c.uint(53) }).append(({ n }) => ({
    gap: c.ignore(n),
  }));
  assertUnencodable(codec, { n: 2 ** 52 }, { kind: "limit-exceeded" });
});
