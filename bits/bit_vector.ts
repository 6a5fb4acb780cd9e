import { checkRange, clampCount } from "./_check.ts";
import {
  invertReverseByteOrder,
  populationCount,
  reverseBitOrder,
  reverseBits,
  reverseByteOrder,
} from "./_kernels/bitwise.ts";
import { blocks } from "./_kernels/blocks.ts";
import { fromBigInt, fromNumber, fromUUID } from "./_kernels/integers.ts";
import { drop, EMPTY, padToByte, read, type Rope } from "./_rope.ts";
import { decodeBase } from "./_text/bases.ts";
import { encodeText } from "./_text/encodings.ts";
import { fromElements, repeatElement } from "./_vector/elements.ts";
import { copyOf } from "./_vector/input.ts";
import { once, type Pending } from "./_vector/lazy.ts";
import { fromStream } from "./_vector/streams.ts";
import type { BaseOptions } from "./alphabets.ts";
import { type ByteVector, wrapBytes } from "./byte_vector.ts";
import type {
  CustomEncoding,
  FromIntegerOptions,
  FromStreamOptions,
  IntegerOptions,
  TextEncoding,
} from "./options.ts";
import { type BinaryInput, BinaryVector, ropeOf } from "./vector.ts";

export function wrapBits(rope: Rope): BitVector {
  return new (BitVector as unknown as new (rope: Rope) => BitVector)(rope);
}

/**
 * An immutable sequence of bits, numbered from the left. It is a balanced tree of
 * arrays, so joining, cutting and editing take O(log n) at any bit offset.
 *
 * @example
 * ```ts
 * import { bin, BitVector } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const bits = bin`101`.concat(BitVector.fromInt(300, { size: 13 }));
 * assert.equal(bits.toHex(), "a12c");
 * assert.equal(bits.sliceToInt(3, 13), 300);
 * assert.equal(bits.populationCount(), 6);
 * ```
 */
export class BitVector extends BinaryVector<boolean> {
  private constructor(rope: unknown, pending?: unknown) {
    super(1, rope, pending);
  }

  /** The vector with no bits. */
  static readonly empty: BitVector = /* @__PURE__ */ new BitVector(EMPTY);

  /** The given bits, with true for 1. */
  static of(...bits: boolean[]): BitVector {
    return new BitVector(fromElements(bits, 1));
  }

  /** A copy of binary input, or of any iterable of booleans. */
  static from(input: BinaryInput | Iterable<boolean>): BitVector {
    return new BitVector(copyOf(input, 1));
  }

  /** The input's own memory, without a copy. It must not change from then on. */
  static view(input: BinaryInput): BitVector {
    return new BitVector(ropeOf(input));
  }

  /** `size` copies of a bit. Any size takes at most 4 MiB. */
  static fill(size: number, bit: boolean): BitVector {
    return new BitVector(repeatElement(size, bit, 1));
  }

  /** `size` bits of 0. */
  static low(size: number): BitVector {
    return BitVector.fill(size, false);
  }

  /** `size` bits of 1. */
  static high(size: number): BitVector {
    return BitVector.fill(size, true);
  }

  /** All the parts in order. Their memory may be shared. */
  static concat(parts: Iterable<BinaryInput>): BitVector {
    let result = BitVector.empty;
    for (const part of parts) result = result.concat(part);
    return result;
  }

  /**
   * An integer in `size` bits (32 by default), signed by default. Throws a
   * `RangeError` if it does not fit.
   *
   * @example
   * ```ts
   * import { BitVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const options = { size: 12, signed: false, littleEndian: true };
   * assert.equal(BitVector.fromInt(0xabc, options).toHex(), "bca");
   * ```
   */
  static fromInt(value: number, options?: FromIntegerOptions): BitVector {
    return new BitVector(fromNumber(value, 1, options));
  }

  /** Like `fromInt`, but the default size is the fewest bits that hold the value. */
  static fromBigInt(value: bigint, options?: FromIntegerOptions): BitVector {
    return new BitVector(fromBigInt(value, 1, options));
  }

  /** The 128 bits of a UUID in its usual 8-4-4-4-12 form, in either case. */
  static fromUUID(uuid: string): BitVector {
    return new BitVector(fromUUID(uuid));
  }

  /** Reads binary digits, as `fromHex` reads hex. The prefix is `0b`. */
  static fromBin(text: string, options?: BaseOptions): BitVector {
    return new BitVector(decodeBase(text, 2, 1, options?.alphabet));
  }

