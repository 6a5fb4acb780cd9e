import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("structs and tuples grow at both ends, and drop fields with no value", () => {
  const middle = c.struct({ b: c.uint8, gap: c.ignore(8) });
  const whole = middle.prepend({ a: c.uint8 }).append({ c: c.uint8 }).concat(
    c.struct({ d: c.uint8 }),
  );
  assertCodes(whole, { a: 1, b: 2, c: 3, d: 4 }, "0102000304");
  assert.deepEqual(Object.keys(whole.decode(hex`0102000304`)), [
    "a",
    "b",
    "c",
    "d",
  ]);
  assertCodes(middle, { b: 2 }, "0200");

  const row = c.tuple(c.constant(9), c.uint8).append(([size]) => c.string(size))
    .prepend(c.bool).concat(c.tuple(c.uint(7)));
  assertCodes(
    row,
    [false, 1, "a", 1],
    "0b0 00001001 00000001 01100001 0000001",
  );
  assertUnencodable(row, [false, 1, "a"], { message: /an array of 4/ });
});

Deno.test("any string is an ordinary field name", () => {
  const names = [
    "__proto__",
    "constructor",
    "toString",
    '"];throw 1;//',
    "\u2028`${x}`",
    "",
    "a b",
  ];
  const codec = c.struct(
    Object.fromEntries(
      names.map((name) => [name, c.optional(c.bool, c.uint(7))]),
    ),
  );
  const value = Object.fromEntries(names.map((name, i) => [name, i]));
  assertCodes(codec, value, "80818283848586");
  assert.equal(
    Object.getPrototypeOf(codec.decode(hex`80818283848586`)),
    Object.prototype,
  );
  assert.equal(codec.encodeBits({}).toBin(), "0000000");

  const tagged = c.union("__proto__", c.cstring, {
    '"': ['\\"', c.struct({})],
  });
  assertCodes(tagged, { ["__proto__"]: '"' }, "5c2200");
});

Deno.test("a length, a count, a flag and a tag are derived apart from what they describe", () => {
  const codec = c.struct({
    tag: c.derived(c.uint(3)),
    hasNote: c.derived(c.bool),
    count: c.derived(c.uint(4)),
    length: c.derived(c.vint),
    id: c.uint8,
  }).append(({ tag, hasNote, count, length }) => ({
    inner: c.struct({
      xs: c.arrayOfN(count, c.uint8),
      ys: c.arrayOfN(count, c.uint8),
    }),
    body: c.variableSizeBytes(
      length,
      c.union("is", tag, { text: [5, c.struct({ text: c.utf8 })] }),
    ),
    note: c.optional(hasNote, c.uint8),
  }));
  const value = {
    id: 9,
    inner: { xs: [1], ys: [2] },
    body: { is: "text", text: "a".repeat(130) } as const,
    note: 7,
  };
  assertCodes(codec, value, `b1 8201 09 01 02 ${"61".repeat(130)} 07`);
  assertUnencodable(codec, { ...value, inner: { xs: [1], ys: [] } }, {
    path: ["inner", "ys"],
  });
  const many = Array(16).fill(0);
  assertUnencodable(codec, { ...value, inner: { xs: many, ys: many } }, {
    path: ["count"],
    bitOffset: 4,
  });
});

Deno.test("arithmetic on a reference is undone on encode", () => {
  const codec = c.struct({
    words: c.derived(c.uint8),
    total: c.derived(c.uint8),
  })
    .append(({ words, total }) => ({
      options: c.bytes(words.minus(1).times(2)),
      data: c.bytes(total.minus(words.times(2)).plus(1)),
    }));
  assertCodes(codec, { options: hex`aabb`, data: hex`ccdd` }, "0205 aabb ccdd");
  assertUnencodable(codec, { options: hex`aa`, data: hex`` }, {
    path: ["words"],
    message: /1.5/,
  });
  assertUndecodable(codec, "0000", {
    kind: "invalid-value",
    path: ["options"],
  });
});

Deno.test("a field that is kept is checked against those that depend on it", () => {
  const codec = c.struct({ w: c.uint8, h: c.uint8, isLittle: c.boolOf(8) })
    .append(({ w, h, isLittle }) => ({
      cells: c.arrayOfN(
        w.combine(h, (w, h) => w * h),
        c.endiannessDependent(isLittle, c.uint16, c.uint16L),
      ),
      box: c.fixedSizeBytes(h, c.uint8),
      extra: c.conditional(w.map((w) => w > 1), c.constant(0xee)),
    }));
  assertCodes(
    codec,
    { w: 1, h: 2, isLittle: true, cells: [1, 2], box: 3 },
    "0102ff 01000200 0300",
  );
  assertCodes(
    codec,
    { w: 2, h: 1, isLittle: false, cells: [1, 2], box: 3 },
    "020100 00010002 03 ee",
  );
  assertUnencodable(
    codec,
    { w: 2, h: 2, isLittle: false, cells: [1], box: 3 },
    { path: ["cells"] },
  );
});

