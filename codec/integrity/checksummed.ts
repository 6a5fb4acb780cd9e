import type { BitVector } from "../../bits/mod.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import type { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { checksummedNode } from "./_checksummed.ts";

/** A checksum: how it is computed, and how it is stored. */
export interface Checksum<T> {
  /** How it is stored. */
  readonly codec: Codec<T>;
  /** The checksum of `bits`. A function made by `crc` fits. */
  compute(bits: BitVector): T;
  /** Whether `stored` is right, where more than the `computed` one is. */
  matches?(stored: T, computed: T): boolean;
}

/** Where a checksum stands. */
export interface ChecksumOptions {
  /**
   * `"after"` the body, the default, or `"before"` it. A number is a bit offset
   * within the body, where it has an `ignore` that counts as zeros, as in IPv4.
   */
  readonly position?: "after" | "before" | number;
}

/** A value whose checksum may be wrong. */
export interface Checked<A, T> {
  /** What was decoded, whatever its checksum. */
  value: A;
  /** The computed checksum and the stored one, if that is wrong. It is written again on encode. */
  mismatch?: { readonly expected: T; readonly actual: T };
}

/** Like the plain form, but a wrong checksum is reported in the value, and is no error. */
export function checksummed<A, T>(
  codec: Codec<A>,
  checksum: Checksum<T>,
  options: ChecksumOptions & { readonly report: true },
): Codec<Checked<A, T>>;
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
  options?: ChecksumOptions,
): Codec<A>;
export function checksummed<A, T>(
  codec: Codec<A>,
  checksum: Checksum<T>,
  options: ChecksumOptions & { readonly report?: boolean } = {},
): Codec<A> | Codec<Checked<A, T>> {
  const { position = "after", report = false } = options;
  const body = nodeOf(codec) as Node;
  return codecOf(checksummedNode(body, checksum, position, report) as Node<A>);
}