  /**
   * Reads hex, four bits for each digit. It may have a `0x` prefix, white space,
   * underscores and either case, or be a list of whole bytes such as `de:ad`,
   * `DE-AD` or `0xde, 0xad`. Anything else throws a `SyntaxError` with its index.
   *
   * @example
   * ```ts
   * import { BitVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(BitVector.fromHex("0xA_bc").size, 12);
   * assert.throws(() => BitVector.fromHex("cage"), /"g" at index 2/);
   * ```
   */
  static fromHex(text: string, options?: BaseOptions): BitVector {
    return new BitVector(decodeBase(text, 16, 1, options?.alphabet));
  }

  /** Reads base32. White space is skipped, and padding is optional. */
  static fromBase32(text: string, options?: BaseOptions): BitVector {
    return new BitVector(decodeBase(text, 32, 1, options?.alphabet));
  }

  /** Reads base58. White space is skipped. */
  static fromBase58(text: string, options?: BaseOptions): BitVector {
    return new BitVector(decodeBase(text, 58, 1, options?.alphabet));
  }

  /** Reads base64. White space is skipped, and padding is optional. */
  static fromBase64(text: string, options?: BaseOptions): BitVector {
    return new BitVector(decodeBase(text, 64, 1, options?.alphabet));
  }

  /** `encodeString(text, "utf-8")`. */
  static encodeUtf8(text: string): BitVector {
    return BitVector.encodeString(text, "utf-8");
  }

  /** `encodeString(text, "ascii")`. */
  static encodeAscii(text: string): BitVector {
    return BitVector.encodeString(text, "ascii");
  }

  /**
   * Text as bytes, with no byte-order mark added. A lone surrogate, or a character
   * that the encoding lacks, throws a `RangeError` with its index.
   */
  static encodeString(
    text: string,
    encoding: TextEncoding | CustomEncoding,
  ): BitVector {
    return BitVector.view(encodeText(text, encoding));
  }

  /**
   * Reads a stream or `Blob` to its end. Past `limit` bytes, it cancels the stream
   * and rejects with a `RangeError`.
   */
  static async fromStream(
    source: ReadableStream<BinaryInput> | Blob,
    options?: FromStreamOptions,
  ): Promise<BitVector> {
    return new BitVector(await fromStream(source, ropeOf, options));
  }

  /**
   * A lazy vector, which may be endless. `step` gives some bits and the next state,
   * or `undefined` at the end. It runs once for each state, when those bits are
   * needed: reading, cutting and editing from the left force only what they reach.
   *
   * @example
   * ```ts
   * import { BitVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const counting = BitVector.unfold(0, (n) => [Uint8Array.of(n % 256), n + 1]);
   * assert.equal(counting.drop(8).take(24).toHex(), "010203");
   * assert.ok(counting.sizeGreaterThan(1000));
   * ```
   */
  static unfold<S>(
    seed: S,
    step: (state: S) => readonly [bits: BinaryInput, next: S] | undefined,
  ): BitVector {
    const from = (state: S): Pending =>
      once(() => {
        const result = step(state);
        return result ? [ropeOf(result[0]), from(result[1])] : [EMPTY];
      });
    return new BitVector(EMPTY, from(seed));
  }

  /** Produces all of a lazy vector, and returns it. */
  force(): BitVector {
    ropeOf(this);
    return this;
  }

  /** `size < count`, forcing no more than that needs. */
  sizeLessThan(count: number): boolean {
    return ropeOf(this, clampCount(count)).size < count;
  }

  /** `size <= count`, forcing no more than that needs. */
  sizeLessThanOrEqual(count: number): boolean {
    return ropeOf(this, clampCount(count) + 1).size <= count;
  }

  /** `size > count`, forcing no more than that needs. */
  sizeGreaterThan(count: number): boolean {
    return !this.sizeLessThanOrEqual(count);
  }

  /** `size >= count`, forcing no more than that needs. */
  sizeGreaterThanOrEqual(count: number): boolean {
    return !this.sizeLessThan(count);
  }

  /** The bits from left to right. */
  *[Symbol.iterator](): IterableIterator<boolean> {
    let at = 0;
    while (true) {
      const rope = ropeOf(this, at + 1);
      if (at >= rope.size) return;
      for (const bytes of blocks(drop(rope, at))) {
        for (let i = 0; i < bytes.length * 8 && at < rope.size; i++, at++) {
          yield (bytes[i >> 3] & (0x80 >> (i & 7))) !== 0;
        }
      }
    }
  }

