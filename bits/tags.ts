import { concat, EMPTY, type Rope } from "./_rope.ts";
import { decodeBase } from "./_text/bases.ts";
import { blank } from "./_text/hex_lists.ts";
import { checkUnit } from "./_vector/input.ts";
import { type BitVector, wrapBits } from "./bit_vector.ts";
import { type ByteVector, wrapBytes } from "./byte_vector.ts";
import { type BinaryInput, ropeOf } from "./vector.ts";

const COMMENT = /[#;].*/g;
const OPEN_COMMENT = /[#;].*$/;

function interpolate(
  base: 2 | 16,
  strings: TemplateStringsArray,
  values: BinaryInput[],
): Rope {
  let rope: Rope = EMPTY;
  let isInComment = false;
  for (let i = 0; i < strings.length; i++) {
    // A part with an invalid escape has only its raw form.
    let text = strings[i] ?? strings.raw[i];
    if (isInComment) text = "#" + text;
    // A comma after a value separates it from the next group.
    else if (i > 0) text = text.replace(/^\s*,/, blank);
    rope = concat(rope, decodeBase(text.replace(COMMENT, blank), base, 1));
    isInComment = OPEN_COMMENT.test(text);
    if (i < values.length && !isInComment) {
      rope = concat(rope, ropeOf(values[i]));
    }
  }
  return rope;
}

/**
 * A `ByteVector` literal, in the syntax of `ByteVector.fromHex`. Binary values
 * can be interpolated, and `#` or `;` starts a comment that ends with its line.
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
 * be interpolated, and `#` or `;` starts a comment that ends with its line.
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
