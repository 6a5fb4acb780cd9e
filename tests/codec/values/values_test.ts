import assert from "node:assert/strict";
import { bin, ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

/** The bits of an integer, by way of a string of digits. */
function model(value: bigint, bits: number, isLittle: boolean) {
  const digits = BigInt.asUintN(bits, value).toString(2).padStart(bits, "0");
  if (!isLittle) return `0b${digits}`;
  let result = "0b";
  for (let end = bits; end > 0; end -= 8) {
    result += digits.slice(Math.max(end - 8, 0), end);
  }
  return result;
}

Deno.test("integers of every width, sign and order agree with a model at every offset", () => {
  const rng = new Random(1);
  const kinds = [
    [c.uint, c.ubigint],
    [c.uintL, c.ubigintL],
    [c.int, c.bigint],
    [c.intL, c.bigintL],
  ] as const;
  for (let bits = 1; bits <= 130; bits += bits < 66 ? 1 : 32) {
    kinds.forEach(([small, big], kind) => {
      const min = kind > 1 ? -(1n << BigInt(bits - 1)) : 0n;
      const max = min + (1n << BigInt(bits)) - 1n;
      const value = rng.pick([
        min,
        max,
        min + rng.big(bits),
        min + rng.big(bits),
      ]);
      const encoding = model(value, bits, kind % 2 === 1);
      assertCodes(big(bits), value, encoding);
      if (bits <= 53) assertCodes(small(bits), Number(value), encoding);
      for (const outside of [min - 1n, max + 1n]) {
        assertUnencodable(c.tuple(big(bits)), [outside], { path: [0] });
        if (bits <= 53) {
          assertUnencodable(c.tuple(small(bits)), [Number(outside)], {
            path: [0],
          });
        }
      }
    });
  }
});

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

Deno.test("float16 agrees with DataView on every pattern, and on rounding between them", () => {
  const view = new DataView(new ArrayBuffer(2));
  const patterns = Array.from({ length: 65536 }, (_, i) => i);
  const halves = patterns.map((
    pattern,
  ) => (view.setUint16(0, pattern), view.getFloat16(0)));
  assert.deepEqual(
    c.array(c.float16).decode(c.array(c.uint16).encode(patterns)),
    halves,
  );

  const inputs = halves.slice(0, 0x7bff).flatMap((half, i) => {
    const middle = (half + halves[i + 1]) / 2;
    return [-half, middle, middle * (1 + 2 ** -50), middle * (1 - 2 ** -50)];
  }).concat(65519.99, Infinity, -Infinity, 1e-300);
  const expected = inputs.map((
    input,
  ) => (view.setFloat16(0, input), view.getUint16(0)));
  assert.deepEqual(
    c.array(c.uint16).decode(c.array(c.float16).encode(inputs)),
    expected,
  );
});

Deno.test("floats keep their order, and refuse to overflow", () => {
  assertCodes(c.float16L, 1.5, "003e");
  assertCodes(c.float32, -0, "80000000");
  assertCodes(c.float64L, 1, "000000000000f03f");
  assertCodes(c.float32, 3.4028234663852886e38, "7f7fffff");
  assertUnencodable(c.tuple(c.float32), [3.4028235677973366e38]);
  assertUnencodable(c.float16, -65520);
  assertUnencodable(c.tuple(c.float64), ["1"]);
});

Deno.test("varints cover their range, and one that is too long is an error", () => {
  assertCodes(c.uvint, 624485, "e58e26");
  assertCodes(c.uvint, 2 ** 53 - 1, "ffffffffffffff0f");
  assertCodes(c.uvlong, 2n ** 64n - 1n, "ffffffffffffffffff01");
  assertUnencodable(c.uvint, -1);
  assertUnencodable(c.vint, 2 ** 31);
  assertUnencodable(c.zlong, 2n ** 63n);
  assertUndecodable(c.uvint, "8080808080808010", { kind: "invalid-value" });
  assertUndecodable(c.vint, "8080808080", { kind: "invalid-value" });
  assertUndecodable(c.uvlong, "80808080808080808002", {
    kind: "invalid-value",
  });
  assertUndecodable(c.vlong, "80", { kind: "insufficient-bits" });
});

Deno.test("asNumber refuses what a number would round", () => {
  assertCodes(c.asNumber(c.int64), -2, "fffffffffffffffe");
  assertUndecodable(c.asNumber(c.uint64), "0020000000000000", {
    kind: "invalid-value",
  });
  assertUnencodable(c.asNumber(c.uint64), 0.5);
});

Deno.test("text is strict, whether short or long", () => {
  for (const count of [1, 100]) {
    const codes = (codec: c.Codec<string>, text: string, bytes: string) =>
      assertCodes(codec, text.repeat(count), bytes.repeat(count));
    codes(c.ascii, "a", "61");
    codes(c.utf8, "a€😀", "61e282acf09f9880");
    codes(c.latin1, "\x80\xff", "80ff");
    codes(c.utf16, "\ufeff😀", "feffd83dde00");
    assertUndecodable(c.ascii, "61".repeat(count) + "c3a9", {
      reason: new RegExp(`index ${count}`),
    });
    assertUnencodable(c.ascii, "a".repeat(count) + "é");
    assertUnencodable(c.latin1, "a".repeat(count) + "€");
  }
  assertUndecodable(c.utf16, "d800", { kind: "invalid-value" });
  assertUndecodable(c.utf16, "006100", { kind: "insufficient-bits" });
});

Deno.test("padded and terminated strings round-trip, or refuse", () => {
  assertCodes(c.paddedString(4), "é", "c3a90000");
  assertCodes(c.paddedString(2), "ab", "6162");
  assertCodes(c.paddedString(4, { pad: " " }), " a", "20612020");
  assertCodes(c.paddedString(4, { encoding: "utf-16le" }), "Ā", "00010000");
  assert.equal(c.paddedString(4).decode(hex`61 00 ff ff`), "a");
  assertUnencodable(c.paddedString(2), "abc", {
    message: /3 bytes: expected 2/,
  });
  assertUnencodable(c.paddedString(4), "a\0b");
  assertUnencodable(c.paddedString(4, { pad: " " }), "a ");
  assertUnencodable(c.cstring, "a\0");
  assertUnencodable(c.string(c.uint(2)), "abcd", {
    message: /range is 0 to 3/,
  });
});

Deno.test("byte fields are views of the input, unless they are compact", () => {
  const codec = c.tuple(c.bytes(1), c.bits(8), c.uint8Array());
  const input = Uint8Array.of(1, 2, 3);
  const [views, copies] = [codec.decode(input), codec.compact().decode(input)];
  input.fill(0);
  assertSame(views, [hex`00`, bin`00000000`, Uint8Array.of(0)]);
  assertSame(copies, [hex`01`, bin`00000010`, Uint8Array.of(3)]);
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

Deno.test("typed arrays agree with DataView, and leave their source alone", () => {
  const samples = Float32Array.of(9, 1, -2).subarray(1);
  assertCodes(c.typedArray(Float32Array), samples, "3f800000c0000000");
  assertCodes(
    c.typedArray(BigInt64Array, { count: 1, littleEndian: true }),
    BigInt64Array.of(-2n),
    "feffffffffffffff",
  );
  assert.deepEqual([...samples], [1, -2]);
  assertUnencodable(c.typedArray(Int16Array), Uint16Array.of(1));
  assertUndecodable(c.typedArray(Int16Array), "000102", {
    kind: "insufficient-bits",
  });
});

Deno.test("lsbFirst packs as C does, and leaves byte order to the named widths", () => {
  // struct { uint16_t a:3, b:9; int16_t c:4; } on x86 holds 5, 0x1ab and -2 as 5d ed.
  assertCodes(c.lsbFirst(c.tuple(c.uint(3), c.uint(9), c.int(4))), [
    5,
    0x1ab,
    -2,
  ], "5ded");
  assertCodes(
    c.lsbFirst(c.tuple(c.uint16, c.uint16L, c.uint(16))),
    [1, 2, 3],
    "0001 0200 0300",
  );
  assertCodes(c.lsbFirst(c.tuple(c.bool, c.uint(2))), [true, 1], "03");
  assertCodes(
    c.lsbFirst(c.tuple(c.uint(4), c.string(c.uint(4)), c.uint(4), c.cstring)),
    [1, "a", 2, "b"],
    "11 61 22 06 00",
  );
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
