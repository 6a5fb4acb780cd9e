// Encoding must not succeed where decoding would give another value.

import assert from "node:assert/strict";
import { BitVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
  builtWith,
} from "../_support.ts";

const tail = c.optional(c.bitsRemaining, c.uint8);

Deno.test("an absent tail cannot be followed by one that is present", () => {
  const codec = c.struct({ a: tail, b: tail });
  assertCodes(codec, { a: 1, b: undefined }, "01");
  assertUnencodable(codec, { b: 2 }, { message: /what follows/ });
  const framed = c.tuple(c.variableSizeBytes(c.uint8, codec), c.uint8);
  assertCodes(framed, [{ a: undefined, b: undefined }, 9], "0009");
  assertUnencodable(framed, [{ b: 2 }, 9]);
  assertUnencodable(c.optional(c.bitsRemaining, c.utf8), "");
  assertUnencodable(c.arrayOfN(2, tail), [undefined, 1]);
  assertUnencodable(c.array(c.choice(c.constant(0), c.ascii)), ["a", "b"]);
  assertUnencodable(c.optional(c.bool, codec), { b: 2 });
  assert.deepEqual(codec.encodeOnly().encode({ b: 2 }), Uint8Array.of(2));
});

Deno.test("the zeros that fill the last byte count as what follows", () => {
  const short = c.tuple(c.uint(4), c.optional(c.bitsRemaining, c.uint(4)));
  assertUnencodable(short, [1, 0]);
  assert.deepEqual(short.decode(short.encodeBits([1, 0])), [1, 0]);
  const zero = c.recover(c.constant(c.uint(4), 0));
  assertUnencodable(c.tuple(c.uint(4), zero), [1, false]);
});

Deno.test("recover, lookahead and peek are held to what follows them", () => {
  const mark = c.constant(0x47);
  const marked = c.tuple(c.optional(c.recover(mark), c.uint8), c.uint8);
  assertCodes(marked, [undefined, 1], "01");
  assertUnencodable(marked, [undefined, 0x47]);
  const ahead = c.tuple(c.optional(c.lookahead(mark), c.uint8), c.uint8);
  assertCodes(ahead, [0x47, 0x47], "4747");
  assertUnencodable(ahead, [1, 2]);
  assertUnencodable(ahead, [undefined, 0x47]);
  assertUnencodable(c.tuple(c.peek(c.uint(4)), c.uint8), [4, 0x55]);
  const version = c.union("is", c.peek(c.uint(4)), {
    four: [4, c.struct({ byte: c.uint8 })],
    six: [6, c.struct({ byte: c.uint8 })],
  });
  assertUnencodable(version, { is: "four", byte: 0x60 });
});

Deno.test("what is seen ahead may differ, if the value still comes back", () => {
  const first = c.peek(c.uint8);
  assertCodes(first.unit(0).dropLeft(c.uint8), 9, "09");
  const isHigh = first.xmap((byte) => byte > 127, (high) => high ? 128 : 0);
  assertCodes(c.tuple(isHigh, c.uint8), [true, 200], "c8");
  assertUnencodable(c.tuple(isHigh, c.uint8), [true, 5]);
  const sized = c.match(first, [
    [c.range(0, 127), c.uint8, (n) => Number(n) < 128],
    [c.range(128, 255), c.uint16],
  ]);
  assertCodes(c.array(sized), [9, 0x9000], "09 9000");
  assertUnencodable(sized, 300);
  const low = c.match(first, [[c.range(0, 9), (tag) => c.tuple(tag, c.uint8)]]);
  assertCodes(low, [3, 3], "03");
  assertUnencodable(low, [3, 4]);
  const chosen = first.consume((n) => n < 128 ? c.uint8 : c.uint16, () => 0);
  assertCodes(chosen, 9, "09");
  const text = c.optional(c.bitsRemaining, c.utf8);
  assert.equal(c.withDefault(text, c.provide<string>("")).encode("").length, 0);
  assertUnencodable(c.withDefault(text, c.provide<string>("none")), "");
});

