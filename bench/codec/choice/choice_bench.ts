// Each way to choose, in an array of 1,000 structs, beside hand-written code.
// Every row has the same bytes: a tag of 1 and one byte, or a tag of 2 and two.

import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { compare } from "../../bits/_data.ts";

const numbers = Array.from({ length: 1000 }, (_, i) => i % 3 ? i % 200 : 999);
const buffer = new Uint8Array(3000);
const view = new DataView(buffer.buffer);

function encodeByHand(records: { field: number }[]): Uint8Array {
  let at = 0;
  for (const { field } of records) {
    view.setUint8(at, field < 256 ? 1 : 2);
    if (field < 256) view.setUint8(at + 1, field);
    else view.setUint16(at + 1, field);
    at += field < 256 ? 2 : 3;
  }
  return buffer.slice(0, at);
}

const plain = numbers.map((field) => ({ field }));
const bytes = encodeByHand(plain);

function decodeByHand(): { field: number }[] {
  buffer.set(bytes);
  const records = [];
  for (let at = 0; at < bytes.length;) {
    const isShort = view.getUint8(at) === 1;
    records.push({
      field: isShort ? view.getUint8(at + 1) : view.getUint16(at + 1),
    });
    at += isShort ? 2 : 3;
  }
  return records;
}

function row<A>(name: string, field: c.Codec<A>): void {
  const codec = c.array(c.structOf({ field }));
  const values = codec.decode(bytes);
  assert.equal(values.length, numbers.length);
  assert.deepEqual(codec.encode(values), bytes);
  compare(`decode ${name}`, {
    ours: () => codec.decode(bytes),
    hand: decodeByHand,
  });
  compare(`encode ${name}`, {
    ours: () => codec.encode(values),
    hand: () => encodeByHand(plain),
  });
}

const match = c.match(c.uint8, [[1, c.uint8], [2, c.uint16]]);
const short = c.constant(1).dropLeft(c.uint8);
const long = c.constant(2).dropLeft(c.uint16);
const isLong = c.mappedEnum(c.uint8, [[false, 1], [true, 2]]);

row("match", match);
row("lazily", c.lazily(() => match));
row("choice", c.choice(short, long));
row("fallback", c.fallback(long, short));
row("either, by mappedEnum", c.either(isLong, c.uint8, c.uint16));
row("optional", c.tuple(c.optional(isLong, c.uint8), c.uint8));
row(
  "union",
  c.union("is", c.uint8, {
    short: [1, c.struct({ n: c.uint8 })],
    long: [2, c.struct({ n: c.uint16 })],
  }),
);
row(
  "discriminated",
  c.discriminated<number>(c.uint8)
    .subcase(1, c.uint8, (n) => n < 256 ? n : undefined)
    .subcase(2, c.uint16, (n) => n),
);
row(
  "consume",
  c.uint8.consume(
    (tag) => tag === 1 ? c.uint8 : c.uint16,
    (n) => n < 256 ? 1 : 2,
  ),
);
