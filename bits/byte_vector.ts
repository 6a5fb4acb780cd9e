import { checkRange, checkType } from "./_check.ts";
import { blocks, segments } from "./_kernels/blocks.ts";
import { fromBigInt, fromNumber, fromUUID } from "./_kernels/integers.ts";
import {
  EMPTY,
  partialCompact,
  type Rope,
  trimScratch,
  write,
} from "./_rope.ts";
import { decodeBase } from "./_text/bases.ts";
import { encodeText } from "./_text/encodings.ts";
import { fromElements, repeatElement } from "./_vector/elements.ts";
import { checkUnit, copyOf } from "./_vector/input.ts";
import { fromStream } from "./_vector/streams.ts";
import { reverseView, zipView } from "./_vector/views.ts";
import type { BaseOptions } from "./alphabets.ts";
import { type BitVector, wrapBits } from "./bit_vector.ts";
import type {
  CustomEncoding,
  FromIntegerOptions,
  FromStreamOptions,
  TextEncoding,
} from "./options.ts";
import { type BinaryInput, BinaryVector, ropeOf } from "./vector.ts";

export function wrapBytes(rope: Rope): ByteVector {
  return new (ByteVector as unknown as new (rope: Rope) => ByteVector)(rope);
}

/**
 * An immutable sequence of bytes, each 0 to 255. It is a balanced tree of arrays,
 * so joining, cutting and editing take O(log n) and share memory.
 *
 * @example
 * ```ts
 * import { ByteVector, hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const body = ByteVector.encodeUtf8("hi");
 * const frame = hex`cafe`.append(body.size).concat(body);
 * assert.equal(frame.toHex(), "cafe026869");
 * assert.equal(frame.drop(3).decodeUtf8(), "hi");
 * ```
 */
export class ByteVector extends BinaryVector<number> {
  private constructor(rope: unknown, pending?: unknown, buffer?: number) {
    super(8, rope, pending, buffer);
  }

  /** The vector with no bytes. */
  static readonly empty: ByteVector = /* @__PURE__ */ new ByteVector(EMPTY);

  /** The given bytes, each 0 to 255. */
  static of(...bytes: number[]): ByteVector {
    return new ByteVector(fromElements(bytes, 8));
  }

  /** A copy of binary input, or of any iterable of bytes. */
  static from(input: BinaryInput | Iterable<number>): ByteVector {
    return new ByteVector(copyOf(input, 8));
  }

  /** The input's own memory, without a copy. It must not change from then on. */
  static view(input: BinaryInput): ByteVector {
    return new ByteVector(checkUnit(ropeOf(input), 8));
  }

  /** `size` copies of a byte. Any size takes at most 4 MiB. */
  static fill(size: number, byte: number): ByteVector {
    return new ByteVector(repeatElement(size, byte, 8));
  }

  /** `size` bytes of 0x00. */
  static low(size: number): ByteVector {
    return ByteVector.fill(size, 0);
  }

  /** `size` bytes of 0xff. */
  static high(size: number): ByteVector {
    return ByteVector.fill(size, 255);
  }

  /** All the parts in order. Their memory may be shared. */
  static concat(parts: Iterable<BinaryInput>): ByteVector {
    let result = ByteVector.empty;
    for (const part of parts) result = result.concat(part);
    return result;
  }

  /**
   * An integer in `size` bytes (4 by default), signed by default. Throws a
   * `RangeError` if it does not fit.
   *
   * @example
   * ```ts
   * import { ByteVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const options = { size: 2, signed: false, littleEndian: true };
   * assert.equal(ByteVector.fromInt(0xabcd, options).toHex(), "cdab");
   * ```
   */
  static fromInt(value: number, options?: FromIntegerOptions): ByteVector {
    return new ByteVector(fromNumber(value, 8, options));
  }

  /** Like `fromInt`, but the default size is the fewest bytes that hold the value. */
  static fromBigInt(value: bigint, options?: FromIntegerOptions): ByteVector {
    return new ByteVector(fromBigInt(value, 8, options));
  }

  /** The 16 bytes of a UUID in its usual 8-4-4-4-12 form, in either case. */
  static fromUUID(uuid: string): ByteVector {
    return new ByteVector(fromUUID(uuid));
  }

