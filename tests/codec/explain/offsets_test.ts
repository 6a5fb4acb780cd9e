import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertDump, rangeOf } from "./_support.ts";

const text = c.pointer(c.uint8, c.cstring);

Deno.test("a pointer's range is its offset's, and only unread bytes are a gap", () => {
  const explanation = c.explain(
    c.struct({ name: text, age: c.uint8 }),
    hex`03 07 ee 6100`,
  );
  const [name] = explanation.root.children;
  assert.deepEqual([rangeOf(name), name.value], [[0, 8], "a"]);
  assert.deepEqual(name.targets, [{ bitOffset: 24, bitLength: 16 }]);
  assertDump(
    explanation,
    "00000000  03  name → 00000003",
    '00000003  61 00  (target): "a"',
    "00000001  07  age: 7",
    "00000002  ee",
  );
});

Deno.test("a pointer may have no key, lead to a pointer, and lead back", () => {
  const codec = c.ignore(8).dropLeft(
    c.pointer(c.uint8, c.pointer(c.uint8, c.struct({ x: c.uint8 }))),
  );
  const explanation = c.explain(codec, hex`07 02 00`);
  const { targets, children: [x] } = explanation.root;
  assert.deepEqual(targets?.map(({ bitOffset }) => bitOffset), [16, 0]);
  assert.deepEqual([x.path, rangeOf(x)], [["x"], [0, 8]]);
  assertDump(
    explanation,
    "00000000  07 02  → 00000002",
    "00000002  00  (target) → 00000000",
    "00000000  (target)",
    "00000000  07  x: 7",
  );
});

Deno.test("a failure in a target keeps the offset and what was read there", () => {
  const point = c.pointer(c.uint8, c.struct({ x: c.uint8, y: c.uint16 }));
  const { root, error } = c.explain(c.struct({ point }), hex`02 ee 01 02`);
  const [field] = root.children;
  assert.deepEqual([field.ok, rangeOf(field)], [false, [0, 8]]);
  assert.deepEqual(field.targets, [{ bitOffset: 16, bitLength: 8 }]);
  assert.deepEqual(field.children.map(({ ok }) => ok), [true, false]);
  assert.equal(error?.bitOffset, 24);
});

Deno.test("an offset outside its region says where it leads", () => {
  const codec = c.struct({ id: c.uint8, name: c.region(text) });
  const explanation = c.explain(codec, hex`01 c8 02`);
  assert.deepEqual(explanation.root.children[1].targets, [
    { bitOffset: 201 * 8, bitLength: undefined },
  ]);
  assert.match(`${explanation}`, /c8 +name → 000000c9\n.*outside its region/);
});

Deno.test("a lazy target has a position, and is not read", () => {
  const unread = c.uint8.xmap(() => assert.fail("read"), () => 0);
  const codec = c.struct({ body: c.lazyPointer(c.uint8, unread), id: c.uint8 });
  const explanation = c.explain(codec, hex`02 01 07`);
  assert.deepEqual(explanation.root.children[0].targets, [
    { bitOffset: 16, bitLength: undefined },
  ]);
  assertDump(
    explanation,
    "00000000  02  body → 00000002",
    "00000002  (lazy target)",
    "00000001  01  id: 1",
    "00000002  07  (not read)",
  );
});

Deno.test("a region reaches to its furthest target, and position and padTo work in it", () => {
  const table = c.region(
    c.struct({ name: text, pad: c.padTo(2), at: c.position }),
  );
  const explanation = c.explain(
    c.struct({ table, after: c.uint8 }),
    hex`02 00 6100 09`,
  );
  assert.deepEqual(rangeOf(explanation.root.children[0]), [0, 32]);
  assertDump(
    explanation,
    "00000000  table",
    "00000000  02  name → 00000002",
    '00000002  61 00  (target): "a"',
    "00000001  00  pad",
    "00000002  at: 2",
    "00000004  09  after: 9",
  );
});

Deno.test("findLast shows the place that decoded, or the one that the error names", () => {
  const trailer = c.findLast(
    hex`ca`,
    c.struct({
      magic: c.constant(0xca),
      inner: c.struct({ one: c.constant(1) }),
    }),
  );
  const placeIn = (input: ReturnType<typeof hex>) =>
    c.explain(trailer, input).root.targets?.map(({ bitOffset }) => bitOffset);
  assert.deepEqual(placeIn(hex`00 ca01 ca02`), [8]);
  assert.deepEqual(placeIn(hex`00 ca03 ca02`), [24]);
});

Deno.test("targets that are folded or left out are no gap", () => {
  const names = c.arrayOfN(3, text);
  const input = names.encode(["a", "b", "c"]);
  const dumps = [
    c.explain(names, input).toString({ maxElements: 1 }),
    c.explain(names, input, { maxFields: 2 }).toString(),
  ];
  for (const dump of dumps) {
    assert.match(dump, /61 00.*\n.*05 07 +… 2 more/);
    assert.doesNotMatch(dump, /62|63/);
  }
});