Deno.test("derive computes a field, and unwrap leaves the one that remains", () => {
  const codec = c.struct({
    magic: c.constant(7),
    sum: c.uint8,
    size: c.derived(c.uint8),
  })
    .append(({ size }) => ({
      items: c.arrayOfN(size, c.uint8),
      again: c.constant(c.uint8, size),
    }))
    .derive("sum", ({ items }) => items.reduce((a, b) => a + b, 0));
  assertCodes(codec, { items: [2, 3] }, "07 05 02 0203 02");
  assertCodes(codec.unwrap(), [2, 3], "07 05 02 0203 02");
  assertUndecodable(codec.unwrap(), "07 05 02 02", { path: [1] });
  assertUndecodable(codec, "07 05 02 0203 03", {
    path: ["again"],
    message: /expected 2, found 3/,
  });
  assert.throws(() => c.struct({ a: c.bool, b: c.bool }).unwrap(), RangeError);
});

Deno.test("a reference finds its own struct under recursion and reuse", () => {
  type Tree = { children: Tree[]; name: string };
  const tree: c.Codec<Tree> = c.struct({ size: c.derived(c.uint8) }).append((
    { size },
  ) => ({
    children: c.arrayOfN(c.uint8, c.lazily(() => tree)),
    name: c.string(size),
  }));
  assertCodes(
    tree,
    { children: [{ children: [], name: "bc" }], name: "a" },
    "01 01 02 00 6263 61",
  );

  const base = c.struct({ n: c.uint8 });
  const nested = base.append((outer) => ({
    inner: base.append((inner) => ({
      a: c.string(outer.n),
      b: c.string(inner.n),
    })),
  }));
  assertCodes(
    nested,
    { n: 1, inner: { n: 2, a: "a", b: "bc" } },
    "01 02 61 6263",
  );
});

Deno.test("a misused reference is an error that says so", () => {
  assertUnencodable(c.struct({ n: c.derived(c.uint8) }), {}, {
    path: ["n"],
    message: /no later field/,
  });
  let escaped: c.Ref<number> | undefined;
  const early = c.struct({ n: c.derived(c.uint8) }).append(({ n }) => ({
    gap: c.ignore(escaped = n),
  }));
  assertUnencodable(early, {}, {
    path: ["gap"],
    message: /before a field supplies it/,
  });
  assertUndecodable(c.bytes(escaped), "00", { message: /outside its struct/ });
});

Deno.test("a failed alternative does not leave a derived field set", () => {
  const codec = c.struct({ n: c.derived(c.uint8) }).append(({ n }) => ({
    items: c.choice(c.arrayOfN(n, c.uint8), c.arrayOfN(n.minus(8), c.uint16)),
  }));
  assert.equal(codec.encodeBits({ items: [256] }).toHex(), "090100");
});

Deno.test("a derived field can have a default, or be required to be a constant", () => {
  const head = c.struct({
    has: c.derived(c.bool),
    level: c.derived(c.uint(3), { default: 0 }),
    pad: c.ignore(2),
  });
  const codec = head.append(({ has, level }) => ({
    pad: c.ignore(2),
    extra: c.optional(has, c.struct({ level })),
  }));
  assertCodes(codec, { extra: { level: 7 } }, "f0");
  assertCodes(codec, { extra: undefined }, "00");

  const fixed = c.struct({ n: c.derived(c.uint8) }).append(({ n }) => ({
    check: c.constant(n, 5),
  }));
  assertCodes(fixed, {}, "05");
  assertUndecodable(fixed, "06", {
    reason: "Cannot accept 6: expected $n to be 5",
  });
});

Deno.test("a reference is not a number or a string, and says what to write", () => {
  c.struct({ size: c.uint8 }).append(({ size }) => {
    // The type checker stops most of these, but JavaScript has none.
    const n = size as unknown as number;
    const uses = [
      () => +n,
      () => n > 3,
      () => `${n}`,
      () => n + 1,
      () => [][n],
    ];
    for (const use of uses) {
      assert.throws(use, {
        name: "TypeError",
        message: /Cannot use \$size as a number or a string.*ref\.map/,
      });
    }
    assert.equal(size.plus(1).toString(), "plus($size, 1)");
    assert.equal(`${c.bytes(size)}`, "bytes($size)");
    assert.throws(
      () => c.struct({}).concat(size as never),
      /\$size as a struct/,
    );
    return {};
  });
});

Deno.test("arithmetic on a reference refuses what is not a number", () => {
  const codec = c.struct({ n: c.derived(c.uint8) })
    .append(({ n }) => ({ next: n.plus(1) }));
  assertCodes(codec, { next: 3 }, "02");
  for (const next of ["3", true, 3n]) {
    assertUnencodable(codec, { next }, { path: ["next"] });
  }
});

Deno.test("structOf and tupleOf keep a field that has no value", () => {
  const sync = c.constant(7);
  assertCodes(
    c.structOf({ sync, n: c.uint8 }),
    { sync: undefined, n: 1 },
    "0701",
  );
  const row = c.tupleOf(sync, c.uint8).append(([, size]) => c.string(size));
  assertCodes(row, [undefined, 1, "a"], "070161");
});
