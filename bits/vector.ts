import { checkRange, clampCount } from "./_check.ts";
import { deflate, inflate } from "./_compression/compression.ts";
import { md5 } from "./_hashes/md5.ts";
import {
  AND,
  combine,
  IFF,
  IMPLIES,
  NAND,
  NOR,
  NOT,
  OR,
  XOR,
} from "./_kernels/bitwise.ts";
import {
  compare,
  endsWith,
  equal,
  equalConstantTime,
  hash,
  startsWith,
} from "./_kernels/compare.ts";
import { toBigInt, toNumber, toUUID } from "./_kernels/integers.ts";
import { search, searchBack } from "./_kernels/search.ts";
import {
  rotateLeft,
  rotateRight,
  shiftLeft,
  shiftRight,
} from "./_kernels/shifts.ts";
import {
  appendBits,
  concat,
  copy,
  drop,
  leaf,
  read,
  replace,
  type Rope,
  slice,
  toBytes,
} from "./_rope.ts";
import { encodeBase } from "./_text/bases.ts";
import { decodeText } from "./_text/encodings.ts";
import { hexDump } from "./_text/hex_dump.ts";
import { inspectAsString, MAX_SHOWN_BITS, summaryOf } from "./_text/summary.ts";
import { fromElements, paddingFor, spread } from "./_vector/elements.ts";
import { checkUnit, leafOf } from "./_vector/input.ts";
import { advance, after, type Pending, sequence } from "./_vector/lazy.ts";
import { toStream } from "./_vector/streams.ts";
import type { BaseOptions } from "./alphabets.ts";
import type { BitVector } from "./bit_vector.ts";
import type { ByteVector } from "./byte_vector.ts";
import type {
  CipherAlgorithm,
  CustomEncoding,
  DeflateOptions,
  DigestProvider,
  HexDumpOptions,
  InflateOptions,
  IntegerOptions,
  TextEncoding,
  WebCryptoKey,
} from "./options.ts";

/** Anything that holds bits. Only the bytes within a view's bounds are read. */
export type BinaryInput =
  | Uint8Array
  | ArrayBufferLike
  | ArrayBufferView
  | ByteVector
  | BitVector;

/** The input's tree, without copying. A lazy vector is forced to at least `bits`. */
export function ropeOf(input: unknown, bits = Infinity): Rope {
  if (input instanceof Uint8Array) return leaf(input);
  if (input instanceof BinaryVector) return BinaryVector["rope"](input, bits);
  return leafOf(input);
}

/** `structuredClone` would drop the private fields in silence, but refuses a symbol. */
const NOT_CLONEABLE = /* @__PURE__ */ Symbol("a vector: use toUint8Array()");

type Maker<T> = new (rope: Rope, pending?: Pending, buffer?: number) => T;

/**
 * What {@linkcode ByteVector} and {@linkcode BitVector} share. Sizes and indices
 * count elements: bytes or bits. One that is out of range, fractional or NaN
 * throws a `RangeError`, except that the methods which say so clamp integers.
 * Wherever bits become bytes, the last byte is padded on the right with zeros.
 *
 * @typeParam Element `number` for a byte, `boolean` for a bit.
 */
export abstract class BinaryVector<Element> {
  /** Bits in an element. */
  #unit: number;
  /** All of the content, or as much of a lazy vector as has been produced. */
  #rope: Rope;
  #pending: Pending | undefined;
  /** Bytes of scratch space for appends, or 0. */
  #buffer: number;
  #hash: number | undefined;
  private readonly notCloneable: symbol = NOT_CLONEABLE;

  /** A method with this computed key would stop bundlers from dropping the class. */
  private static readonly inspect: unknown = /* @__PURE__ */ inspectAsString(
    BinaryVector,
  );

  /** Not for use outside the library. */
  protected constructor(
    unit: number,
    rope: unknown,
    pending?: unknown,
    buffer = 0,
  ) {
    this.#unit = unit;
    this.#rope = rope as Rope;
    this.#pending = pending as Pending | undefined;
    this.#buffer = buffer;
  }

  /**
   * `ropeOf` reaches this by index, which keeps it off the public type. A static
   * block would do the same, but stops bundlers from dropping an unused class.
   */
  private static rope(vector: BinaryVector<unknown>, bits: number): Rope {
    return vector.#force(bits);
  }

