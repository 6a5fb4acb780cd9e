import { mirror, reverseBitOrder } from "./_kernels/bitwise.ts";
import { blocks } from "./_kernels/blocks.ts";
import { checkRange, show } from "./_check.ts";
import { crcTables, crcUpdate } from "./_hashes/checksums.ts";
import { concat, copy, EMPTY, leaf, read, type Rope, slice } from "./_rope.ts";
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

/** A reflected register in 32-bit limbs, lowest first. */
type Register = number[];

function reflect(value: bigint, width: number): bigint {
  const digits = [...value.toString(2).padStart(width, "0")];
  return BigInt("0b" + digits.reverse().join(""));
}

function toLimbs(value: bigint, width: number): Register {
  return Array.from(
    { length: Math.ceil(width / 32) },
    (_, i) => Number(BigInt.asIntN(32, value >> BigInt(i * 32))),
  );
}

/** For each byte, the limbs that it XORs into the register. */
function tableOf(poly: bigint, width: number): Int32Array {
  if (width <= 32) return crcTables(Number(poly));
  const rows = Array.from({ length: 256 }, (_, byte) => {
    let value = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) value = value >> 1n ^ poly * (value & 1n);
    return toLimbs(value, width);
  });
  return new Int32Array(rows.flat());
}

/** Feeds in the low `count` bits of `value`, 1 to 8 of them, lowest first. */
function step(
  table: Int32Array,
  limbs: Register,
  value: number,
  count: number,
) {
  const last = limbs.length - 1;
  const row = ((limbs[0] ^ value) << 8 - count & 255) * limbs.length;
  for (let i = 0; i < last; i++) {
    limbs[i] = (limbs[i] >>> count | limbs[i + 1] << 32 - count) ^
      table[row + i];
  }
  limbs[last] = limbs[last] >>> count ^ table[row + last];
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

  const [poly, init, xorOut] = (["poly", "init", "xorOut"] as const).map(
    (name) => {
      const value = name === "poly" ? params.poly : params[name] ?? 0;
      const max = (1n << BigInt(width)) - 1n;
      const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
      if (isExact && value >= 0 && value <= max) return BigInt(value);
      throw new RangeError(
        `Cannot use ${show(value)} as ${name}: ` +
          `the range is the integers 0 to 0x${max.toString(16)}`,
      );
    },
  );
  const initial = toLimbs(reflect(init, width), width);
  const narrowXorOut = Number(xorOut);
  let table: Int32Array | undefined;

  // The register is always reflected, so input that is not gets mirrored.
  function feed(register: Register, rope: Rope): Register {
    table ??= tableOf(reflect(poly, width), width);
    const limbs = [...register];
    const odd = rope.size & 7;
    for (let bytes of blocks(rope, rope.size - odd)) {
      if (!reflectIn) bytes = reverseBitOrder(leaf(bytes)).bytes!;
      if (width <= 32) limbs[0] = crcUpdate(table, limbs[0], bytes);
      else bytes.forEach((byte) => step(table!, limbs, byte, 8));
    }
    if (odd) {
      const bits = read(rope, rope.size - odd, odd);
      step(table, limbs, reflectIn ? bits : mirror(bits << 8 - odd), odd);
    }
    return limbs;
  }

  function finish(limbs: Register): number | bigint {
    if (isBig) {
      const value = limbs.reduceRight((n, x) => n << 32n | BigInt(x >>> 0), 0n);
      return (reflectOut ? value : reflect(value, width)) ^ xorOut;
    }
    let value = limbs[0];
    if (!reflectOut) {
      const x = mirror(value);
      value = (x << 24 | (x & 0xff00) << 8 | x >> 8 & 0xff00 | x >>> 24) >>>
        32 - width;
    }
    return (value ^ narrowXorOut) >>> 0;
  }

  // A partial byte waits for the rest of it, since reflection works on bytes.
  function builder(
    register: Register,
    held: Rope,
  ): CrcBuilder<number | bigint> {
    return {
      update(input) {
        const rope = concat(held, ropeOf(input));
        const whole = rope.size - (rope.size & 7);
        return builder(
          feed(register, slice(rope, 0, whole)),
          copy(slice(rope, whole, Infinity)),
        );
      },
      result: () => finish(feed(register, held)),
    };
  }

  return Object.assign(
    (input: BinaryInput) => finish(feed(initial, ropeOf(input))),
    { width, builder: () => builder(initial, EMPTY) },
  );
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
