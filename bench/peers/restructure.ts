// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import * as r from "npm:restructure@3.0.2";
import type { Format, Library, Value } from "./_types.ts";

function format(struct: Value): Format {
  const all: Value = new r.Array(struct);
  return {
    decodeAll: (bytes, count) =>
      (new r.Array(struct, count) as Value).fromBuffer(bytes),
    decode: (bytes) => struct.fromBuffer(bytes),
    encodeAll: (values) => all.toBuffer(values),
    encode: (value) => struct.toBuffer(value),
  };
}

export default {
  aligned: [
    new r.Struct({
      id: r.uint32,
      channel: r.uint16,
      delta: r.int16,
      value: r.float,
      count: r.int32,
      flags: r.uint8,
      quality: r.uint8,
    }),
    new r.Struct({
      x: r.floatle,
      y: r.floatle,
      z: r.floatle,
      r: r.uint8,
      g: r.uint8,
      b: r.uint8,
    }),
    new r.Struct({
      order: r.uint32le,
      price: r.int32le,
      quantity: r.uint16le,
      side: r.uint8,
    }),
  ].map(format),
} satisfies Library;