Deno.test("choice and fallback refuse what an earlier alternative would read", () => {
  const codec = c.choice(c.constant(0xff), c.uint8);
  assertUnencodable(codec, 0xff, { message: /earlier alternative/ });
  const wider = c.choice(c.uint8, c.uint16);
  assertUnencodable(c.array(wider), [300]);
  assertUnencodable(c.tuple(wider, c.bytes()), [300, hex``]);
  assertUnencodable(c.tuple(wider, tail), [300, undefined]);
  assert.throws(() => wider.decode(wider.encode(300)), {
    kind: "trailing-bits",
  });
  assertUnencodable(c.variableSizeBytes(c.uint8, wider), 300);
  // Only the bytes after it let the first alternative match.
  const pair = c.tuple(c.choice(c.constant(1, 2), c.uint8), c.uint8);
  assertCodes(pair, [1, 3], "0103");
  assertUnencodable(pair, [1, 2]);

  const sides = c.fallback(c.uint8, c.constant(0).dropLeft(c.provide("zero")));
  assertCodes(sides, { kind: "left", value: 1 }, "01");
  assertUnencodable(sides, { kind: "left", value: 0 });
  const bare = c.fallback(c.uint8, c.uint8).xmap(
    ({ value }) => value,
    (value) => ({ kind: "left" as const, value }),
  );
  assertCodes(bare, 5, "05");
  const placed = c.tuple(c.pointer(c.uint8, c.uint8), sides);
  assertUnencodable(placed, [7, { kind: "left", value: 0 }]);
});

Deno.test("choice goes on to an alternative that is not misread", () => {
  const escaped = c.constant(0xfe).dropLeft(c.uint8);
  const plain = c.uint8.downcast((byte) => byte !== 0xfe);
  const codec = c.choice(c.constant(0xff), plain, escaped);
  assertCodes(c.array(codec), [undefined, 1, 0xff], "ff 01 feff");
  assertCodes(c.choice(c.uint8.decodeOnly(), c.uint8), 5, "05");
});

Deno.test("withDefault does not give its value to a codec that has none", () => {
  const absent = c.constant(0).dropLeft(c.provide<unknown>(undefined));
  const byte = c.uint8.upcast<unknown>((value) => typeof value === "number");
  assertCodes(c.withDefault(absent, byte), 5, "0005");
  const nested = c.optional(c.bool, c.optional(c.bool, c.uint(6)));
  assertCodes(nested, 1, "c1");
  assertCodes(nested, undefined, "0b0");
});

Deno.test("mappedEnum refuses a value that would decode as another name", () => {
  const open = c.mappedEnum(c.uint8, { tcp: 6 }, { keepUnknown: true });
  assertUnencodable(c.struct({ open }), { open: 6 }, { message: /as "tcp"/ });
  const twice = c.mappedEnum(c.uint8, { tcp: 6, alias: 6 });
  assertCodes(twice, "tcp", "06");
  assertUnencodable(c.struct({ twice }), { twice: "alias" });
});

Deno.test("a case whose tag another takes is refused, unless that gives the value back", () => {
  const isNumber = (value: unknown) => typeof value === "number";
  const isSmall = (value: unknown): value is number => Number(value) < 9;
  const low = { matches: (tag: number) => tag < 16 };
  const codec = c.discriminated<number | string>(c.uint8)
    .typecase(0, c.uint8, isSmall, low)
    .typecase(1, c.uint8, isNumber)
    .typecase(2, c.cstring, (value) => typeof value === "string");
  assertCodes(codec, 20, "0114");
  assertUnencodable(codec, "x", { message: /another case/ });
  const base = c.discriminated<number>(c.uint8);
  assertUnencodable(base.typecase(20, c.uint8, isNumber, low), 1);
  assertUnencodable(
    base.typecase(1, c.int8, isSmall).typecase(1, c.uint8, isNumber),
    200,
  );
});

Deno.test("a tag in a message is escaped and cut short", () => {
  const cases = { a: ["a", c.struct({})] } as const;
  const long = c.union("is", c.utf8, cases).tryDecode(new Uint8Array(1e5));
  assert.ok(!long.ok && long.error.message.length < 600);
  const pair = c.discriminated<null, [string]>(c.tuple(c.string(4)));
  const escape = pair.tryDecode(hex`1b5b324a`);
  assert.ok(!escape.ok && escape.error.message.includes("\\u001b[2J"));
});