  /** This with the bit at `index` made 1. */
  set(index: number): BitVector {
    return this.update(index, true);
  }

  /** This with the bit at `index` made 0. */
  clear(index: number): BitVector {
    return this.update(index, false);
  }

  /** The byte that starts at bit `8 * index`. A partial one is padded with zeros. */
  getByte(index: number): number {
    const last = Math.ceil(this.#sizeFor(index * 8 + 1) / 8) - 1;
    const at = checkRange("an index", index, last) * 8;
    const rope = ropeOf(this, at + 8);
    const count = Math.min(rope.size - at, 8);
    return read(rope, at, count) << (8 - count);
  }

  /** How many bits are 1. */
  populationCount(): number {
    return populationCount(ropeOf(this));
  }

  /** Like `compact`, but the piece also starts on a byte boundary, for bulk speed. */
  align(): BitVector {
    const rope = ropeOf(this);
    return rope.bytes && !(rope.start & 7) ? this : this.copy();
  }

  /** The bits from right to left. O(n). */
  reverse(): BitVector {
    return new BitVector(reverseBits(ropeOf(this)));
  }

  /**
   * Reverses the bits within each byte, a last partial one included.
   *
   * @example
   * ```ts
   * import { BitVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const bits = BitVector.fromHex("abc");
   * assert.equal(bits.reverseBitOrder().toHex(), "d53");
   * assert.equal(bits.reverseByteOrder().toHex(), "bca");
   * assert.equal(bits.invertReverseByteOrder().toHex(), "cab");
   * ```
   */
  reverseBitOrder(): BitVector {
    return new BitVector(reverseBitOrder(ropeOf(this)));
  }

  /** Turns a big-endian integer into a little-endian one, at any width. */
  reverseByteOrder(): BitVector {
    return new BitVector(reverseByteOrder(ropeOf(this)));
  }

  /** Undoes `reverseByteOrder`. The two differ only when there is a partial byte. */
  invertReverseByteOrder(): BitVector {
    return new BitVector(invertReverseByteOrder(ropeOf(this)));
  }

  /** The size to check an offset against. A bad offset must not run an endless vector. */
  #sizeFor(bits: number): number {
    const isValid = Number.isSafeInteger(bits) && bits >= 0;
    const { size } = ropeOf(this, isValid ? bits : 0);
    return isValid || this.sizeLessThanOrEqual(size)
      ? size
      : Number.MAX_SAFE_INTEGER;
  }

  #field(start: number, size: number): BitVector {
    checkRange("an index", start, this.#sizeFor(start));
    checkRange("a size", size, this.#sizeFor(start + size) - start);
    return this.slice(start, start + size);
  }

  /** `toByte` of the `size` bits at `start`, which must all be there. */
  sliceToByte(
    start: number,
    size: number,
    options?: { readonly signed?: boolean },
  ): number {
    return this.#field(start, size).toByte(options);
  }

  /** `toShort` of the `size` bits at `start`, which must all be there. */
  sliceToShort(start: number, size: number, options?: IntegerOptions): number {
    return this.#field(start, size).toShort(options);
  }

  /** `toInt` of the `size` bits at `start`, which must all be there. */
  sliceToInt(start: number, size: number, options?: IntegerOptions): number {
    return this.#field(start, size).toInt(options);
  }

  /** `toLong` of the `size` bits at `start`, which must all be there. */
  sliceToLong(start: number, size: number, options?: IntegerOptions): bigint {
    return this.#field(start, size).toLong(options);
  }

  /** Calls `f` with the first `count` bits or, if there are fewer, `onShort` with how many. */
  acquireThen<T>(
    count: number,
    onShort: (available: number) => T,
    f: (taken: BitVector) => T,
  ): T {
    return this.sizeLessThan(checkRange("a count", count))
      ? onShort(this.size)
      : f(this.take(count));
  }

  /** Like `acquireThen`, and `f` is given the remaining bits too. */
  consumeThen<T>(
    count: number,
    onShort: (available: number) => T,
    f: (taken: BitVector, remainder: BitVector) => T,
  ): T {
    return this.acquireThen(
      count,
      onShort,
      (taken) => f(taken, this.drop(count)),
    );
  }

  /** The same content as bytes, the last padded with zeros. O(log n). */
  toByteVector(): ByteVector {
    return wrapBytes(padToByte(ropeOf(this)));
  }
}
