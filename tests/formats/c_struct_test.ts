import assert from "node:assert/strict";
import * as c from "../../codec/mod.ts";
import { assertCodes } from "../codec/_support.ts";
import {
  COUNT,
  fingerprint,
  randomStruct,
  TARGETS,
} from "./c_struct/_random_structs.ts";
import gcc from "./c_struct/gcc.json" with { type: "json" };

for (const name of ["x86-64", "x32", "big-endian"] as const) {
  Deno.test(`${COUNT} random structs have the bytes that gcc gives them: ${name}`, () => {
    const recorded = gcc[name].split(" ");
    for (let seed = 0; seed < COUNT; seed++) {
      const { codec, value, declarations } = randomStruct(seed, TARGETS[name]);
      const bytes = codec.encode(value);
      assert.equal(fingerprint(bytes), recorded[seed], declarations);
      assert.deepEqual(codec.decode(bytes), value);
    }
  });
}

function offsetAfterByte(member: c.AnyCodec): number {
  const codec = c.cStruct({ first: c.uint8, member });
  return (codec.sizeBound.lowerBound - member.sizeBound.lowerBound) / 8;
}

Deno.test("a member is aligned as the C type that it is stored as", () => {
  const members: [c.AnyCodec, number][] = [
    [c.mappedEnum(c.uint32L, { a: 1 }), 4],
    [c.int64L.xmap(Number, BigInt), 8],
    [c.scaled(c.int16L, { factor: 0.5 }), 2],
    [c.uint32L.unit(7), 4],
    [c.boolOf(32), 4],
    [c.float16L, 2],
    [c.pointer(c.uint32L, c.cstring), 4],
    [c.typedArray(Float64Array, { count: 3 }), 8],
    [c.lsbFirst(c.tuple(c.uint(3), c.uint(29))), 4],
    [c.bytes(8), 1],
    [c.string(4), 1],
    [c.paddedString(8), 1],
    [c.paddedString(8, { encoding: "utf-16le" }), 2],
    [c.ignore(32), 1],
  ];
  for (const [member, offset] of members) {
    assert.equal(offsetAfterByte(member), offset, `${member}`);
  }
});

Deno.test("a member that C could lay out in two ways, or in none, is refused", () => {
  const magic = c.constant(1, 2, 3, 4);
  for (const member of [magic, c.uint24, c.struct({ a: c.uint16 })]) {
    assert.throws(() => c.cStruct({ member }), /member.*the align option/);
  }
  for (const member of [c.cstring, c.bool]) {
    assert.throws(() => c.cStruct({ member }), /fixed number of whole bytes/);
  }
  assert.throws(() => c.cStruct({}, { pack: 3 }), /a power of two/);
  assert.equal(c.cStruct({ magic }, { pack: 1 }).sizeBound.exact, 32);
  const given = c.cStruct({ a: c.uint8, magic }, { align: { magic: 2 } });
  assertCodes(given, { a: 9 }, "09 00 01020304");
});

Deno.test("bit fields and derived fields join a C struct, and data follows it", () => {
  const codec = c.cStruct({
    kind: c.uint8,
    ...c.lsbFields({ size: c.derived(c.uint(4)), flags: c.uint(12) }),
    last: c.uint8,
  }).append(({ size }) => ({ text: c.string(size) }));
  assertCodes(
    codec,
    { kind: 1, flags: 0xabc, last: 2, text: "a" },
    "01 00 c1ab 02 00 61",
  );
});
