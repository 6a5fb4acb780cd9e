import { checkRange } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node, PLACED, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { readRegion, writeRegion } from "../_engine/region.ts";
import { gap } from "../framing/_padding.ts";
import { byteAligned } from "../framing/aligned.ts";
import type { Codec } from "../types.ts";
import { regionOf, setUnbuffered } from "./_follow.ts";
import { Placer } from "./_placer.ts";

/**
 * Makes the start of `codec` the base of the offsets inside it. It ends at the
 * furthest byte that its body or their targets reach. The whole input is a region
 * already, and so is each record of a stream.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const table = c.region(c.pointer(c.uint8, c.cstring));
 * assert.equal(c.tuple(table, table).encodeBits(["a", "b"]).toHex(), "016100016200");
 * ```
 */
export function region<A>(codec: Codec<A>): Codec<A> {
  const body = nodeOf(byteAligned(codec));

  const read = (r: Reader) => readRegion(r, body);
  const node = wrapping<A>(body, "region", {
    args: [nodeOf(codec)],
    max: body.traits & PLACED ? Infinity : body.max,
    traits: PLACED,
    read(r) {
      const value = read(r);
      // Its targets may have been read from other pieces of a ranged source.
      if (value !== FAIL && r.left < 0) return r.short(0);
      return value;
    },
    write: (w, value) => writeRegion(w, body, value, Placer.of(w).nested()),
  });
  setUnbuffered(node, wrapping<A>(node, "region", { read }));
  return codecOf(node);
}

/** The reader's offset in its region, in bits. */
function bitsIn(r: Reader): number | Fail {
  const region = regionOf(r);
  return region === FAIL ? FAIL : r.offset - region.start;
}

function positionNode(): Node<number> {
  return new Node<number>({
    name: "position",
    max: 0,
    traits: PLACED,
    read(r) {
      const bits = bitsIn(r);
      return bits === FAIL ? FAIL : Math.floor(bits / 8);
    },
    ownValue: (w) => Math.floor(Placer.of(w).position(w) / 8),
    write() {},
  });
}

/**
 * The byte offset in the region. It takes no bits. Encoding ignores the value that
 * it is given, and a `Ref` to the field sees the true position.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const entry = c.struct({ at: c.position, name: c.cstring });
 * assert.deepEqual(c.array(entry).decode(hex`6100 6200`).map(({ at }) => at), [0, 2]);
 * ```
 */
export const position: Codec<number> = /* @__PURE__ */ codecOf(
  /* @__PURE__ */ positionNode(),
);

/**
 * Zeros up to a multiple of `bytes`, counted from the start of the region. Decoding
 * skips them unchecked.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const record = c.tuple(c.cstring, c.padTo(4), c.uint32);
 * assert.equal(record.encodeBits(["a", 7]).toHex(), "6100000000000007");
 * ```
 */
export function padTo(bytes: number): Codec<void> {
  const step = checkRange("an alignment", bytes, undefined, 1) * 8;
  return codecOf(
    new Node<void>({
      name: "padTo",
      args: [bytes],
      max: step - 1,
      isUnit: true,
      traits: PLACED,
      read(r) {
        const bits = bitsIn(r);
        return bits === FAIL ? FAIL : r.skip(gap(bits, step));
      },
      write(w) {
        putZeros(w, gap(Placer.of(w).position(w), step));
      },
    }),
  );
}
