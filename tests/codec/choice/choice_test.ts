import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const cases = {
  stop: [0, c.constant(0xff)],
  move: [1, c.struct({ x: c.int8 })],
  beep: [[2, 3], c.struct({})],
} as const;

Deno.test("a union names its cases, and its errors carry the tag", () => {
  const codec = c.union("type", c.uint8, cases);
  assertCodes(codec, { type: "stop" }, "00ff");
  assertCodes(codec, { type: "move", x: -1 }, "01ff");
  assertCodes(codec, { type: "beep", tag: 3 }, "03");
  assertUndecodable(c.array(codec), "02 09", {
    kind: "unknown-discriminator",
    tag: 9,
    path: [1],
    bitOffset: 8,
  });
  assertUndecodable(codec, "01", { path: ["x"] });
  assertUnencodable(codec, { type: "jump" }, {
    path: ["type"],
    message: /stop, move, beep/,
  });
  assertUnencodable(codec, { type: "beep", tag: 1 }, { path: ["tag"] });
});

Deno.test("a union's fallback keeps unknown tags, inside the same framing", () => {
  const codec = c.union("type", c.uint8, cases, {
    fallback: ["other", c.struct({ data: c.bytes() })],
    framing: (body) => c.variableSizeBytes(c.uint8, body),
  });
  assertCodes(c.array(codec), [{ type: "other", tag: 9, data: hex`aa` }, {
    type: "move",
    x: 1,
  }], "0901aa 010101");
  assertUnencodable(codec, { type: "other", tag: 1, data: hex`` }, {
    path: ["tag"],
  });
});

Deno.test("tags may be strings, bigints, negative numbers or vectors", () => {
  const empty = c.struct({});
  assertCodes(
    c.union("is", c.string(2), { a: ["ok", empty] }),
    { is: "a" },
    "6f6b",
  );
  assertCodes(c.union("is", c.vlong, { a: [1n, empty], b: [2n, empty] }), {
    is: "b",
  }, "02");
  assertCodes(c.union("is", c.int8, { a: [1, empty], b: [-1, empty] }), {
    is: "b",
  }, "ff");
  assertCodes(
    c.union("is", c.bytes(1), { a: [hex`01`, empty], b: [hex`02`, empty] }),
    { is: "b" },
    "02",
  );
});

Deno.test("a DiscriminatorCodec takes the first case that matches", () => {
  type Value = null | number | string | Date | { tag: number; size: number };
  const base = c.discriminated<Value>(c.uint8)
    .singleton(0, null)
    .subcase(
      1,
      c.uint8,
      (value) => typeof value === "number" && value < 256 ? value : undefined,
    )
    .typecase(2, c.uint16, (value) => typeof value === "number");
  const codec = base
    .fallback(
      c.uint8,
      (tag, size) => ({ tag, size }),
      (value) =>
        value instanceof Object && "tag" in value
          ? [value.tag, value.size]
          : undefined,
    )
    .framing((body) => c.variableSizeBytes(c.uint8, body))
    .typecase(0x10, c.utf8, (value) => typeof value === "string", {
      matches: (tag) => tag >> 4 === 1,
    })
    .case(
      2,
      c.uint8,
      (ms) => new Date(ms),
      (value) => value instanceof Date ? +value : undefined,
    );

  assertCodes(codec, null, "0000");
  assertCodes(codec, 255, "0101ff");
  assertCodes(codec, 256, "02020100");
  assertCodes(codec, "a", "100161");
  assertCodes(codec, { tag: 0x20, size: 5 }, "200105");
  assert.equal(codec.decode(hex`1f0161`), "a");
  assert.equal(codec.encodeBits(new Date(7)).toHex(), "020107");
  assertUnencodable(codec, { tag: 0x11, size: 5 }, {
    message: /a case has it/,
  });
  assertUnencodable(base, "a");
  assertUndecodable(base, "10", { kind: "unknown-discriminator", tag: 16 });
  assert.equal(codec.tagCodec, c.uint8);
});

