import type { BitVector } from "../../bits/mod.ts";
import { readFrom, writeAside } from "../_engine/aside.ts";
import { claim } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, sizeText } from "../_engine/fault.ts";
import { GREEDY, Node, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { recordOf } from "../_engine/region.ts";
import type { Codec } from "../types.ts";

/** Whether `filter` starts with a field of exactly `bits`, as a size is. */
function hasPrefix(filter: Node, bits: number): boolean {
  let node: unknown = filter;
  while (node instanceof Node) {
    if (node.min === bits && node.max === bits) return true;
    node = node.args?.[0];
  }
  return false;
}

/**
 * `codec` on bits that pass through `filter`, which may unescape or unscramble
 * them. Bits that `codec` leaves are skipped.
 *
 * An error's message gives the failing field's place in the filtered bits. Its
 * `bitOffset` is in the input: that of the field if the filter keeps the size,
 * and otherwise that of the filter.
 *
 * @example
 * ```ts
 * import { type BitVector, hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const invert = (bits: BitVector) => bits.not();
 * const login = c.filtered(
 *   c.struct({ id: c.uint8, name: c.ascii }),
 *   c.bits().xmap(invert, invert),
 * );
 * assert.deepEqual(login.decode(hex`f8 9e`), { id: 7, name: "a" });
 * assert.throws(() => login.decode(hex`f8 00`), { path: ["name"], bitOffset: 8 });
 * ```
 */
export function filtered<A>(
  codec: Codec<A>,
  filter: Codec<BitVector>,
): Codec<A> {
  const inner = nodeOf(codec);
  const outer = nodeOf(filter);
  const innerSize = wrapping<A, number>(inner, "size", {
    read: (r) => r.read(recordOf(inner)) === FAIL ? FAIL : r.offset,
  });

  /** A filter of bytes pads the last one, and `codec` must not take that for content. */
  function misreading(r: Reader, size: number) {
    const bits = r.read(outer);
    if (bits === FAIL) return FAIL;
    if (bits.size === size || readFrom(r, bits, innerSize) === size) return;
    return `Cannot filter ${sizeText(size)}: the filter would give back ${
      sizeText(bits.size)
    }`;
  }

  return codecOf(wrapping<BitVector, A>(outer, "filtered", {
    args: [inner, outer],
    isUnit: inner.isUnit,
    read(r) {
      const start = r.offset;
      const bits = r.read(outer);
      if (bits === FAIL) return FAIL;
      const extra = r.offset - start - bits.size;
      const isPrefixed = extra > 0 && hasPrefix(outer as Node, extra);
      const offset = isPrefixed ? start + extra : start;
      const source = { offset, size: r.offset - offset };
      return readFrom(r, bits, inner, undefined, source);
    },
    write(w, value) {
      const start = w.pos;
      const bits = writeAside(w, inner, value);
      if (bits === FAIL || w.write(outer, bits)) return FAIL;
      if (bits.size % 8 === 0 || !(inner.traits & GREEDY)) return;
      return claim(w, start, (r) => misreading(r, bits.size));
    },
  }));
}
