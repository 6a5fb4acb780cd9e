// The shift register of a CRC of any width.
//
// It is reflected, so that bytes enter at its low end whatever the width. For a
// CRC that reads each byte from its highest bit, every byte of the register and
// of the tables is mirrored instead of every byte of the input.

import { mirror } from "../_kernels/bitwise.ts";
import { crcTables, crcUpdate } from "./checksums.ts";

/** A register's content in 32-bit limbs, lowest first. */
export type Limbs = number[];

function reflect(value: bigint, width: number): bigint {
  const digits = [...value.toString(2).padStart(width, "0")];
  return BigInt("0b" + digits.reverse().join(""));
}

function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >> 8) & 0xff00) |
    (word >>> 24);
}

/** Drops the lowest `count` bits. */
function shiftOut(limbs: Limbs, count: number): void {
  const last = limbs.length - 1;
  for (let i = 0; i < last; i++) {
    limbs[i] = (limbs[i] >>> count) | (limbs[i + 1] << (32 - count));
  }
  limbs[last] >>>= count;
}

export class CrcRegister {
  #width: number;
  #reflectIn: boolean;
  #poly: Limbs;
  #tables: Int32Array | undefined;

  constructor(width: number, poly: bigint, reflectIn: boolean) {
    this.#width = width;
    this.#reflectIn = reflectIn;
    this.#poly = this.#reflectedLimbs(poly);
  }

  #reflectedLimbs(value: bigint): Limbs {
    const reflected = reflect(value, this.#width);
    return Array.from(
      { length: Math.ceil(this.#width / 32) },
      (_, i) => Number(BigInt.asIntN(32, reflected >> BigInt(i * 32))),
    );
  }

  /** Turns a reflected word into the register's form, and back. */
  #turn(word: number): number {
    return this.#reflectIn ? word : mirror(word);
  }

  /** The content that stands for `value`, written as catalogues write `init`. */
  load(value: bigint): Limbs {
    return this.#reflectedLimbs(value).map((limb) => this.#turn(limb));
  }

  /** The content after the low `count` bits of `value`, 1 to 8, in the order of a byte. */
  afterBits(before: Limbs, value: number, count: number): Limbs {
    const limbs = before.map((limb) => this.#turn(limb));
    limbs[0] ^= this.#reflectIn ? value : mirror(value << (8 - count));
    for (let bit = 0; bit < count; bit++) {
      const carry = limbs[0] & 1;
      shiftOut(limbs, 1);
      if (carry) this.#poly.forEach((limb, i) => limbs[i] ^= limb);
    }
    return limbs.map((limb) => this.#turn(limb));
  }

  /** Like `afterBytes`, for a register of one limb. */
  wordAfterBytes(
    word: number,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): number {
    this.#tables ??= this.#slicingTables();
    return crcUpdate(this.#tables, word, bytes, start, end);
  }

  #slicingTables(): Int32Array {
    const tables = crcTables(this.#poly[0]);
    return tables.map((_, i) =>
      this.#turn(tables[(i & ~255) | this.#turn(i & 255)])
    );
  }

  /** The content after the bytes from `start` to `end`. */
  afterBytes(
    before: Limbs,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): Limbs {
    const { length } = before;
    if (length === 1) {
      return [this.wordAfterBytes(before[0], bytes, start, end)];
    }
    const rows = this.#tables ??= this.#rowsOfLimbs();
    const limbs = [...before];
    for (let at = start; at < end; at++) {
      const row = ((limbs[0] ^ bytes[at]) & 255) * length;
      shiftOut(limbs, 8);
      for (let i = 0; i < length; i++) limbs[i] ^= rows[row + i];
    }
    return limbs;
  }

  /** For each byte, the limbs that it XORs into the register. */
  #rowsOfLimbs(): Int32Array {
    const zero = this.load(0n);
    const rows = Array.from(
      { length: 256 },
      (_, byte) => this.afterBits(zero, byte, 8),
    );
    return new Int32Array(rows.flat());
  }

  /** The value in a register of one limb. */
  toNumber(word: number, reflectOut: boolean): number {
    const reflected = this.#turn(word);
    if (reflectOut) return reflected >>> 0;
    return swapBytes(mirror(reflected)) >>> (32 - this.#width);
  }

  toBigInt(limbs: Limbs, reflectOut: boolean): bigint {
    const reflected = limbs.reduceRight(
      (high, limb) => (high << 32n) | BigInt(this.#turn(limb) >>> 0),
      0n,
    );
    return reflectOut ? reflected : reflect(reflected, this.#width);
  }
}
