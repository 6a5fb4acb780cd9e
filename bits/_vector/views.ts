// Byte vectors that are computed when they are read.

import { checkByte } from "../_check.ts";
import { copy, type Rope, toBytes, type View } from "../_rope.ts";

/** Past this many views under one, it is computed at once, which bounds the stack. */
const MAX_VIEWS = 64;

function view(sources: Rope[], read: View["read"]): Rope {
  const size = Math.min(...sources.map((source) => source.size));
  const views = sources.reduce((sum, source) => sum + source.views, 1);
  const rope = { size, height: 0, views, start: 0, read };
  return views > MAX_VIEWS ? copy(rope) : rope;
}

export function reverseView(rope: Rope): Rope {
  return view(
    [rope],
    (at, length) =>
      toBytes(rope, rope.size - (at + length) * 8, length * 8).reverse(),
  );
}

/** Combines one to four ropes, byte by byte. */
export function zipView(
  ropes: Rope[],
  f: (...bytes: number[]) => number,
): Rope {
  return view(ropes, (at, length) => {
    const [a, b, c, d] = ropes.map((rope) => toBytes(rope, at * 8, length * 8));
    for (let i = 0; i < length; i++) {
      let byte;
      if (d) byte = f(a[i], b[i], c[i], d[i]);
      else if (c) byte = f(a[i], b[i], c[i]);
      else if (b) byte = f(a[i], b[i]);
      else byte = f(a[i]);
      a[i] = checkByte(byte);
    }
    return a;
  });
}
