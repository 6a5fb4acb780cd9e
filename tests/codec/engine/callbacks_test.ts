import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const even = (n: number): c.Attempt<number> =>
  n % 2 ? { ok: false, error: `${n} is odd` } : { ok: true, value: n };
const double = (n: number) => n * 2;

Deno.test("each conversion refuses in the directions that it may", () => {
  const odd = { kind: "invalid-value", reason: "3 is odd" };
  for (
    const decoder of [
      c.uint8.emap(even),
      c.uint8.exmap(even, even),
      c.uint8.narrow(even, Number),
    ]
  ) {
    assert.equal(decoder.decode(hex`02`), 2);
    assertUndecodable(decoder, "03", odd);
  }
  for (
    const encoder of [
      c.uint8.econtramap(even),
      c.uint8.exmap(even, even),
      c.uint8.widen(Number, even),
    ]
  ) {
    assert.deepEqual(encoder.encode(2), Uint8Array.of(2));
    assertUnencodable(encoder, 3, odd);
  }
  const small = (n: number) => n < 5 ? n : undefined;
  for (
    const encoder of [
      c.uint8.pcontramap(small),
      c.uint8.widenOpt(Number, small),
    ]
  ) {
    assert.deepEqual(encoder.encode(0), Uint8Array.of(0));
    assertUnencodable(encoder, 5);
  }
  const digit = c.uint8.downcast((n) => n < 10, { expected: "a digit" });
  assertCodes(digit, 9, "09");
  assertUndecodable(digit, "0a", {
    reason: "Cannot accept 10: expected a digit",
  });
  assertUnencodable(digit, 10);
  const wide = c.uint8.upcast((value: number | string) =>
    typeof value === "number"
  );
  assertCodes(wide, 1, "01");
  assertUnencodable(wide, "1");
});

Deno.test("halves become codecs, and fuse into one", () => {
  const [decoder, encoder] = [
    c.uint8.map(double),
    c.uint8.contramap((n: number) => n / 2),
  ];
  assertCodes(c.fuse(encoder, decoder), 6, "03");
  assertUnencodable(c.uint8.decodeOnly(), 1, { kind: "unsupported" });
  assertUndecodable(c.uint8.encodeOnly(), "01", { kind: "unsupported" });
  assert.deepEqual(c.struct({ n: decoder.decodeOnly() }).decode(hex`03`), {
    n: 6,
  });
  assert.equal(c.uint8.flatMap((bits) => c.uint(bits)).decode(hex`04 f0`), 15);
});

Deno.test("as decodes to a class", () => {
  class Point {
    x;
    constructor({ x }: { x: number }) {
      this.x = x;
    }
  }
  const codec = c.struct({ x: c.uint8 }).as(Point);
  assert.deepEqual(codec.decode(hex`07`), new Point({ x: 7 }));
  assert.deepEqual(codec.encode(new Point({ x: 8 })), Uint8Array.of(8));
});

Deno.test("what a callback throws becomes the cause, at the field's path", () => {
  const cause = new Error("no");
  const refuse = (): number => {
    throw cause;
  };
  const codec = c.struct({
    a: c.uint8,
    b: c.uint8.xmap(refuse, refuse).withContext("inner"),
  });
  const expected = {
    kind: "callback-failed",
    cause,
    path: ["b", "inner"],
    bitOffset: 8,
  };
  assertUndecodable(codec, "0000", expected);
  assertUnencodable(codec, { a: 0, b: 0 }, expected);
});

Deno.test("a callback may call other codecs, or the same one", () => {
  type Box = { before: number; inner: Box | null; after: number };
  const box: c.Codec<Box> = c.struct({
    before: c.uint8,
    inner: c.uint8Array(c.uint8).xmap(
      (bytes) => bytes.length ? box.decode(bytes) : null,
      (inner) => inner ? box.encode(inner) : new Uint8Array(),
    ),
    after: c.uint8,
  });
  const value = {
    before: 1,
    inner: { before: 2, inner: { before: 3, inner: null, after: 4 }, after: 5 },
    after: 6,
  };
  assertCodes(box, value, "01 06 02 03 030004 05 06");
  assertUndecodable(box, "01 02 0200 06", {
    kind: "insufficient-bits",
    path: ["inner", "after"],
    bitOffset: 8,
  });
  assertCodes(box, value, "01 06 02 03 030004 05 06");
});

Deno.test("a callback runs once for each value, even when a later field fails", () => {
  let calls = 0;
  const codec = c.array(
    c.struct({ a: c.uint8.xmap((n) => (calls++, n), Number), b: c.uint8 }),
  );
  assert.equal(codec.tryDecode(hex`0102 0304 05`).ok, false);
  assert.equal(calls, 3);
});

Deno.test("a primitive works at any offset, and cannot swallow a failure", () => {
  const pascal = c.primitive<string>({
    name: "pascal",
    minBits: 4,
    decode: (input) =>
      new TextDecoder().decode(input.bytes(input.uint(4))) +
      input.read(c.cstring),
    encode(output, text) {
      if (!text) output.fail("it is empty");
      output.uint(1, 4);
      output.put(new TextEncoder().encode(text[0]));
      output.write(c.cstring, text.slice(1));
    },
  });
  assertCodes(pascal, "ab", "1 61 6200");
  assertUndecodable(c.struct({ name: pascal }), "261", {
    kind: "insufficient-bits",
    path: ["name"],
  });
  assertUnencodable(pascal, "", { reason: "it is empty" });

  const careless = c.primitive<number>({
    name: "careless",
    maxBits: 8,
    decode(input) {
      try {
        return input.isAtEnd() ? input.bits(1).size : input.uint(16);
      } catch {
        return 0;
      }
    },
    encode: (output, value) => output.uint(value, 8),
  });
  assertUndecodable(careless, "00", { kind: "insufficient-bits" });
  assertUndecodable(careless, "", { kind: "insufficient-bits" });
  assertUndecodable(careless, "0000", {
    kind: "callback-failed",
    message: /declares 0 to 8/,
  });
  assertUnencodable(careless, 256);
});
