import { checkRange, show } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { consumed, written } from "../_engine/aside.ts";
import { endFrame } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

/** A checksum: how it is computed, and how it is stored. */
export interface Checksum<T> {
  /** How it is stored. */
  readonly codec: Codec<T>;
  /** The checksum of `bits`. A function made by `crc` fits. */
  compute(bits: BitVector): T;
}

/** Where a checksum stands. */
export interface ChecksumOptions {
  /**
   * `"after"` the body, the default, or `"before"` it. A number is a bit offset
   * within the body, where it has an `ignore` that counts as zeros, as in IPv4.
   */
  readonly position?: "after" | "before" | number;
}

function describe(sum: unknown): string {
  if (typeof sum === "object") return String(sum);
  const isHex = (typeof sum === "number" || typeof sum === "bigint") &&
    sum >= 0;
  return isHex ? `0x${sum.toString(16)}` : show(sum);
}

/**
 * `codec` with a checksum of its bits, computed on encode and checked on decode.
 * A `checksum-mismatch` error carries `bits`, `expected` and `actual`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const chunk = c.checksummed(c.ascii, c.checksums.crc32);
 * assert.equal(chunk.encodeBits("IEND").toHex(), "49454e44ae426082");
 * assert.throws(() => chunk.decode(new Uint8Array(8)), { kind: "checksum-mismatch" });
 * ```
 */
export function checksummed<A, T>(
  codec: Codec<A>,
  checksum: Checksum<T>,
  { position = "after" }: ChecksumOptions = {},
): Codec<A> {
  const body = nodeOf(codec);
  const sum = nodeOf(checksum.codec);
  const compute = (bits: BitVector) => checksum.compute(bits);
  const isInside = position !== "after" && position !== "before";
  if (isInside) {
    if (sum.min !== sum.max) {
      throw new RangeError(`Cannot put ${sum} inside a body: its size varies`);
    }
    checkRange("a checksum's position", position, body.min - sum.min);
  }
  const covered = (bits: BitVector) =>
    isInside ? bits.patch(position, BitVector.low(sum.min)) : bits;

  return codecOf(
    new Node<A>({
      name: "checksummed",
      args: [body, sum],
      min: body.min + (isInside ? 0 : sum.min),
      max: body.max + (isInside ? 0 : sum.max),
      isUnit: body.isUnit,
      read(r) {
        let actual = position === "before"
          ? r.read(sum, "checksum")
          : undefined;
        if (actual === FAIL) return FAIL;
        const start = r.pos;
        const value = r.shortOf(position === "after" ? sum.min : 0, body);
        if (value === FAIL) return FAIL;
        const bits = covered(consumed(r, start));
        if (isInside) r.pos = start + position;
        if (position !== "before") actual = r.read(sum, "checksum");
        if (actual === FAIL) return FAIL;
        if (isInside) r.pos = start + bits.size;
        const expected = r.call(compute, bits);
        if (expected === FAIL) return FAIL;
        return isEqual(expected, actual) ? value : r.fail(
          "checksum-mismatch",
          `Cannot verify the checksum: expected ${describe(expected)}, found ${
            describe(actual)
          }`,
          { bits, expected, actual },
        );
      },
      write(w, value) {
        const first = w.reserve(position === "before" ? sum.min : 0);
        const start = w.pos;
        const claims = w.claims.length;
        if (w.write(body, value)) return FAIL;
        // The body is kept from the checksum, but sees whatever follows that.
        if (position === "after" && endFrame(w, start, claims)) return FAIL;
        const result = w.call(compute, covered(written(w, start)));
        if (result === FAIL) return FAIL;
        if (position === "after") return w.write(sum, result);
        return w.patch(
          isInside ? start + position : first,
          sum.min,
          sum,
          result,
        );
      },
    }),
  );
}