Deno.test("choice reports the alternative that read furthest, named or not", () => {
  const codec = c.choice(
    c.constant(1).dropLeft(c.uint8),
    c.constant(2).dropLeft(c.pbcd(2)),
    c.struct({ third: c.constant(BitVector.high(1)) }),
  );
  assertUndecodable(codec, "02ff", { message: /pbcd/ });
  assertUndecodable(codec, "02", { kind: "insufficient-bits" });
});

Deno.test("a chain of cases wraps each once, and generates code once", async () => {
  const { Function } = globalThis;
  let [wraps, generated] = [0, 0];
  globalThis.Function = new Proxy(Function, {
    construct: (target, args) => (generated++, new target(...args)),
  });
  try {
    const codec = builtWith("eager", () => {
      let chain = c.discriminated<number>(c.uint8)
        .framing((body) => (wraps++, body));
      for (let tag = 0; tag < 256; tag++) chain = chain.singleton(tag, -tag);
      assert.equal(chain.decode(hex`ff`), -255);
      return chain;
    });
    await Promise.resolve();
    assert.deepEqual(codec.encode(-7), Uint8Array.of(7));
  } finally {
    globalThis.Function = Function;
  }
  assert.equal(wraps, 256);
  assert.ok(generated <= 2, `${generated} functions`);
});

Deno.test("under eager, the end of a chain is built with no use of it", async () => {
  let wraps = 0;
  builtWith(
    "eager",
    () =>
      c.discriminated<number>(c.uint8).framing((body) => (wraps++, body))
        .singleton(0, 0).singleton(1, 1),
  );
  await Promise.resolve();
  assert.equal(wraps, 2);
});

Deno.test("a choice that is much used answers as a new one does", () => {
  const make = () =>
    c.choice(
      c.struct({ a: c.constant(1, 2) }),
      c.struct({ b: c.constant(c.uint(4), 0), c: c.pbcd(3) }),
      c.uint8.downcast((n) => n % 2 === 1).complete(),
      c.constant(2).dropLeft(c.cstring),
    );
  const used = make();
  for (let first = 0; first < 40; first++) {
    for (const rest of [[], [0], [2], [0xff]]) {
      const input = Uint8Array.of(first % 20, ...rest);
      assert.deepEqual(used.tryDecode(input), make().tryDecode(input));
    }
    assert.deepEqual(used.tryEncode(first), make().tryEncode(first));
  }
});

Deno.test("a codec that a function keeps giving answers the same once it is warm", () => {
  const bodies = [c.string(1), c.uint8.xmap(String, Number)];
  const codec = c.array(
    c.uint8.consume((n) => bodies[n], (v) => v === "a" ? 0 : 1),
  );
  const values = Array.from({ length: 2000 }, (_, i) => i % 3 ? "a" : "7");
  assert.deepEqual(codec.decode(codec.encode(values)), values);
  assertUndecodable(codec, "0107 00ff", { path: [1], bitOffset: 16 });
  assertUndecodable(codec, "02", { kind: "callback-failed" });
});

Deno.test("inside lsbFirst, a value is judged where it lies after an earlier field has grown", () => {
  // The count takes one bit at first, and more once it is known.
  const listOf = <A>(item: c.Codec<A>) =>
    c.lsbFirst(
      c.struct({ count: c.derived(c.expGolomb) })
        .append(({ count }) => ({ items: c.arrayOfN(count, item) })),
    );
  const one = c.constant(c.uint(3), 1).dropLeft(c.provide("one"));
  const codec = listOf(c.fallback(c.uint(3), one));

  for (let count = 1; count < 9; count++) {
    for (let value = 0; value < 8; value++) {
      const items = Array(count).fill({ kind: "left", value });
      const result = codec.tryEncode({ items });
      assert.equal(result.ok, value !== 1, `${count} of ${value}`);
      if (result.ok) assert.deepEqual(codec.decode(result.value), { items });
    }
  }
});
