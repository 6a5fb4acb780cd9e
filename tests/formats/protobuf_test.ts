// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download it
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import protobuf from "npm:protobufjs@7.5.4";
import { hex } from "@x/bits";
import { proto, type Sensor, sensor } from "../../examples/formats/protobuf.ts";
import { Random } from "../codec/_random.ts";

const { root } = protobuf.parse(proto);
const type = root.lookupType("Sensor");
// Until then it does not know that proto3 packs by default.
root.resolveAll();

/** What protobufjs reads, in our form. It drops unknown fields. */
function theirs(bytes: Uint8Array): Sensor {
  const { id, name, offset, labels, readings, place } = type.toObject(
    type.decode(bytes),
    { defaults: true },
  );
  return {
    ...{ id, name, offset, labels, readings, unknown: [] },
    place: place ? { ...place, unknown: [] } : undefined,
  };
}

/** The fields that have no default value, which is all that proto3 writes. */
function present(message: object): object {
  return Object.fromEntries(Object.entries(message).filter(([, v]) => v));
}

function randomSensor(rng: Random): Sensor {
  const text = () =>
    rng.times(rng.pick([0, 3, 70]), () => rng.pick([..."aé😀"])).join("");
  const uint32 = () => Number(rng.big(32));
  const place = { latitude: uint32() / 7, longitude: uint32(), unknown: [] };
  return {
    id: uint32(),
    name: text(),
    offset: uint32() | 0,
    labels: rng.times(rng.below(3), text),
    readings: rng.times(rng.pick([0, 1, 60]), uint32),
    place: rng.flip() ? place : undefined,
    unknown: [],
  };
}

Deno.test("a message has the bytes that protobufjs gives it", () => {
  const rng = new Random(1);
  for (let i = 0; i < 100; i++) {
    const value = randomSensor(rng);
    const place = value.place && present(value.place);
    const bytes = type.encode(present({ ...value, place })).finish();
    assert.deepEqual(Buffer.from(sensor.encode(value)), Buffer.from(bytes));
    assert.deepEqual(sensor.decode(bytes), value);
  }
});

Deno.test("fields may be absent, repeated, packed or not, and in any order", () => {
  const rng = new Random(2);
  const fields = [
    (w: protobuf.Writer) => w.uint32(0x08).uint32(rng.below(999)),
    (w: protobuf.Writer) => w.uint32(0x12).string(`n${rng.below(9)}`),
    (w: protobuf.Writer) => w.uint32(0x18).sint32(-rng.between(1, 999)),
    (w: protobuf.Writer) => w.uint32(0x22).string(`l${rng.below(9)}`),
    (w: protobuf.Writer) => w.uint32(0x28).uint32(rng.below(999)),
    (w: protobuf.Writer) =>
      w.uint32(0x2a).fork().uint32(1).uint32(300).ldelim(),
    (w: protobuf.Writer) =>
      w.uint32(0x32).fork().uint32(0x11).double(2).uint32(0x09).double(1)
        .ldelim(),
  ];
  for (let i = 0; i < 100; i++) {
    const writer = protobuf.Writer.create();
    rng.times(rng.below(12), () => rng.pick(fields)(writer));
    const bytes = writer.finish();
    assert.deepEqual(sensor.decode(bytes), theirs(bytes));
  }
});

Deno.test("unknown fields of every wire type are kept, and written back", () => {
  const bytes = protobuf.Writer.create()
    .uint32(0x08).uint32(7)
    .uint32(9 * 8).int64(-1)
    .uint32(10 * 8 + 1).double(1)
    .uint32(3000 * 8 + 2).string("hi")
    .uint32(11 * 8 + 5).fixed32(1)
    .finish();
  const value = sensor.decode(bytes);
  assert.deepEqual({ ...value, unknown: [] }, theirs(bytes));
  assert.deepEqual(value.unknown.map(({ key }) => key >> 3), [9, 10, 3000, 11]);
  assert.equal(value.unknown[0].value, 2n ** 64n - 1n);
  assert.deepEqual(Buffer.from(sensor.encode(value)), Buffer.from(bytes));
});

Deno.test("a nested message that comes twice is merged", () => {
  const { place } = sensor.decode(
    hex`32 09 09 000000000000f03f  32 09 11 0000000000000040`,
  );
  assert.deepEqual(place, { latitude: 1, longitude: 2, unknown: [] });
});

Deno.test("a bad wire type or length is an error", () => {
  assert.throws(() => sensor.decode(hex`08 01 4f`), {
    kind: "unknown-discriminator",
    tag: 7,
  });
  assert.throws(() => sensor.decode(hex`12 05 61`), {
    kind: "insufficient-bits",
  });
});
