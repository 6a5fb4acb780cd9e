// MessagePack. A map is a plain object, so its keys are strings.

import * as c from "@x/bits/codec";

export class Timestamp {
  constructor(readonly seconds: number, readonly nanoseconds: number) {}
}
export class Extension {
  constructor(readonly type: number, readonly data: Uint8Array) {}
}
type Scalar = null | boolean | number | bigint | string | Uint8Array;
export type Value = Scalar | Timestamp | Extension | Value[] | Table;
export type Table = { [key: string]: Value };

const isLong = (value: unknown) =>
  typeof value === "bigint" ||
  (Number.isSafeInteger(value) && !Object.is(value, -0));
const isExt = (value: unknown) =>
  value instanceof Timestamp || value instanceof Extension;

const long = (codec: c.Codec<bigint>) =>
  codec.xmap((n) => Number.isSafeInteger(Number(n)) ? Number(n) : n, BigInt);

const item = c.lazily(() => msgpack);

const strings = [
  [c.range(0xa0, 0xbf), (tag: c.Ref<number>) => c.string(tag.minus(0xa0))],
  [0xd9, c.string(c.uint8)],
  [0xda, c.string(c.uint16)],
  [0xdb, c.string(c.uint32)],
] satisfies c.MatchCase<number>[];

const key = c.match(c.uint8, strings);
const map = (size: c.Size) => c.objectOfN(size, key, item);

const timestamp = (size: c.Ref<number>) =>
  c.match(size, [
    [4, c.struct({ ns: c.provide<number>(0), s: c.uint32 })],
    [8, c.struct({ ns: c.uint(30), s: c.uint(34) })],
    [12, c.struct({ ns: c.uint32, s: c.int64.xmap(Number, BigInt) })],
  ]).xmap(
    ({ s, ns }) => new Timestamp(s, ns),
    ({ seconds, nanoseconds }) => ({ s: seconds, ns: nanoseconds }),
  );

const powerOfTwo = (exponent: c.Codec<number>) =>
  exponent.xmap((n) => 2 ** n, Math.log2);

const ext = (size: c.Codec<number>) =>
  c.struct({ size: c.derived(size) }).append(({ size }) => ({
    value: c.match(c.int8, [[-1, timestamp(size)]], {
      fallback: (type) =>
        c.tuple(type, c.uint8Array(size)).xmap(
          ([type, data]) => new Extension(type, data),
          ({ type, data }): [number, Uint8Array] => [type, data],
        ),
    }),
  })).unwrap();

// The shortest form of each type comes first, so it is the one that is written.
export const msgpack: c.Codec<Value> = c.match(c.uint8, [
  ...strings,
  [c.range(0x00, 0x7f), (tag) => tag],
  [c.range(0xe0, 0xff), (tag) => tag.minus(0x100)],
  [0xcc, c.uint8],
  [0xcd, c.uint16],
  [0xce, c.uint32],
  [0xd0, c.int8],
  [0xd1, c.int16],
  [0xd2, c.int32],
  [0xcf, long(c.uint64), isLong],
  [0xd3, long(c.int64), isLong],
  [0xca, c.float32],
  [0xcb, c.float64],
  [0xc0, c.provide(null)],
  [0xc2, c.provide(false)],
  [0xc3, c.provide(true)],
  [c.range(0x90, 0x9f), (tag) => c.arrayOfN(tag.minus(0x90), item)],
  [0xdc, c.arrayOfN(c.uint16, item)],
  [0xdd, c.arrayOfN(c.uint32, item)],
  [c.range(0x80, 0x8f), (tag) => map(tag.minus(0x80))],
  [0xde, map(c.uint16)],
  [0xdf, map(c.uint32)],
  [0xc4, c.uint8Array(c.uint8)],
  [0xc5, c.uint8Array(c.uint16)],
  [0xc6, c.uint8Array(c.uint32)],
  [c.range(0xd4, 0xd8), (tag) => ext(powerOfTwo(tag.minus(0xd4))), isExt],
  [0xc7, ext(c.uint8), isExt],
  [0xc8, ext(c.uint16), isExt],
  [0xc9, ext(c.uint32), isExt],
]);
