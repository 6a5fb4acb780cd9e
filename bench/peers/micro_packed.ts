// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import * as P from "npm:micro-packed@0.11.1";
import type { Format, Library, Value } from "./_types.ts";

function format(coder: P.CoderType<Value>): Format {
  const all = P.array(null, coder);
  return {
    decodeAll: (bytes) => all.decode(bytes),
    decode: (bytes) => coder.decode(bytes),
    encodeAll: (values) => all.encode(values),
    encode: (value) => coder.encode(value),
  };
}

export default {
  aligned: [
    P.struct({
      id: P.U32BE,
      channel: P.U16BE,
      delta: P.I16BE,
      value: P.F32BE,
      count: P.I32BE,
      flags: P.U8,
      quality: P.U8,
    }),
    P.struct({ x: P.F32LE, y: P.F32LE, z: P.F32LE, r: P.U8, g: P.U8, b: P.U8 }),
    P.struct({ order: P.U32LE, price: P.I32LE, quantity: P.U16LE, side: P.U8 }),
  ].map(format),
} satisfies Library;
