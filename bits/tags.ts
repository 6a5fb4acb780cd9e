import { concat, type Rope } from "./_rope.ts";
import { decodeBase } from "./_text/bases.ts";
import { type BitVector, wrapBits } from "./bit_vector.ts";
import { type ByteVector, wrapBytes } from "./byte_vector.ts";
import { type BinaryInput, checkUnit, ropeOf } from "./vector.ts";

function interpolate(
  base: 2 | 16,
  strings: TemplateStringsArray,
  values: BinaryInput[],
): Rope {
  // A part with an invalid escape has only its raw form.
  const part = (i: number) => decodeBase(strings[i] ?? strings.raw[i], base, 1);
  return values.reduce<Rope>(
    (rope, value, i) => concat(concat(rope, ropeOf(value)), part(i + 1)),
    part(0),
  );
}

/**
 * A `ByteVector` literal, in the syntax of `ByteVector.fromHex`. Binary values
 * can be interpolated.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const magic = hex`cafe babe`;
 * assert.equal(hex`00 ${magic} ff`.toHex(), "00cafebabeff");
 * ```
 */
export function hex(
  strings: TemplateStringsArray,
  ...values: BinaryInput[]
): ByteVector {
  return wrapBytes(checkUnit(interpolate(16, strings, values), 8));
}

/**
 * A `BitVector` literal, in the syntax of `BitVector.fromBin`. Binary values can
 * be interpolated.
 *
 * @example
 * ```ts
 * import { bin, hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * assert.equal(bin`101 ${hex`0f`}`.toBin(), "10100001111");
 * ```
 */
export function bin(
  strings: TemplateStringsArray,
  ...values: BinaryInput[]
): BitVector {
  return wrapBits(interpolate(2, strings, values));
}
