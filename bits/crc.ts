import { checkRange } from "./_check.ts";
import { setRangeForm } from "./_hashes/crc_ranges.ts";
import { CrcRegister, type Limbs } from "./_hashes/crc_register.ts";
import { blocks } from "./_kernels/blocks.ts";
import { concat, copy, EMPTY, read, type Rope, slice } from "./_rope.ts";
import { show } from "./_show.ts";
import { type BinaryInput, ropeOf } from "./vector.ts";

/**
 * A CRC as catalogues list it. `T` is `number` for widths up to 32, or `bigint`
 * for any width.
 */
export interface CrcParams<T extends number | bigint = number> {
  /** The size of the result in bits, from 1 to 1024. */
  readonly width: number;
  /** The polynomial, highest power first, without its leading 1. */
  readonly poly: T;
  /** The register's first value, not reflected. The default is 0. */
  readonly init?: T;
  /** Whether each byte is read from its lowest bit. The default is false. */
  readonly reflectIn?: boolean;
  /** Whether the result's bits are reversed. The default is `reflectIn`. */
  readonly reflectOut?: boolean;
  /** XORed into the result, last of all. The default is 0. */
  readonly xorOut?: T;
}

/** A CRC of the input so far. It is immutable, so a common prefix can be reused. */
export interface CrcBuilder<T extends number | bigint = number> {
  /** Adds any number of bits. How the input is split never affects the result. */
  update(input: BinaryInput): CrcBuilder<T>;
  /** The CRC, unsigned. */
  result(): T;
}

/** A CRC function. */
export interface Crc<T extends number | bigint = number> {
  /** The unsigned CRC of any number of bits. */
  (input: BinaryInput): T;
  /** The size of the result in bits. */
  readonly width: number;
  /** Starts a CRC of input that arrives in pieces. */
  builder(): CrcBuilder<T>;
}

function checkParam(name: string, value: number | bigint, width: number) {
  const max = (1n << BigInt(width)) - 1n;
  const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
  if (isExact && value >= 0 && value <= max) return BigInt(value);
  throw new RangeError(
    `Cannot use ${show(value)} as ${name}: ` +
      `the range is the integers 0 to 0x${max.toString(16)}`,
  );
}

/**
 * Makes a CRC function of up to 32 bits, which gives a `number`.
 *
 * @example
 * ```ts
 * import { ByteVector, crc } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const modbus = crc({ width: 16, poly: 0x8005, init: 0xffff, reflectIn: true });
 * assert.equal(modbus(ByteVector.encodeAscii("123456789")), 0x4b37);
 * ```
 */
export function crc(params: CrcParams<number>): Crc<number>;
/** Makes a CRC function of any width, which gives a `bigint`. */
export function crc(params: CrcParams<bigint>): Crc<bigint>;
export function crc(params: CrcParams<number | bigint>): Crc<number | bigint> {
  const { width, reflectIn = false, reflectOut = reflectIn } = params;
  const isBig = typeof params.poly === "bigint";
  if (isBig) checkRange("a CRC width", width, 1024, 1);
  else checkRange("a CRC width without a bigint poly", width, 32, 1);

  const poly = checkParam("poly", params.poly, width);
  const register = new CrcRegister(width, poly, reflectIn);
  const initial = register.load(checkParam("init", params.init ?? 0, width));
  const xorOut = checkParam("xorOut", params.xorOut ?? 0, width);
  const narrowXorOut = Number(xorOut);

  function feed(limbs: Limbs, rope: Rope): Limbs {
    const odd = rope.size & 7;
    const whole = rope.size - odd;
    if (rope.bytes && !(rope.start & 7)) {
      const start = rope.start / 8;
      limbs = register.afterBytes(limbs, rope.bytes, start, start + whole / 8);
    } else {
      for (const bytes of blocks(rope, whole)) {
        limbs = register.afterBytes(limbs, bytes, 0, bytes.length);
      }
    }
    return odd ? register.afterBits(limbs, read(rope, whole, odd), odd) : limbs;
  }

  function finishWord(word: number): number {
    return (register.toNumber(word, reflectOut) ^ narrowXorOut) >>> 0;
  }

  function finish(limbs: Limbs): number | bigint {
    if (isBig) return register.toBigInt(limbs, reflectOut) ^ xorOut;
    return finishWord(limbs[0]);
  }

  // A partial byte waits for the rest of it, since reflection works on bytes.
  function builder(limbs: Limbs, held: Rope): CrcBuilder<number | bigint> {
    return {
      update(input) {
        const rope = concat(held, ropeOf(input));
        const whole = rope.size - (rope.size & 7);
        return builder(
          feed(limbs, slice(rope, 0, whole)),
          copy(slice(rope, whole, Infinity)),
        );
      },
      result: () => finish(feed(limbs, held)),
    };
  }

  const compute = (input: BinaryInput) => finish(feed(initial, ropeOf(input)));
  setRangeForm(compute, (bytes, start, end) => {
    if (isBig) return finish(register.afterBytes(initial, bytes, start, end));
    return finishWord(register.wordAfterBytes(initial[0], bytes, start, end));
  });
  return Object.assign(compute, {
    width,
    builder: () => builder(initial, EMPTY),
  });
}

/**
 * The CRC-32 of zlib, gzip, PNG and Ethernet.
 *
 * @example
 * ```ts
 * import { crc32, hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * assert.equal(crc32(hex`313233343536373839`), 0xcbf43926);
 *
 * const prefix = crc32.builder().update(hex`31323334`);
 * assert.equal(prefix.update(hex`3536373839`).result(), 0xcbf43926);
 * ```
 */
export const crc32: Crc<number> = /* @__PURE__ */ crc({
  width: 32,
  poly: 0x04c11db7,
  init: 0xffffffff,
  reflectIn: true,
  xorOut: 0xffffffff,
});

/** CRC-32C (Castagnoli), as in iSCSI, SCTP and ext4. */
export const crc32c: Crc<number> = /* @__PURE__ */ crc({
  width: 32,
  poly: 0x1edc6f41,
  init: 0xffffffff,
  reflectIn: true,
  xorOut: 0xffffffff,
});