  /** Reads binary digits that fill whole bytes, as `fromHex` reads hex. The prefix is `0b`. */
  static fromBin(text: string, options?: BaseOptions): ByteVector {
    return new ByteVector(decodeBase(text, 2, 8, options?.alphabet));
  }

  /**
   * Reads hex, two digits for each byte. It may have a `0x` prefix, white space,
   * underscores and either case, or be a list of whole bytes such as `de:ad`,
   * `DE-AD` or `0xde, 0xad`. Anything else throws a `SyntaxError` with its index.
   *
   * @example
   * ```ts
   * import { ByteVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(ByteVector.fromHex("0xCAFE_babe 01").size, 5);
   * assert.throws(() => ByteVector.fromHex("cage"), /"g" at index 2/);
   * ```
   */
  static fromHex(text: string, options?: BaseOptions): ByteVector {
    return new ByteVector(decodeBase(text, 16, 8, options?.alphabet));
  }

  /** Reads base32. White space is skipped, and padding is optional. */
  static fromBase32(text: string, options?: BaseOptions): ByteVector {
    return new ByteVector(decodeBase(text, 32, 8, options?.alphabet));
  }

  /** Reads base58. White space is skipped. */
  static fromBase58(text: string, options?: BaseOptions): ByteVector {
    return new ByteVector(decodeBase(text, 58, 8, options?.alphabet));
  }

  /** Reads base64. White space is skipped, and padding is optional. */
  static fromBase64(text: string, options?: BaseOptions): ByteVector {
    return new ByteVector(decodeBase(text, 64, 8, options?.alphabet));
  }

  /** `encodeString(text, "utf-8")`. */
  static encodeUtf8(text: string): ByteVector {
    return ByteVector.encodeString(text, "utf-8");
  }

  /** `encodeString(text, "ascii")`. */
  static encodeAscii(text: string): ByteVector {
    return ByteVector.encodeString(text, "ascii");
  }

  /**
   * Text as bytes, with no byte-order mark added. A lone surrogate, or a character
   * that the encoding lacks, throws a `RangeError` with its index.
   */
  static encodeString(
    text: string,
    encoding: TextEncoding | CustomEncoding,
  ): ByteVector {
    return ByteVector.view(encodeText(text, encoding));
  }

  /**
   * Reads a stream or `Blob` to its end. Past `limit` bytes, it cancels the stream
   * and rejects with a `RangeError`.
   */
  static async fromStream(
    source: ReadableStream<BinaryInput> | Blob,
    options?: FromStreamOptions,
  ): Promise<ByteVector> {
    return new ByteVector(
      checkUnit(await fromStream(source, ropeOf, options), 8),
    );
  }

  /** The bytes from left to right. */
  *[Symbol.iterator](): IterableIterator<number> {
    for (const bytes of blocks(ropeOf(this))) {
      for (let i = 0; i < bytes.length; i++) yield bytes[i];
    }
  }

  /** The index of the first byte that passes `test`, or -1. */
  findIndex(test: (byte: number, index: number) => unknown): number {
    let index = 0;
    for (const bytes of blocks(ropeOf(this))) {
      for (let i = 0; i < bytes.length; i++, index++) {
        if (test(bytes[i], index)) return index;
      }
    }
    return -1;
  }

  /** The longest prefix whose bytes all pass `test`. */
  takeWhile(test: (byte: number) => unknown): ByteVector {
    const index = this.findIndex((byte) => !test(byte));
    return index < 0 ? this : this.take(index);
  }

  /** What follows `takeWhile(test)`. */
  dropWhile(test: (byte: number) => unknown): ByteVector {
    return this.drop(this.takeWhile(test).size);
  }

  /** Calls `f` for each byte, from left to right. */
  forEach(f: (byte: number, index: number) => void): void {
    this.findIndex((byte, index) => void f(byte, index));
  }

  /** Combines the bytes from left to right. */
  foldLeft<T>(initial: T, f: (result: T, byte: number) => T): T {
    this.forEach((byte) => initial = f(initial, byte));
    return initial;
  }

