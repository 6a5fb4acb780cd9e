import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { wrapping } from "../_engine/node.ts";
import { readInLsbOrder } from "../_engine/window.ts";
import { specialisable } from "../_specialise/policy.ts";
import type { Codec } from "../types.ts";
import { finishMirrored, lsbShape } from "./_lsb_shape.ts";
import { byteAligned } from "./aligned.ts";

/**
 * Packs bit fields from the low end of each byte, as C, CAN and DEFLATE do. It
 * takes whole bytes. `uint(n)` and its kin are bit fields, whose low bits come
 * first. A named width such as `uint16` keeps its byte order.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const fields = c.lsbFirst(c.tuple(c.uint(7), c.uint(5), c.uint(4)));
 * assert.deepEqual(fields.decode(Uint8Array.of(0x91, 0x13)), [17, 7, 1]);
 * ```
 */
export function lsbFirst<A>(codec: Codec<A>): Codec<A> {
  const inner = nodeOf(byteAligned(codec));
  return codecOf(specialisable(wrapping<A>(inner, "lsbFirst", {
    args: [nodeOf(codec)],
    shape: lsbShape(nodeOf(codec), inner),
    read: (r) => readInLsbOrder(r, inner),
    write(w, value) {
      if (w.lsb >= 0) return w.write(inner, value);
      w.lsb = w.pos;
      if (w.write(inner, value)) return FAIL;
      finishMirrored(w);
    },
  })));
}
