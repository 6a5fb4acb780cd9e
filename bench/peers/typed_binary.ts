// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { bin } from "npm:typed-binary@4.3.3";
import type { Format, Library, Value } from "./_types.ts";

function format(schema: Value, endianness: "big" | "little"): Format {
  const size = schema.measure(bin.MaxValue).size;
  const reader = ({ buffer, byteOffset }: Uint8Array) =>
    new bin.BufferReader(buffer, { byteOffset, endianness });
  const write = (type: Value, value: Value, length: number) => {
    const buffer = new ArrayBuffer(length);
    type.write(new bin.BufferWriter(buffer, { endianness }), value);
    return new Uint8Array(buffer);
  };
  return {
    decodeAll: (bytes, count) => bin.arrayOf(schema, count).read(reader(bytes)),
    decode: (bytes) => schema.read(reader(bytes)),
    encodeAll: (values) =>
      write(bin.arrayOf(schema, values.length), values, size * values.length),
    encode: (value) => write(schema, value, size),
  };
}

export default {
  aligned: [
    format(
      bin.object({
        id: bin.u32,
        channel: bin.u16,
        delta: bin.i16,
        value: bin.f32,
        count: bin.i32,
        flags: bin.u8,
        quality: bin.u8,
      }),
      "big",
    ),
    format(
      bin.object({
        x: bin.f32,
        y: bin.f32,
        z: bin.f32,
        r: bin.u8,
        g: bin.u8,
        b: bin.u8,
      }),
      "little",
    ),
    format(
      bin.object({
        order: bin.u32,
        price: bin.i32,
        quantity: bin.u16,
        side: bin.u8,
      }),
      "little",
    ),
  ],
} satisfies Library;
