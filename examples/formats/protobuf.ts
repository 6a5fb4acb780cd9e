// Protocol Buffers' wire format, and one message in it.

import * as c from "@x/bits/codec";

export const proto = `
  syntax = "proto3";
  message Place {
    double latitude = 1;
    double longitude = 2;
  }
  message Sensor {
    uint32 id = 1;
    string name = 2;
    sint32 offset = 3;
    repeated string labels = 4;
    repeated uint32 readings = 5;
    Place place = 6;
  }
`;

const [VARINT, I64, LEN, I32] = [0, 1, 2, 5];

const key = (field: number, wireType: number) => field * 8 + wireType;
const sized = <A>(body: c.Codec<A>) => c.variableSizeBytes(c.uvint, body);

/** A field that the schema lacks. Its key says how far it goes. */
const unknown = (key: c.Ref<number>) =>
  c.struct({
    name: c.provide("unknown"),
    key,
    value: c.match(key.map((key) => key % 8), [
      [VARINT, c.uvlong],
      [I64, c.bytes(8)],
      [LEN, c.bytes(c.uvint)],
      [I32, c.bytes(4)],
    ]),
  });

type Unknown = c.Infer<ReturnType<typeof unknown>>;

const field = <const N extends string, A>(name: N, value: c.Codec<A>) =>
  c.structOf({ name: c.provide(name), value });

const placeFields = c.array(c.match(c.uvint, [
  [key(1, I64), field("latitude", c.float64L)],
  [key(2, I64), field("longitude", c.float64L)],
], { fallback: unknown }));

const sensorFields = c.array(c.match(c.uvint, [
  [key(1, VARINT), field("id", c.uvint)],
  [key(2, LEN), field("name", c.string(c.uvint))],
  [key(3, VARINT), field("offset", c.zint)],
  [key(4, LEN), field("label", c.string(c.uvint))],
  [key(5, VARINT), field("reading", c.uvint)],
  [key(5, LEN), field("readings", sized(c.array(c.uvint)))],
  [key(6, LEN), field("place", sized(placeFields))],
], { fallback: unknown }));

type PlaceField = c.Infer<typeof placeFields>[number];
type SensorField = c.Infer<typeof sensorFields>[number];

export interface Place {
  latitude: number;
  longitude: number;
  unknown: Unknown[];
}

export interface Sensor {
  id: number;
  name: string;
  offset: number;
  labels: string[];
  readings: number[];
  place: Place | undefined;
  unknown: Unknown[];
}

// Fields come in any order. A later one replaces a scalar, adds to a repeated field
// and merges into a message.

function mergePlace(
  fields: PlaceField[],
  place: Place = { latitude: 0, longitude: 0, unknown: [] },
): Place {
  for (const field of fields) {
    if (field.name === "latitude") place.latitude = field.value;
    else if (field.name === "longitude") place.longitude = field.value;
    else place.unknown.push(field);
  }
  return place;
}

function mergeSensor(fields: SensorField[]): Sensor {
  const sensor: Sensor = {
    id: 0,
    name: "",
    offset: 0,
    labels: [],
    readings: [],
    place: undefined,
    unknown: [],
  };
  for (const field of fields) {
    if (field.name === "id") sensor.id = field.value;
    else if (field.name === "name") sensor.name = field.value;
    else if (field.name === "offset") sensor.offset = field.value;
    else if (field.name === "label") sensor.labels.push(field.value);
    else if (field.name === "reading") sensor.readings.push(field.value);
    else if (field.name === "readings") {
      if (sensor.readings.length === 0) sensor.readings = field.value;
      else for (const reading of field.value) sensor.readings.push(reading);
    } else if (field.name === "place") {
      sensor.place = mergePlace(field.value, sensor.place);
    } else sensor.unknown.push(field);
  }
  return sensor;
}

// A field that has its default value is left out.

function splitPlace({ latitude, longitude, unknown }: Place): PlaceField[] {
  const fields: PlaceField[] = [];
  if (!Object.is(latitude, 0)) {
    fields.push({ name: "latitude", value: latitude });
  }
  if (!Object.is(longitude, 0)) {
    fields.push({ name: "longitude", value: longitude });
  }
  for (const field of unknown) fields.push(field);
  return fields;
}

function splitSensor(sensor: Sensor): SensorField[] {
  const { id, name, offset, labels, readings, place, unknown } = sensor;
  const fields: SensorField[] = [];
  if (id !== 0) fields.push({ name: "id", value: id });
  if (name !== "") fields.push({ name: "name", value: name });
  if (offset !== 0) fields.push({ name: "offset", value: offset });
  for (const value of labels) fields.push({ name: "label", value });
  if (readings.length > 0) fields.push({ name: "readings", value: readings });
  if (place) fields.push({ name: "place", value: splitPlace(place) });
  for (const field of unknown) fields.push(field);
  return fields;
}

export const sensor: c.Codec<Sensor> = sensorFields.xmap(
  mergeSensor,
  splitSensor,
);
