import * as c from "@x/bits/codec";
import type { Format, Kind, Value } from "./_types.ts";

const text = c.struct({ length: c.uint8 }).append(({ length }) => ({
  text: c.string(length),
}));

export const codecs: Record<Kind, c.Codec<Value>[]> = {
  aligned: [
    c.struct({
      id: c.uint32,
      channel: c.uint16,
      delta: c.int16,
      value: c.float32,
      count: c.int32,
      flags: c.uint8,
      quality: c.uint8,
    }),
    c.struct({
      x: c.float32L,
      y: c.float32L,
      z: c.float32L,
      r: c.uint8,
      g: c.uint8,
      b: c.uint8,
    }),
    c.struct({
      order: c.uint32L,
      price: c.int32L,
      quantity: c.uint16L,
      side: c.uint8,
    }),
  ],
  bitFields: [
    c.struct({
      sync: c.uint8,
      error: c.uint(1),
      start: c.uint(1),
      priority: c.uint(1),
      pid: c.uint(13),
      scrambling: c.uint(2),
      adaptation: c.uint(2),
      counter: c.uint(4),
    }),
    c.struct({
      version: c.uint(4),
      ihl: c.uint(4),
      dscp: c.uint(6),
      ecn: c.uint(2),
      length: c.uint16,
      id: c.uint16,
      flags: c.uint(3),
      offset: c.uint(13),
    }),
    c.struct({ red: c.uint(5), green: c.uint(6), blue: c.uint(5) }),
  ],
  lsbFrames: [
    c.lsbFirst(
      c.struct({
        mode: c.uint(4),
        torque: c.int(12),
        speed: c.uint(16),
        load: c.uint(7),
        isOn: c.bool,
        fuel: c.uint(10),
        heat: c.int(10),
        counter: c.uint(4),
      }),
    ),
    c.lsbFirst(
      c.struct({
        front: c.uint(15),
        rear: c.uint(15),
        slip: c.int(13),
        angle: c.int(13),
        check: c.uint8,
      }),
    ),
    c.lsbFirst(
      c.struct({
        volts: c.uint(20),
        amps: c.int(20),
        cell: c.uint(5),
        isLow: c.bool,
        isHot: c.bool,
        charge: c.uint(9),
        spare: c.ignore(8),
      }),
    ),
  ],
  messages: [
    c.struct({ id: c.uint32, userLength: c.uint8, bodyLength: c.uint16 })
      .append(({ userLength, bodyLength }) => ({
        user: c.string(userLength),
        body: c.string(bodyLength),
      })),
    c.struct({ name: text, count: c.uint8 }).append(({ count }) => ({
      series: c.arrayOfN(
        count,
        c.struct({ unit: c.uint8, size: c.uint8 })
          .append(({ size }) => ({ samples: c.arrayOfN(size, c.int16L) })),
      ),
    })),
    c.struct({ time: c.uint32, tag: c.uint8 }).append(({ tag }) => ({
      event: c.discriminated<Value>(tag)
        .typecase(
          0,
          c.struct({ x: c.int16, y: c.int16 }),
          (event): event is Value => "x" in event,
        )
        .typecase(1, text, (event): event is Value => "text" in event)
        .typecase(
          2,
          c.struct({ level: c.float32 }),
          (event): event is Value => "level" in event,
        ),
    })),
  ],
};

/** Every array that is timed, for `precompile`. */
export const arrays: c.Codec<Value>[] = [];

function format(codec: c.Codec<Value>): Format {
  const all = c.array(codec);
  arrays.push(all);
  return {
    decodeAll: (bytes) => all.decode(bytes),
    decode: (bytes) => codec.decode(bytes),
    encodeAll: (values) => all.encode(values),
    encode: (value) => codec.encode(value),
  };
}

export default {
  aligned: codecs.aligned.map(format),
  bitFields: codecs.bitFields.map(format),
  lsbFrames: codecs.lsbFrames.map(format),
  messages: codecs.messages.map(format),
};

export const pooled = {
  aligned: codecs.aligned.map((codec): Format => ({
    encode: (value) => codec.encode(value, { pooled: true }),
  })),
};
