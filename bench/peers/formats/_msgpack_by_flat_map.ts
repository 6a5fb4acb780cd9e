// MessagePack without `match`: each tag leads to a codec that was built beforehand.
// It has the types that the benchmark's documents do.

import * as c from "@x/bits/codec";
import type { Value } from "../../../examples/formats/msgpack.ts";

const item = c.lazily(() => msgpack);
const key = item.downcast((key) => typeof key === "string");
const map = (size: c.Size) => c.objectOfN(size, key, item);

const named: Record<number, c.Decoder<Value>> = {
  0xc0: c.provide(null),
  0xc2: c.provide(false),
  0xc3: c.provide(true),
  0xca: c.float32,
  0xcb: c.float64,
  0xcc: c.uint8,
  0xcd: c.uint16,
  0xce: c.uint32,
  0xd0: c.int8,
  0xd1: c.int16,
  0xd2: c.int32,
  0xd9: c.string(c.uint8),
  0xda: c.string(c.uint16),
  0xdc: c.arrayOfN(c.uint16, item),
  0xde: map(c.uint16),
};

const byTag = Array.from({ length: 256 }, (_, tag): c.Decoder<Value> => {
  if (tag < 0x80) return c.provide(tag);
  if (tag < 0x90) return map(tag - 0x80);
  if (tag < 0xa0) return c.arrayOfN(tag - 0x90, item);
  if (tag < 0xc0) return c.string(tag - 0xa0);
  if (tag >= 0xe0) return c.provide(tag - 0x100);
  return named[tag] ?? c.fail("Cannot decode this type");
});

export const msgpack: c.Codec<Value> = c.uint8.flatMap((tag) => byTag[tag])
  .decodeOnly();
