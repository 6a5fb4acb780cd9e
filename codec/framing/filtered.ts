import type { BitVector } from "../../bits/mod.ts";
import { readFrom, writeAside } from "../_engine/aside.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

/**
 * `codec` on bits that pass through `filter`, which may unescape or unscramble
 * them. Bits that `codec` leaves are skipped.
 */
export function filtered<A>(
  codec: Codec<A>,
  filter: Codec<BitVector>,
): Codec<A> {
  const inner = nodeOf(codec);
  const outer = nodeOf(filter);
  return codecOf(wrapping<BitVector, A>(outer, "filtered", {
    args: [inner, outer],
    isUnit: inner.isUnit,
    read(r) {
      const bits = r.read(outer);
      return bits === FAIL ? FAIL : readFrom(r, bits, inner);
    },
    write(w, value) {
      const bits = writeAside(w, inner, value);
      return bits === FAIL ? FAIL : w.write(outer, bits);
    },
  }));
}
