// Exponential-Golomb codes of order 0: a run of zeros, a one, and as many bits
// again as there were zeros.

import { putZeros } from "../_engine/bulk.ts";
import { codecOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec } from "../types.ts";

/** With more, the code's number would not be a safe integer. */
const MAX_ZEROS = 52;
/** The bits that `Reader.small` can take at once. */
const PEEK = 24;

function readCode(r: Reader, name: string): number | Fail {
  if (r.lsb < 0 && r.has(PEEK)) {
    const word = r.small(PEEK);
    const bits = 2 * (Math.clz32(word) - (32 - PEEK)) + 1;
    r.pos -= PEEK;
    if (bits <= PEEK) {
      r.pos += bits;
      return (word >> (PEEK - bits)) - 1;
    }
  }
  let zeros = 0;
  while (true) {
    if (!r.has(1)) return r.short(1);
    if (r.small(1) === 1) break;
    if (++zeros > MAX_ZEROS) {
      return r.invalid(`Cannot decode ${name}: it is longer than 53 bits`);
    }
  }
  if (zeros === 0) return 0;
  if (!r.has(zeros)) return r.short(zeros);
  return 2 ** zeros - 1 + r.uint(zeros, r.lsb >= 0);
}

function writeCode(w: Writer, code: number): void {
  const number = code + 1;
  const zeros = number < 2 ** 32
    ? 31 - Math.clz32(number)
    : 63 - Math.clz32(number / 2 ** 32);
  if (w.lsb < 0 && 2 * zeros < PEEK) return w.small(number, 2 * zeros + 1);
  putZeros(w, zeros);
  w.small(1, 1);
  if (zeros > 0) w.uint(number - 2 ** zeros, zeros, w.lsb >= 0);
}

function golomb(name: string, isSigned: boolean): Codec<number> {
  const max = isSigned ? 2 ** MAX_ZEROS - 1 : 2 ** (MAX_ZEROS + 1) - 2;
  const min = isSigned ? -max : 0;
  return codecOf(
    new Node<number>({
      name,
      min: 1,
      max: 2 * MAX_ZEROS + 1,
      read(r) {
        const code = readCode(r, name);
        if (code === FAIL || !isSigned) return code;
        return code % 2 === 1 ? (code + 1) / 2 : 0 - code / 2;
      },
      write(w, value) {
        if (!Number.isInteger(value) || value < min || value > max) {
          const why = `expected an integer from ${min} to ${max}`;
          return w.refuse(value, name, why);
        }
        if (!isSigned) return writeCode(w, value);
        writeCode(w, value > 0 ? 2 * value - 1 : 0 - 2 * value);
      },
    }),
  );
}

/**
 * An Exp-Golomb code, H.264's `ue(v)`: 0 to 2^53 - 2.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * assert.equal(c.expGolomb.encodeBits(4).toBin(), "00101");
 * assert.equal(c.signedExpGolomb.encodeBits(-2).toBin(), "00101");
 * ```
 */
export const expGolomb: Codec<number> = /* @__PURE__ */ golomb(
  "expGolomb",
  false,
);

/** H.264's `se(v)`, whose codes stand for 0, 1, -1, 2, -2 and so on, up to 2^52 - 1. */
export const signedExpGolomb: Codec<number> = /* @__PURE__ */ golomb(
  "signedExpGolomb",
  true,
);
