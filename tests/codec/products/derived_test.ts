import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertCodes, assertUnencodable } from "../_support.ts";

Deno.test("a sentinel sees the derived width that the elements supplied", () => {
  const names = c.struct({ w: c.derived(c.uint8, { default: 1 }) })
    .append(({ w }) => ({
      names: c.arrayUntil(c.string(w), c.fixedSizeBytes(w, c.constant(0))),
    }));
  assertCodes(names, { names: ["ab", "cd"] }, "02 6162 6364 0000");
  assertCodes(names, { names: [] }, "01 00");
  assertUnencodable(names, { names: ["ab", "\0\0"] }, { path: ["names", 1] });
});

function checkReader<A>(
  name: string,
  reader: (w: c.Ref<number>) => c.Codec<A>,
  value: A,
  encoding: string,
) {
  Deno.test(`${name} sees a derived field's supplied value, or its default`, () => {
    const field = (w: c.Ref<number>) => reader(w).unit(value);
    const head = (otherwise?: number) =>
      c.struct({ w: c.derived(c.uint8, { default: otherwise }) });

    const after = head(7).append(({ w }) => ({ s: c.string(w), x: field(w) }));
    assertCodes(after, { s: "ab" }, `02 6162 ${encoding}`);
    const alone = head(2).append(({ w }) => ({ x: field(w) }));
    assertCodes(alone, {}, `02 ${encoding}`);
    const before = head(2).append(({ w }) => ({ x: field(w), s: c.string(w) }));
    assertCodes(before, { s: "ab" }, `02 ${encoding} 6162`);
    assertUnencodable(before, { s: "abc" }, {
      path: ["s"],
      reason: "Cannot encode 3 for $w: it is 2",
    });
    assertUnencodable(head().append(({ w }) => ({ x: field(w) })), {}, {
      path: ["x"],
      message: /before a field supplies it/,
    });
  });
}

const isTwo = (w: c.Ref<number>) => w.map((n) => n === 2);
checkReader("fixedSizeBytes", (w) => c.fixedSizeBytes(w, c.uint8), 1, "0100");
checkReader("limitedSizeBytes", (w) => c.limitedSizeBytes(w, c.uint8), 1, "01");
checkReader("ignore", (w) => c.ignore(w.times(8)), undefined, "0000");
checkReader("conditional", (w) => c.conditional(isTwo(w), c.uint8), 1, "01");
checkReader("map", (w) => c.bytes(w.map((n) => n - 1)), hex`aa`, "aa");
checkReader("flatMap", (w) => w.flatMap((n) => c.uint(n * 8)), 1, "0001");
checkReader("constant", (w) => c.constant(c.uint8, w), undefined, "02");
checkReader(
  "endiannessDependent",
  (w) => c.endiannessDependent(isTwo(w), c.uint16, c.uint16L),
  1,
  "0100",
);

Deno.test("a default that only a failed alternative saw binds nothing", () => {
  const codec = c.struct({ w: c.derived(c.uint8, { default: 1 }) })
    .append(({ w }) => ({
      text: c.choice(
        c.constant(0).dropLeft(c.fixedSizeBytes(w, c.utf8)),
        c.constant(1).dropLeft(c.string(w)),
      ),
    }));
  assert.equal(codec.encodeBits({ text: "abc" }).toHex(), "0301616263");
});

Deno.test("a derived field may be written as a plain object", () => {
  const codec = c.struct({ w: { codec: c.uint8, default: undefined } })
    .append(({ w }) => ({ text: c.string(w) }));
  assertCodes(c.arrayOfN(1, codec), [{ text: "a" }], "0161");
});
