// What `toString` and `console.log` show of a vector.

import type { Rope } from "../_rope.ts";
import { encodeBase } from "./bases.ts";

/** Longer content is shown as a hash. */
export const MAX_SHOWN_BITS = 512;

/** `rope` is all of the vector, or the start of a lazy one that is too long to show. */
export function summaryOf(
  vector: { hashCode(): number },
  rope: Rope,
  unit: number,
  isPartial: boolean,
): string {
  const name = unit > 1 ? "ByteVector" : "BitVector";
  if (isPartial) return `${name}(more than ${MAX_SHOWN_BITS} bits)`;
  if (!rope.size) return `${name}(empty)`;
  const count = rope.size / unit;
  const noun = (unit > 1 ? "byte" : "bit") + (count === 1 ? "" : "s");
  const content = rope.size > MAX_SHOWN_BITS
    ? `#${(vector.hashCode() >>> 0).toString(16)}`
    : `0x${encodeBase(rope, 16)}`;
  return `${name}(${count} ${noun}, ${content})`;
}

/** Makes `console.log` show `toString()` in Deno, Node, Bun and workerd. */
export function inspectAsString({ prototype }: { prototype: object }): unknown {
  const key = Symbol.for("nodejs.util.inspect.custom");
  return Object.defineProperty(prototype, key, { value: prototype.toString });
}
