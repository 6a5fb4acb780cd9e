// Avro's binary encoding, and one record in it.

import * as c from "@x/bits/codec";

const MOST = 2 ** 31 - 1;

export const int = c.zint;
/** A `long` as a number, which holds it up to 2^52 either way. */
export const long = c.uvint.xmap(
  (n) => n % 2 === 0 ? n / 2 : -(n + 1) / 2,
  (n) => Number.isInteger(n) ? Math.abs(n) * 2 - (n < 0 ? 1 : 0) : NaN,
);
export const boolean = c.mappedEnum(c.uint8, [[false, 0], [true, 1]]);
export const string = c.string(int);
export const bytes = c.uint8Array(int);

/** A negative count is followed by the size of its block, for a reader that skips. */
const count = c.match(int, [
  [c.range(1, MOST), (n) => n],
  [c.range(-MOST, -1), (n) => n.map(Math.abs).dropRight(long.unit(0))],
]);

/** Blocks of items, and then a count of 0. */
export function array<A>(item: c.Codec<A>): c.Codec<A[]> {
  return c.arrayUntil(c.arrayOfN(count, item), c.constant(0)).xmap(
    (blocks) => blocks.length === 1 ? blocks[0] : blocks.flat(),
    (items) => items.length === 0 ? [] : [items],
  );
}

export const schema = {
  type: "record",
  name: "Order",
  fields: [
    { name: "id", type: "long" },
    { name: "customer", type: "string" },
    { name: "isGift", type: "boolean" },
    {
      name: "status",
      type: { type: "enum", name: "Status", symbols: ["OPEN", "PAID", "SENT"] },
    },
    { name: "note", type: ["null", "string", "int"] },
    { name: "total", type: "double" },
    {
      name: "lines",
      type: {
        type: "array",
        items: {
          type: "record",
          name: "Line",
          fields: [
            { name: "sku", type: "string" },
            { name: "change", type: "int" },
          ],
        },
      },
    },
  ],
};

/** The record that `schema` describes. */
export const order = c.struct({
  id: long,
  customer: string,
  isGift: boolean,
  status: c.mappedEnum(int, { OPEN: 0, PAID: 1, SENT: 2 }),
  note: c.match(int, [[0, c.provide(null)], [1, string], [2, int]]),
  total: c.float64L,
  lines: array(c.struct({ sku: string, change: int })),
});

export type Order = c.Infer<typeof order>;
