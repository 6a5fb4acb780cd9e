// Capture files are written in the byte order of the host that made them.

import * as c from "@x/bits/codec";

export type ByteOrder = "big" | "little";

export interface Integers {
  readonly u16: c.Codec<number>;
  readonly u32: c.Codec<number>;
  readonly i64: c.Codec<bigint>;
}

/** A format in both orders. Built as the module loads, both are fast on Workers too. */
export function inBothOrders<T>(
  define: (integers: Integers) => T,
): Record<ByteOrder, T> {
  return {
    big: define({ u16: c.uint16, u32: c.uint32, i64: c.int64 }),
    little: define({ u16: c.uint16L, u32: c.uint32L, i64: c.int64L }),
  };
}
