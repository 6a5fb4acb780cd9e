import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

const frame = c.struct({
  id: c.uint8,
  ...c.lsbFields({
    length: c.derived(c.uint(7)),
    level: c.uint(5),
    reserved: c.ignore(3),
    hasNote: c.bool,
  }),
  ...c.lsbFields({ mode: c.uint(2) }),
}).append(({ length, hasNote }) => ({
  text: c.string(length),
  note: c.conditional(hasNote, c.uint8),
}));
const value = { id: 1, level: 7, hasNote: true, mode: 2, text: "hi", note: 9 };
const encoding = "01 8283 02 6869 09";

Deno.test("lsbFields join their struct, with references and derived fields", () => {
  assertCodes(frame, value, encoding);
  assert.deepEqual(
    Object.keys(frame.decode(frame.encode(value))),
    Object.keys(value),
  );
  const computed = frame.derive("hasNote", ({ note }) => note !== undefined);
  const { hasNote: _, ...rest } = value;
  assertCodes(computed, rest, encoding);
  const only = c.struct(c.lsbFields({ pad: c.ignore(4), n: c.uint(4) }));
  assertCodes(only.unwrap(), 3, "30");
  assertCodes(c.struct(c.lsbFields({ pad: c.ignore(4) })), {}, "00");
});

Deno.test("an error in lsbFields names the field and its place", () => {
  assertUnencodable(frame, { ...value, level: 32 }, {
    path: ["level"],
    bitOffset: 15,
  });
  assertUnencodable(frame, { ...value, text: "a".repeat(128) }, {
    path: ["length"],
    bitOffset: 8,
  });
  assertUndecodable(frame, "01 82", { path: ["level"], bitOffset: 15 });
  assert.throws(
    () => c.struct({ a: c.bool }).append(c.lsbFields({ a: c.bool })),
    /two fields named a/,
  );
});

Deno.test("explain shows each of lsbFields once, where it lies", () => {
  const { children } = c.explain(frame, hex`01 8283 02 6869 09`).root;
  assert.deepEqual(
    children.map(({ path, bitOffset }) => `${path}@${bitOffset}`).join(" "),
    "id@0 length@8 level@15 reserved@20 hasNote@23 mode@24 text@32 note@48",
  );
});