  #force(bits = Infinity): Rope {
    while (this.#pending && this.#rope.size < bits) {
      const [rope, pending] = advance(this.#pending);
      this.#rope = concat(this.#rope, rope);
      this.#pending = pending;
    }
    return this.#rope;
  }

  #with(rope: Rope, pending?: Pending, buffer?: number): this {
    return new (this.constructor as Maker<this>)(rope, pending, buffer);
  }

  #withBytes(bytes: Uint8Array | ArrayBuffer): this {
    return this.#with(ropeOf(bytes));
  }

  #operand(input: BinaryInput): Rope {
    return checkUnit(ropeOf(input), this.#unit);
  }

  /** The bit offset of an index that leaves `room` elements before the end. */
  #offset(index: number, room: number, name = "an index"): number {
    const unit = this.#unit;
    // A bad index must not run an endless vector.
    const isValid = Number.isSafeInteger(index);
    const { size } = this.#force(isValid ? (index + room) * unit : 0);
    const max = this.#pending ? undefined : size / unit - room;
    return checkRange(name, index, max) * unit;
  }

  #replace(at: number, count: number, piece: Rope): this {
    const rope = replace(this.#force(at + count), at, count, piece);
    return this.#with(rope, this.#pending);
  }

  /** The number of elements. */
  get size(): number {
    const { size } = this.#pending ? this.#force() : this.#rope;
    return this.#unit > 1 ? size / 8 : size;
  }

  /** Whether there are no elements. */
  get isEmpty(): boolean {
    return !this.#force(1).size;
  }

  /** The element at `index`, counted from the left. O(log n). */
  get(index: number): Element {
    const bit = index * this.#unit;
    const isHere = Number.isInteger(index) && bit >= 0 && bit < this.#rope.size;
    const at = isHere ? bit : this.#offset(index, 1);
    const value = read(this.#rope, at, this.#unit);
    return (this.#unit > 1 ? value : value > 0) as Element;
  }

  /** The element at `index`, or `undefined`. A negative index counts from the end. */
  at(index: number): Element | undefined {
    checkRange("an index", index, undefined, Number.MIN_SAFE_INTEGER);
    if (index < 0) index += this.size;
    const at = index * this.#unit;
    return at >= 0 && at < this.#force(at + 1).size
      ? this.get(index)
      : undefined;
  }

  /** The first element. Throws if there is none; `at(0)` does not. */
  head(): Element {
    return this.get(0);
  }

  /** The last element. Throws if there is none; `at(-1)` does not. */
  last(): Element {
    return this.get(Math.max(this.size - 1, 0));
  }

  /** All but the first element, if there is one. */
  tail(): this {
    return this.drop(1);
  }

  /** All but the last element, if there is one. */
  init(): this {
    return this.dropRight(1);
  }

  /** Whether this begins with `prefix`. */
  startsWith(prefix: BinaryInput): boolean {
    const rope = this.#operand(prefix);
    return startsWith(this.#force(rope.size), rope);
  }

  /** Whether this ends with `suffix`. */
  endsWith(suffix: BinaryInput): boolean {
    const rope = this.#operand(suffix);
    return endsWith(this.#force(), rope);
  }

  /**
   * The first index, from `from` (clamped to 0), at which `needle` starts, or
   * -1. Linear in the worst case.
   *
   * @example
   * ```ts
   * import { bin, hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`03 a0 3a`.indexOfSlice(hex`3a`), 2);
   * assert.equal(hex`03 a0 3a`.toBitVector().indexOfSlice(bin`0011 1010`), 4);
   * ```
   */
  indexOfSlice(needle: BinaryInput, from = 0): number {
    const unit = this.#unit;
    const start = clampCount(from) * unit;
    const at = search(this.#force(), this.#operand(needle), start, unit);
    return at < 0 ? at : at / unit;
  }

  /**
   * The last index, up to `from` (clamped; by default the end), at which `needle`
   * starts, or -1. It reads from the end, and is linear in the worst case.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`504b 00 504b 00`.lastIndexOfSlice(hex`504b`), 3);
   * assert.equal(hex`504b 00 504b 00`.lastIndexOfSlice(hex`504b`, 2), 0);
   * ```
   */
  lastIndexOfSlice(needle: BinaryInput, from: number = Infinity): number {
    const unit = this.#unit;
    const start = clampCount(from) * unit;
    const at = searchBack(this.#force(), this.#operand(needle), start, unit);
    return at < 0 ? at : at / unit;
  }

  /** Whether `needle` occurs anywhere. */
  containsSlice(needle: BinaryInput): boolean {
    return this.indexOfSlice(needle) >= 0;
  }

  /**
   * This followed by `other`, whose memory may be shared. O(log n), and amortised
   * O(1) when `other` is in one piece.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`ca`.concat(Uint8Array.of(0xfe)).toHex(), "cafe");
   * ```
   */
  concat(other: BinaryInput): this {
    const isLazy = this.#unit < 8 && other instanceof BinaryVector &&
      other.#pending;
    return isLazy
      ? this.#extend(other.#rope, other.#pending)
      : this.#extend(this.#operand(other));
  }

  #extend(rope: Rope, pending?: Pending): this {
    const buffer = this.#buffer;
    return this.#pending
      ? this.#with(this.#rope, sequence(this.#pending, after(rope, pending)))
      : this.#with(concat(this.#rope, rope, buffer), pending, buffer);
  }

  /** This with one more element at the end. Amortised O(1). */
  append(element: Element): this {
    const unit = this.#unit;
    if (this.#pending) return this.#extend(fromElements([element], unit));
    const buffer = this.#buffer;
    const rope = appendBits(this.#rope, spread(element, unit), unit, buffer);
    return this.#with(rope, undefined, buffer);
  }

  /** This with one more element at the start. O(log n). */
  prepend(element: Element): this {
    return this.insert(0, element);
  }

  /** The first `count` elements. Clamps. O(log n). */
  take(count: number): this {
    return this.slice(0, clampCount(count));
  }

  /** The last `count` elements. Clamps. O(log n). */
  takeRight(count: number): this {
    return this.slice(this.size - clampCount(count));
  }

  /** All but the first `count` elements. Clamps. O(log n). */
  drop(count: number): this {
    const bits = clampCount(count) * this.#unit;
    return this.#with(drop(this.#force(bits), bits), this.#pending);
  }

  /** All but the last `count` elements. Clamps. O(log n). */
  dropRight(count: number): this {
    return this.take(this.size - clampCount(count));
  }

  /**
   * The elements from `from` up to, but without, `to`. Both are clamped: a
   * negative one means 0 and does not count from the end. O(log n).
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`00 11 22 33`.slice(1, 3).toHex(), "1122");
   * assert.equal(hex`00 11 22 33`.slice(3, 99).toHex(), "33");
   * ```
   */
  slice(from = 0, to: number = Infinity): this {
    const start = clampCount(from) * this.#unit;
    const end = clampCount(to) * this.#unit;
    return this.#with(slice(this.#force(end), start, end));
  }

  /** `take(index)` and `drop(index)`. */
  splitAt(index: number): [this, this] {
    return [this.take(index), this.drop(index)];
  }

  /** Consecutive pieces of `size` elements. The last may be shorter. */
  grouped(size: number): IterableIterator<this> {
    return this.#windows(size, size, 1);
  }

  /** Every whole window of `size` elements, each `step` (1) after the last. */
  sliding(
    size: number,
    { step = 1 }: { readonly step?: number } = {},
  ): IterableIterator<this> {
    return this.#windows(size, step, size);
  }

  #windows(size: number, step: number, least: number): IterableIterator<this> {
    checkRange("a size", size, undefined, 1);
    checkRange("a step", step, undefined, 1);
    const bits = least * this.#unit;
    return (function* (rest) {
      for (; rest.#force(bits).size >= bits; rest = rest.drop(step)) {
        yield rest.take(size);
      }
    })(this);
  }

  /** Like `take`, but throws if there are fewer than `count` elements. */
  acquire(count: number): this {
    this.#offset(count, 0, "a count");
    return this.take(count);
  }

  /**
   * Decodes exactly `count` elements, and gives the rest too. Throws if there are
   * fewer.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const { value, remainder } = hex`0102 ff`.consume(2, (v) => v.toInt());
   * assert.deepEqual([value, remainder.toHex()], [258, "ff"]);
   * ```
   */
  consume<T, V extends BinaryVector<Element>>(
    this: V,
    count: number,
    decode: (taken: V) => T,
  ): { value: T; remainder: V } {
    return { value: decode(this.acquire(count)), remainder: this.drop(count) };
  }

  /** This with the element at `index` replaced. O(log n). */
  update(index: number, element: Element): this {
    const piece = fromElements([element], this.#unit);
    return this.#replace(this.#offset(index, 1), this.#unit, piece);
  }

  /** This with an element put in before `index`, which may be `size`. O(log n). */
  insert(index: number, element: Element): this {
    const piece = fromElements([element], this.#unit);
    return this.#replace(this.#offset(index, 0), 0, piece);
  }

  /** This with `other` put in before `index`. Nothing is removed. O(log n). */
  splice(index: number, other: BinaryInput): this {
    return this.#replace(this.#offset(index, 0), 0, this.#operand(other));
  }

  /** This with `other` written over it at `index`. It grows to fit. O(log n). */
  patch(index: number, other: BinaryInput): this {
    const piece = this.#operand(other);
    return this.#replace(this.#offset(index, 0), piece.size, piece);
  }

  /** Zeros on the left, up to `size` elements. Throws if there are already more. */
  padLeft(size: number): this {
    const rope = this.#force();
    return this.#with(concat(paddingFor(rope, size, this.#unit), rope));
  }

  /** Zeros on the right, up to `size` elements. Throws if there are already more. */
  padRight(size: number): this {
    const rope = this.#force();
    return this.#with(concat(rope, paddingFor(rope, size, this.#unit)));
  }

  /** The same content in one piece, for O(1) reads. Copies only if it has to. */
  compact(): this {
    const rope = this.#force();
    return rope.bytes && !(rope.start % this.#unit) ? this : this.copy();
  }

  /** The same content in new memory, so that a large source can be freed or reused. */
  copy(): this {
    return this.#with(copy(this.#force()));
  }

  #combine(operator: number, other: BinaryInput): this {
    return this.#with(combine(operator, this.#force(), this.#operand(other)));
  }

  /** Every bit inverted. */
  not(): this {
    return this.#with(combine(NOT, this.#force()));
  }

  /**
   * Bitwise AND. As with every binary operator, the operands line up on the left
   * and the result is as long as the shorter.
   *
   * @example
   * ```ts
   * import { bin } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(bin`0011 11`.and(bin`0101`).toBin(), "0001");
   * ```
   */
  and(other: BinaryInput): this {
    return this.#combine(AND, other);
  }

  /** Bitwise OR. */
  or(other: BinaryInput): this {
    return this.#combine(OR, other);
  }

  /** Bitwise exclusive OR. */
  xor(other: BinaryInput): this {
    return this.#combine(XOR, other);
  }

  /** 0 where both bits are 1. */
  nand(other: BinaryInput): this {
    return this.#combine(NAND, other);
  }

  /** 1 where both bits are 0. */
  nor(other: BinaryInput): this {
    return this.#combine(NOR, other);
  }

  /** 1 where the bits are the same. */
  iff(other: BinaryInput): this {
    return this.#combine(IFF, other);
  }

  /** 0 where this has a 1 and `other` a 0. */
  implies(other: BinaryInput): this {
    return this.#combine(IMPLIES, other);
  }

  /** Moves left by `bits` bits, with zeros coming in. The size stays. */
  shiftLeft(bits: number): this {
    return this.#with(shiftLeft(this.#force(), bits));
  }

  /**
   * Moves right by `bits` bits. The size stays. Zeros come in, or with `signed`,
   * copies of the first bit.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`80ff`.shiftRight(4).toHex(), "080f");
   * assert.equal(hex`80ff`.shiftRight(4, { signed: true }).toHex(), "f80f");
   * ```
   */
  shiftRight(
    bits: number,
    { signed }: { readonly signed?: boolean } = {},
  ): this {
    return this.#with(shiftRight(this.#force(), bits, signed));
  }

  /** Moves left by `bits` bits, and what falls off comes back on the right. */
  rotateLeft(bits: number): this {
    return this.#with(rotateLeft(this.#force(), bits));
  }

  /** Moves right by `bits` bits, and what falls off comes back on the left. */
  rotateRight(bits: number): this {
    return this.#with(rotateRight(this.#force(), bits));
  }

  /** One binary digit for each bit. */
  toBin(options?: BaseOptions): string {
    return encodeBase(this.#force(), 2, options?.alphabet);
  }

  /** One hex digit for each four bits, the last padded with zeros. */
  toHex(options?: BaseOptions): string {
    return encodeBase(this.#force(), 16, options?.alphabet);
  }

  /** The bytes in base32, by default that of RFC 4648. */
  toBase32(options?: BaseOptions): string {
    return encodeBase(this.#force(), 32, options?.alphabet);
  }

  /** The bytes in base58, by default Bitcoin's. */
  toBase58(options?: BaseOptions): string {
    return encodeBase(this.#force(), 58, options?.alphabet);
  }

  /** The bytes in base64, by default that of RFC 4648, with padding. */
  toBase64(options?: BaseOptions): string {
    return encodeBase(this.#force(), 64, options?.alphabet);
  }

  /** `decodeString("utf-8")`. */
  decodeUtf8(): string {
    return this.decodeString("utf-8");
  }

  /** `decodeString("ascii")`. */
  decodeAscii(): string {
    return this.decodeString("ascii");
  }

  /**
   * The bytes as text. A byte-order mark is kept. Bad data throws a `SyntaxError`
   * with its index, and a partial byte a `RangeError`.
   */
  decodeString(encoding: TextEncoding | CustomEncoding): string {
    return decodeText(toBytes(checkUnit(this.#force(), 8)), encoding);
  }

  /** Up to 8 bits as an integer, unsigned unless `signed` is set. */
  toByte(options?: { readonly signed?: boolean }): number {
    return toNumber(this.#force(), 8, { signed: !!options?.signed });
  }

  /** Up to 16 bits as an integer, signed by default. */
  toShort(options?: IntegerOptions): number {
    return toNumber(this.#force(), 16, options);
  }

  /**
   * Up to 53 bits as an integer, signed by default.
   *
   * @example
   * ```ts
   * import { hex } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(hex`fffe`.toInt(), -2);
   * assert.equal(hex`fffe`.toInt({ signed: false, littleEndian: true }), 0xfeff);
   * ```
   */
  toInt(options?: IntegerOptions): number {
    return toNumber(this.#force(), 53, options);
  }

  /** Up to 64 bits as an integer, signed by default. */
  toLong(options?: IntegerOptions): bigint {
    return toBigInt(this.#force(), 64, options);
  }

  /** Any number of bits as an integer, signed by default. */
  toBigInt(options?: IntegerOptions): bigint {
    return toBigInt(this.#force(), undefined, options);
  }

  /** Exactly 128 bits as a lower-case UUID. */
  toUUID(): string {
    return toUUID(this.#force());
  }

  /** A copy of the bytes, which is yours to change. */
  toUint8Array(): Uint8Array<ArrayBuffer> {
    return toBytes(this.#force());
  }

  /** A `DataView` of a copy of the bytes. */
  toDataView(): DataView<ArrayBuffer> {
    return new DataView(this.toUint8Array().buffer);
  }

  /** The bytes as a stream, each chunk copied when it is read. */
  toReadableStream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return toStream((bits) => this.#force(bits));
  }

  /** The size and content, or a hash for content of more than 512 bits. */
  toString(): string {
    const rope = this.#force(MAX_SHOWN_BITS + 1);
    return summaryOf(this, rope, this.#unit, this.#pending !== undefined);
  }

  /**
   * The same as `toString()`. Deep-equality assertions cannot see private fields
   * but do compare this, so they fail for vectors that differ.
   */
  get [Symbol.toStringTag](): string {
    return this.toString();
  }

  /** What `JSON.stringify` writes: hex for bytes, and binary digits for bits. */
  toJSON(): string {
    return this.#unit > 1 ? this.toHex() : this.toBin();
  }

  /**
   * Addresses, hex and text, as lines that each end with a newline.
   *
   * @example
   * ```ts
   * import { ByteVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * assert.equal(
   *   ByteVector.encodeAscii("Hi!\n").toHexDump({ columnWidth: 2 }),
   *   "00000000  48 69  21 0a  |Hi!.|\n",
   * );
   * ```
   */
  toHexDump(options?: HexDumpOptions): string {
    return hexDump((bits) => this.#force(bits), options);
  }

  /** Writes `toHexDump(options)` with `console.log`. */
  printHexDump(options?: HexDumpOptions): void {
    console.log(this.toHexDump(options).slice(0, -1));
  }

  /** Whether `other` holds the same bits, whatever its type. */
  equals(other: BinaryInput): boolean {
    const rope = ropeOf(other, this.#pending ? Infinity : this.#rope.size + 1);
    return equal(this.#force(rope.size + 1), rope);
  }

  /**
   * Like `equals`, with no early exit when the sizes match, for MACs and tokens.
   * JavaScript engines make no promise about timing, so this is a best effort.
   */
  equalsConstantTime(other: BinaryInput): boolean {
    return equalConstantTime(this.#force(), ropeOf(other));
  }

  /** -1, 0 or 1 in dictionary order: bytes are unsigned, and a prefix comes first. */
  compare(other: BinaryInput): number {
    return compare(this.#force(), ropeOf(other));
  }

  /** A cached 32-bit hash, the same for equal vectors. Do not store it or trust it. */
  hashCode(): number {
    return this.#hash ??= hash(this.#force());
  }

  /**
   * A digest by `crypto.subtle`.
   *
   * @example
   * ```ts
   * import { ByteVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const digest = await ByteVector.encodeUtf8("abc").digest("SHA-512");
   * assert.equal(digest.take(4).toHex(), "ddaf35a1");
   * ```
   */
  digest(algorithm: string | { readonly name: string }): Promise<this>;
  /** A digest by another provider, such as `crypto.subtle` of `@std/crypto`. */
  digest<const A>(
    algorithm: A,
    options: { readonly provider: DigestProvider<A> },
  ): Promise<this>;
  async digest(
    algorithm: string | { readonly name: string },
    options?: { readonly provider: DigestProvider<typeof algorithm> },
  ): Promise<this> {
    const provider = options?.provider ?? crypto.subtle;
    return this.#withBytes(
      await provider.digest(algorithm, this.toUint8Array()),
    );
  }

  /** The SHA-1 digest. */
  sha1(): Promise<this> {
    return this.digest("SHA-1");
  }

  /** The SHA-256 digest. */
  sha256(): Promise<this> {
    return this.digest("SHA-256");
  }

  /** The MD5 digest, for formats that need it. It is not secure. */
  // deno-lint-ignore require-await
  async md5(): Promise<this> {
    return this.#withBytes(md5(this.toUint8Array()));
  }

  /**
   * The bytes compressed by the runtime's `CompressionStream`, which has no
   * setting for level or strategy.
   *
   * @example
   * ```ts
   * import { ByteVector } from "@x/bits/bits";
   * import assert from "node:assert/strict";
   *
   * const zeros = ByteVector.low(10_000);
   * const packed = await zeros.deflate({ format: "gzip" });
   * assert.ok(zeros.equals(await packed.inflate({ format: "gzip" })));
   * ```
   */
  async deflate(options?: DeflateOptions): Promise<this> {
    return this.#withBytes(await deflate(this.toUint8Array(), options));
  }

  /**
   * The bytes decompressed. Rejects with an {@linkcode InflateError} if they are
   * damaged or cut short, if anything follows and `allowTrailing` is not set, or if
   * the output passes `limit`.
   */
  async inflate(options?: InflateOptions): Promise<this> {
    return this.#withBytes(await inflate(this.toUint8Array(), options));
  }

  /** The bytes encrypted by `crypto.subtle`. Never use an IV twice with one key. */
  async encrypt(algorithm: CipherAlgorithm, key: WebCryptoKey): Promise<this> {
    return this.#withBytes(
      await crypto.subtle.encrypt(algorithm, key, this.toUint8Array()),
    );
  }

  /** The bytes decrypted by `crypto.subtle`. */
  async decrypt(algorithm: CipherAlgorithm, key: WebCryptoKey): Promise<this> {
    return this.#withBytes(
      await crypto.subtle.decrypt(algorithm, key, this.toUint8Array()),
    );
  }
}
