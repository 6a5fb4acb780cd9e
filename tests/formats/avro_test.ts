// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download it
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import avro from "npm:avsc@5.7.9";
import { hex } from "@x/bits";
import {
  array,
  int,
  type Order,
  order,
  schema,
} from "../../examples/formats/avro.ts";
import { Random } from "../codec/_random.ts";

const type = avro.Type.forSchema(JSON.parse(JSON.stringify(schema)));

function randomOrder(rng: Random): Order {
  const text = () =>
    rng.times(rng.below(80), () => rng.pick([..."aé😀"])).join("");
  const signed = (bits: number) => Number(BigInt.asIntN(bits, rng.big(bits)));
  return {
    id: signed(52),
    customer: text(),
    isGift: rng.flip(),
    status: rng.pick<Order["status"]>(["OPEN", "PAID", "SENT"]),
    note: rng.pick([null, text(), signed(32)]),
    total: signed(40) / 100,
    lines: rng.times(rng.pick([0, 1, 70]), () => ({
      sku: text(),
      change: signed(32),
    })),
  };
}

Deno.test("an Avro record has the bytes that avsc gives it", () => {
  const rng = new Random(1);
  for (let i = 0; i < 100; i++) {
    const value = randomOrder(rng);
    const theirs = type.toBuffer(value);
    assert.deepEqual(Buffer.from(order.encode(value)), theirs);
    assert.deepEqual(order.decode(theirs), value);
  }
});

Deno.test("an array may come in blocks, with or without their sizes", () => {
  const bytes = hex`04 02 04  03 04 06 08  00`.toUint8Array();
  const ints = avro.Type.forSchema({ type: "array", items: "int" });
  assert.deepEqual(ints.fromBuffer(Buffer.from(bytes)), [1, 2, 3, 4]);
  assert.deepEqual(array(int).decode(bytes), [1, 2, 3, 4]);
});

Deno.test("what the schema lacks is refused", () => {
  assert.throws(() => order.decode(hex`00 00 00 00 06`), {
    kind: "unknown-discriminator",
    path: ["note"],
  });
  const value = randomOrder(new Random(2));
  assert.throws(() => order.encode({ ...value, note: 0.5 }), {
    path: ["note"],
  });
  assert.throws(() => order.encode({ ...value, id: 0.5 }), { path: ["id"] });
});
