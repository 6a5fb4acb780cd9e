// Faults that users have reported against libraries of this kind.

import assert from "node:assert/strict";
import { BitVector, ByteVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "./_support.ts";

Deno.test("little-endian at an odd width puts the partial byte last", () => {
  assertCodes(c.uintL(12), 0xabc, "bca");
});

Deno.test("bit order is not byte order", () => {
  assertCodes(
    c.lsbFirst(c.tuple(c.uint(7), c.uint(5), c.uint(4))),
    [17, 7, 1],
    "9113",
  );
});

Deno.test("an unaligned uint32 is not cut to 32-bit arithmetic", () => {
  const codec = c.ignore(4).dropLeft(c.uint32);
  assert.equal(codec.decode(hex`ac 00 00 00 2f`), 3221225474);
});

Deno.test("a size is not rounded down", () => {
  assertUnencodable(c.variableSizeBytes(c.uint8, c.bool), true, {
    message: /1 bits in bytes/,
  });
});

Deno.test("only the bytes within a view's bounds are read or returned", () => {
  for (const size of [4, 4000]) {
    const whole = new Uint8Array(size).fill(9);
    whole.set([1, 2, 3, 4]);
    for (
      const view of [
        whole.subarray(1, 3),
        new DataView(whole.buffer, 1, 2),
        ByteVector.view(whole).slice(1, 3),
      ]
    ) {
      assert.deepEqual(c.uint8Array().decode(view), Uint8Array.of(2, 3));
      assert.deepEqual(c.struct({ n: c.uint16 }).decode(view), { n: 0x203 });
      assert.equal(c.uint8.decodePrefix(view).remainder.toHex(), "03");
      assert.throws(() => c.struct({ n: c.uint24 }).decode(view), {
        kind: "insufficient-bits",
      });
    }
  }
});

Deno.test("text is not changed silently", () => {
  assertCodes(c.utf8, "\ufeffa", "efbbbf61");
  assertUndecodable(c.utf8, "ff", { kind: "invalid-value" });
  for (const codec of [c.utf8, c.utf16, c.utf16L]) {
    assertUnencodable(codec, "a\ud800", { message: /index 1/ });
    assertUnencodable(codec, "a".repeat(100) + "\udc00", {
      message: /index 100/,
    });
  }
});

Deno.test("a terminator has the width of a code unit", () => {
  const codec = c.nulTerminatedString({ encoding: "utf-16le" });
  assertCodes(codec, "AĀ", "410000010000");
  assert.equal(
    codec.decodePrefix(hex`41 00 00 01 00 00 ff`).remainder.toHex(),
    "ff",
  );
});

Deno.test("a long array is not spread into a call", () => {
  const values = Array.from({ length: 500_000 }, (_, i) => i & 255);
  const bytes = c.array(c.uint8).encode(values);
  assert.deepEqual(bytes, Uint8Array.from(values));
  assert.equal(c.latin1.decode(bytes).length, 500_000);
});

Deno.test("a delimiter is matched on the byte grid alone", () => {
  assertCodes(
    c.arrayDelimited(0x3a, c.bytes()),
    [hex`03a0`, hex`01`],
    "03a03a01",
  );
  assertCodes(c.arrayDelimited(0, c.bytes()), [hex`10`, hex`01`], "100001");
});

Deno.test("repeating a codec that takes no bits is an error", () => {
  const error = { kind: "invalid-value", path: [0] };
  assertUndecodable(c.array(c.provide(1)), "00", error);
  assertUndecodable(c.arrayUntil(c.provide(1), c.constant(1)), "00", error);
  assertUnencodable(c.array(c.provide(1)), [1], error);
  assertUndecodable(c.arrayUntil(c.provide(1), () => false), "00", {
    kind: "limit-exceeded",
  });
});

Deno.test("a length that lies fails where the input ends", () => {
  const kind = "insufficient-bits";
  assertUndecodable(c.arrayOfN(c.uint32, c.uint8), "ffffffff 01020304", {
    kind,
    path: [4],
    bitOffset: 64,
  });
  for (
    const codec of [
      c.bytes(c.uint32),
      c.string(c.uint32),
      c.typedArray(Float64Array, { count: c.uint32 }),
    ]
  ) {
    assertUndecodable(codec, "ffffffff 01020304", { kind });
  }
});

Deno.test("empty elements are limited across nested arrays", () => {
  const codec = c.arrayOfN(c.uint16, c.arrayOfN(c.uint16, c.provide(0)));
  assertUndecodable(codec, "0002 ffff ffff", {
    kind: "limit-exceeded",
    path: [1, 1],
  });
  const values = codec.decode(hex`0002 ffff ffff`, {
    maxEmptyElements: Infinity,
  });
  assert.deepEqual(values.map(({ length }) => length), [65535, 65535]);
  assert.throws(() => codec.decode(hex`0001 0003`, { maxEmptyElements: 2 }), {
    kind: "limit-exceeded",
  });
  assertSame(codec.decode(hex`0001 0003`), [[0, 0, 0]]);
});

Deno.test("unbounded nesting is limit-exceeded, whatever the limit", () => {
  type List = { next?: List };
  const list: c.Codec<List> = c.struct({
    next: c.optional(c.bool, c.lazily(() => list)),
  });
  const chain = (): c.Decoder<number> =>
    c.bool.flatMap((more) => more ? chain() : c.provide(0));
  const deep = BitVector.high(100_000).append(false);
  const cycle: List = {};
  cycle.next = cycle;
  for (const options of [undefined, { maxDepth: Infinity }]) {
    assert.throws(() => list.decode(deep, options), { kind: "limit-exceeded" });
    assert.throws(() => chain().decode(deep, options), {
      kind: "limit-exceeded",
    });
    assert.throws(() => list.encode(cycle, options), {
      kind: "limit-exceeded",
    });
  }
  assert.equal(list.tryDecode(deep.takeRight(257)).ok, true);
  assert.equal(list.tryDecode(deep.takeRight(258)).ok, false);
  assert.equal(list.tryDecode(deep.takeRight(258), { maxDepth: 257 }).ok, true);
});

Deno.test("offsets past 2^32 bits are right", () => {
  const input = new Uint8Array(2 ** 29 + 8);
  input.set([0x0a, 0xbc, 0x12, 0x34], 2 ** 29 + 1);
  const codec = c.struct({
    skip: c.ignore(2 ** 32 + 12),
    a: c.uint(12),
    b: c.uint16,
    rest: c.bytes(),
  });
  assertSame(codec.decode(input), { a: 0xabc, b: 0x1234, rest: hex`000000` });
  assert.throws(() => codec.append({ more: c.bool }).decode(input), {
    bitOffset: 2 ** 32 + 64,
  });
});