Deno.test("mappedEnum can keep unknown values", () => {
  const names = { tcp: 6, udp: 17 };
  assertUndecodable(c.mappedEnum(c.uint8, names), "01", {
    kind: "unknown-discriminator",
    tag: 1,
  });
  assertUnencodable(c.mappedEnum(c.uint8, names), "toString");
  const open = c.mappedEnum(c.uint8, names, { keepUnknown: true });
  assertCodes(c.array(open), ["udp", 1], "1101");
  assertUnencodable(open, "icmp");
  assertCodes(c.mappedEnum(c.uint8, [[true, 89], [false, 78]]), false, "4e");
});

Deno.test("choice reports the alternative that got furthest", () => {
  const codec = c.choice(
    c.struct({ a: c.constant(1) }),
    c.struct({ b: c.uint8, c: c.constant(2) }),
  );
  assertUndecodable(codec, "0003", {
    path: ["c"],
    bitOffset: 8,
    message: /^No alternative fits/,
  });
});

Deno.test("choice does not hide a limit or a callback's failure", () => {
  const broken = c.uint8.xmap((): number => JSON.parse("{"), Number);
  assertUndecodable(c.choice(broken, c.uint8), "00", {
    kind: "callback-failed",
  });
  assertUndecodable(c.recover(broken.unit(0)), "00", {
    kind: "callback-failed",
  });
  assertUndecodable(
    c.fallback(c.bytes(), c.arrayOfN(c.uint32, c.provide(0))),
    "ffffffff",
    { kind: "limit-exceeded" },
  );
});

Deno.test("peek and lookahead round-trip, since the next field writes the bits", () => {
  assertCodes(c.tuple(c.peek(c.uint(4)), c.uint8), [4, 0x45], "45");
  assertCodes(
    c.optional(c.lookahead(c.constant(0x47)), c.uint16),
    0x4701,
    "4701",
  );
});

Deno.test("a union's case may be any codec of plain objects", () => {
  const range = c.struct({ from: c.uint8, to: c.uint8 }).downcast((
    { from, to },
  ) => from <= to);
  const codec = c.union("type", c.uint8, {
    range: [1, range],
    boxed: [[2, 3], c.variableSizeBytes(c.uint8, c.struct({ text: c.utf8 }))],
    clash: [4, c.lazily(() => c.struct({ type: c.uint8 }))],
  });
  assertCodes(codec, { type: "range", from: 1, to: 2 }, "01 0102");
  assertCodes(codec, { type: "boxed", tag: 3, text: "a" }, "03 0161");
  assertUndecodable(codec, "01 0201", { kind: "invalid-value" });
  assertUndecodable(codec, "04 00", { message: /without type/ });
});

Deno.test("an alternative that would lose the value is not chosen", () => {
  assertCodes(
    c.array(c.choice(c.constant(0xff), c.uint8)),
    [5, undefined],
    "05ff",
  );
  const none = c.constant(0).dropLeft(c.provide({ kind: "none" }));
  const some = c.constant(1).dropLeft(c.struct({ n: c.uint8 }));
  assertCodes(
    c.array(c.choice(none, some)),
    [{ n: 5 }, { kind: "none" }],
    "0105 00",
  );
});

Deno.test("withDefault encodes a field that an older version lacks", () => {
  const codec = c.struct({ version: c.uint8 }).append(({ version }) => ({
    hops: c.withDefault(
      c.conditional(version.map((n) => n > 1), c.uint8),
      c.provide<number>(7),
    ),
  }));
  assertCodes(codec, { version: 1, hops: 7 }, "01");
  assertCodes(codec, { version: 2, hops: 7 }, "0207");
  assertUnencodable(codec, { version: 1, hops: 8 }, { path: ["hops"] });
});

Deno.test("tags and checksums that are typed arrays compare by content", () => {
  assertCodes(
    c.mappedEnum(c.uint8Array(1), { a: Uint8Array.of(1), b: Uint8Array.of(2) }),
    "b",
    "02",
  );
  const echo = c.checksummed(c.uint8, {
    codec: c.uint8Array(1),
    compute: (bits) => bits.toUint8Array(),
  });
  assertCodes(echo, 5, "0505");
  assertUndecodable(echo, "0506", { kind: "checksum-mismatch" });
});