  /** Combines the bytes from right to left. */
  foldRight<T>(initial: T, f: (byte: number, result: T) => T): T {
    return this.reverse().foldLeft(initial, (result, byte) => f(byte, result));
  }

  /**
   * Combines the pieces that the vector is stored in, from left to right. They are
   * not copies: do not change or transfer them.
   */
  foldLeftSegments<T>(initial: T, f: (result: T, segment: Uint8Array) => T): T {
    return segments(ropeOf(this))
      .reduce((result, segment) => f(result, segment), initial);
  }

  /** Like `foldLeftSegments`, from right to left. */
  foldRightSegments<T>(
    initial: T,
    f: (segment: Uint8Array, result: T) => T,
  ): T {
    return segments(ropeOf(this))
      .reduceRight((result, segment) => f(segment, result), initial);
  }

  /**
   * An O(1) view that calls `f` whenever a byte is read, so `f` must be pure. A
   * result that is not a byte throws then. `compact()` computes the view once.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`01 ff`.map((byte) => (byte + 1) & 0xff).toHex(), "0200");
   * ```
   */
  map(f: (byte: number) => number): ByteVector {
    return new ByteVector(zipView([ropeOf(this)], checkType(f, "function")));
  }

  /** The bytes from right to left, as an O(1) view. */
  reverse(): ByteVector {
    return new ByteVector(reverseView(ropeOf(this)));
  }

  /** Like `map`, over two vectors. The result is as long as the shorter. */
  zipWith(b: BinaryInput, f: (a: number, b: number) => number): ByteVector;
  /** Like `map`, over three vectors. */
  zipWith(
    b: BinaryInput,
    c: BinaryInput,
    f: (a: number, b: number, c: number) => number,
  ): ByteVector;
  /** Like `map`, over four vectors. */
  zipWith(
    b: BinaryInput,
    c: BinaryInput,
    d: BinaryInput,
    f: (a: number, b: number, c: number, d: number) => number,
  ): ByteVector;
  zipWith(...others: unknown[]): ByteVector {
    const f = checkType(others.pop(), "function") as () => number;
    checkRange("the number of vectors", others.length + 1, 4, 2);
    const ropes = [this, ...others].map((input) => checkUnit(ropeOf(input), 8));
    return new ByteVector(zipView(ropes, f));
  }

  /** Copies small pieces together into ones of up to `size` bytes, and shares the rest. */
  partialCompact(size: number): ByteVector {
    const bits = checkRange("a size", size) * 8;
    return new ByteVector(partialCompact(ropeOf(this), bits));
  }

  /** Copies every byte into `target` at `offset`. Throws if they do not fit. */
  copyToArray(
    target: Uint8Array,
    { offset = 0 }: { readonly offset?: number } = {},
  ): void {
    const room = target.length - checkRange("an offset", offset, target.length);
    const bits = checkRange("the size to copy", this.size, room) * 8;
    write(ropeOf(this), 0, bits, target, offset * 8);
  }

  /** Writes copies of the bytes to `target`, and leaves it open. */
  copyToStream(target: WritableStream<Uint8Array<ArrayBuffer>>): Promise<void> {
    return this.toReadableStream().pipeTo(target, { preventClose: true });
  }

  /** `bufferBy(1024)`. */
  buffer(): ByteVector {
    return this.bufferBy(1024);
  }

  /**
   * The same bytes, with later `append`s and `concat`s of up to `size` bytes copied
   * into scratch arrays of that size. Without it, only pieces of up to 32 bytes
   * are. No vector ever sees what another appends.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const parent = hex`00`.bufferBy(4096).append(1);
   * const [a, b] = [parent.append(2), parent.append(3)];
   * assert.deepEqual([a.toHex(), b.toHex()], ["000102", "000103"]);
   * ```
   */
  bufferBy(size: number): ByteVector {
    checkRange("a buffer size", size, 2 ** 30, 1);
    return new ByteVector(ropeOf(this), undefined, size);
  }

  /** Ends buffering, and lets go of the scratch space that is still unused. */
  unbuffer(): ByteVector {
    return new ByteVector(trimScratch(ropeOf(this)));
  }

  /** The same content as bits. O(1). */
  toBitVector(): BitVector {
    return wrapBits(ropeOf(this));
  }
}
