// What the start-up benchmarks define: messages of the usual kinds, each with its own names.

import * as c from "@x/bits/codec";

function flat(i: number): c.AnyCodec {
  return c.struct({
    [`id${i}`]: c.uint32,
    urgent: c.bool,
    channel: c.uint(15),
    value: c.float32,
    name: c.string(c.uint8),
    samples: c.arrayOfN(c.uint16L, c.int32L),
  });
}

function nested(i: number): c.AnyCodec {
  return c.struct({
    header: c.struct({ [`kind${i}`]: c.uint8, flags: c.uint16 }),
    points: c.arrayOfN(c.uint8, c.struct({ [`x${i}`]: c.int16, y: c.int16 })),
  });
}

function appended(i: number): c.AnyCodec {
  return c.struct({ version: c.uint(4), words: c.uint(4), length: c.uint16 })
    .append(({ words }) => ({ options: c.bytes(words.times(4)) }))
    .append(({ length }) => ({ [`text${i}`]: c.string(length) }));
}

export function defineCodecs(count: number): c.AnyCodec[] {
  const kinds = [flat, nested, appended];
  return Array.from({ length: count }, (_, i) => kinds[i % kinds.length](i));
}
