import type { BinaryInput, BitVector } from "../bits/mod.ts";
import type { CodecError } from "./codec_error.ts";
import type { Encodable } from "./values/encodable.ts";

/** How many bits a codec writes. */
export interface SizeBound {
  /** The fewest bits. */
  readonly lowerBound: number;
  /** The most bits, if there is a most. */
  readonly upperBound: number | undefined;
  /** The number of bits, if it is always the same. */
  readonly exact: number | undefined;
}

/** The limits on encoding. */
export interface EncodeOptions {
  /** How deep `lazily`, `flatMap` and their kin may nest. The default is 256. */
  readonly maxDepth?: number;
}

/** The limits on decoding. `Infinity` lifts one. */
export interface DecodeOptions extends EncodeOptions {
  /** How many array elements in all may be read from no bits. The default is 65,536. */
  readonly maxEmptyElements?: number;
  /**
   * How many bytes the targets of pointers may take beyond the input that they
   * span, as shared targets do. Each counts as at least 16. The default is 16 MiB.
   */
  readonly maxRereadBytes?: number;
}

/** A value and the input that follows it. */
export interface DecodeResult<A> {
  /** What was decoded. */
  readonly value: A;
  /** What was not read. */
  readonly remainder: BitVector;
}

/** A value or an error. The `try` methods return one, and `exmap` and its kin take one. */
export type Attempt<A, E = string | Error> =
  | { readonly ok: true; readonly value: A }
  | { readonly ok: false; readonly error: E };

/** Reads values of type `A`. */
export interface Decoder<out A> {
  /** The size of an encoded value. */
  readonly sizeBound: SizeBound;
  /**
   * Decodes all of `input`. Input left over is an error, except under 8 bits of
   * padding at the end of byte input.
   */
  decode(input: BinaryInput, options?: DecodeOptions): A;
  /** Decodes the start of `input`. */
  decodePrefix(input: BinaryInput, options?: DecodeOptions): DecodeResult<A>;
  /** Like `decode`, but returns a `CodecError` rather than throwing it. */
  tryDecode(
    input: BinaryInput,
    options?: DecodeOptions,
  ): Attempt<A, CodecError>;
  /** Like `decodePrefix`, but returns a `CodecError` rather than throwing it. */
  tryDecodePrefix(input: BinaryInput, options?: DecodeOptions):
    | { readonly ok: true; readonly value: A; readonly remainder: BitVector }
    | { readonly ok: false; readonly error: CodecError };
  /** Converts each decoded value. */
  map<B>(decode: (value: A) => B): Decoder<B>;
  /** Converts each decoded value, or refuses it. */
  emap<B>(decode: (value: A) => Attempt<B>): Decoder<B>;
  /** Goes on with a decoder chosen by the value. */
  flatMap<B>(next: (value: A) => Decoder<B>): Decoder<B>;
  /** The same, where the decoders differ in type. */
  flatMap<D extends Decoder<unknown>>(next: (value: A) => D): Decoder<Infer<D>>;
  /** Fails with `trailing-bits` unless it reads to the end of its frame or input. */
  complete(): Decoder<A>;
  /** A codec that decodes as this does, and fails to encode. */
  decodeOnly<B = A>(this: Decoder<B>): Codec<B>;
  /** A description of the format. */
  toString(): string;
}

/** Writes values of type `A`. */
export interface Encoder<in A> {
  /** The size of an encoded value. */
  readonly sizeBound: SizeBound;
  /**
   * Encodes into new memory, the last byte padded with zeros.
   *
   * With `pooled`, a small result shares its `ArrayBuffer` with other pooled ones,
   * which saves most of the time. Do not then send, keep or transfer `.buffer`.
   */
  encode(
    value: A,
    options?: EncodeOptions & { readonly pooled?: boolean },
  ): Uint8Array<ArrayBuffer>;
  /** Encodes to the exact bit. */
  encodeBits(value: A, options?: EncodeOptions): BitVector;
  /**
   * Encodes into `target` and returns the number of bytes written. It allocates
   * nothing. If the bytes do not fit, it throws a `RangeError` and writes none.
   */
  encodeInto(
    value: A,
    target: Uint8Array,
    options?: EncodeOptions & { readonly offset?: number },
  ): number;
  /** Like `encode`, but returns a `CodecError` rather than throwing it. */
  tryEncode(
    value: A,
    options?: EncodeOptions,
  ): Attempt<Uint8Array<ArrayBuffer>, CodecError>;
  /** Converts each value before it is encoded. */
  contramap<B>(encode: (value: B) => A): Encoder<B>;
  /** Like `contramap`, where `undefined` refuses the value. */
  pcontramap<B>(encode: (value: B) => A | undefined): Encoder<B>;
  /** Like `contramap`, where an error refuses the value. */
  econtramap<B>(encode: (value: B) => Attempt<A>): Encoder<B>;
  /** A codec that encodes as this does, and fails to decode. */
  encodeOnly<B = A>(this: Encoder<B>): Codec<B>;
  /** A description of the format. */
  toString(): string;
}

/**
 * Reads and writes values of type `A`. Codecs are immutable. The functions given
 * to one should be pure, since a stream may call them again when input arrives.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const date: c.Codec<Date> = c.uint32.xmap(
 *   (seconds) => new Date(seconds * 1000),
 *   (date) => date.getTime() / 1000,
 * );
 * assert.deepEqual(date.encode(new Date(256_000)), Uint8Array.of(0, 0, 1, 0));
 * ```
 */
export interface Codec<in out A> extends Decoder<A>, Encoder<A> {
  /** {@linkcode Encoder.encode}, where any binary input may stand for a vector. */
  encode<IsCall = true>(
    value: Encodable<A, IsCall>,
    options?: EncodeOptions & { readonly pooled?: boolean },
  ): Uint8Array<ArrayBuffer>;
  /** {@linkcode Encoder.encodeBits}, where any binary input may stand for a vector. */
  encodeBits<IsCall = true>(
    value: Encodable<A, IsCall>,
    options?: EncodeOptions,
  ): BitVector;
  /** {@linkcode Encoder.encodeInto}, where any binary input may stand for a vector. */
  encodeInto<IsCall = true>(
    value: Encodable<A, IsCall>,
    target: Uint8Array,
    options?: EncodeOptions & { readonly offset?: number },
  ): number;
  /** {@linkcode Encoder.tryEncode}, where any binary input may stand for a vector. */
  tryEncode<IsCall = true>(
    value: Encodable<A, IsCall>,
    options?: EncodeOptions,
  ): Attempt<Uint8Array<ArrayBuffer>, CodecError>;
  /** Converts the value in both directions. */
  xmap<B>(decode: (value: A) => B, encode: (value: B) => A): Codec<B>;
  /** Like `xmap`, where either direction may refuse. */
  exmap<B>(
    decode: (value: A) => Attempt<B>,
    encode: (value: B) => Attempt<A>,
  ): Codec<B>;
  /** Like `xmap`, where decoding may refuse. */
  narrow<B>(
    decode: (value: A) => Attempt<B>,
    encode: (value: B) => A,
  ): Codec<B>;
  /** Like `xmap`, where encoding may refuse. */
  widen<B>(decode: (value: A) => B, encode: (value: B) => Attempt<A>): Codec<B>;
  /** Like `xmap`, where encoding refuses by returning `undefined`. */
  widenOpt<B>(
    decode: (value: A) => B,
    encode: (value: B) => A | undefined,
  ): Codec<B>;
  /** A codec of a wider type, which refuses to encode what `isOwn` rejects. */
  upcast<B>(isOwn: (value: A | B) => value is A): Codec<A | B>;
  /** A codec of the values that pass `test`. It refuses others in both directions. */
  downcast<B extends A>(
    test: (value: A) => value is B,
    options?: { readonly expected?: string },
  ): Codec<B>;
  /** The same with a plain test. `expected` says in the error what would have passed. */
  downcast(
    test: (value: A) => boolean,
    options?: { readonly expected?: string },
  ): Codec<A>;
  /** Decodes to `new type(value)`. An instance must have the fields of the value. */
  as<B extends A>(type: new (value: A) => B): Codec<B>;
  /** A codec with no value, which writes `value` and discards what it reads. */
  unit(value: A): Codec<void>;
  /** This codec, which has no value, and then `next`. */
  dropLeft<B>(this: Codec<void>, next: Codec<B>): Codec<B>;
  /** This codec, and then `next`, which has no value. */
  dropRight(next: Codec<void>): Codec<A>;
  /** This value, and then one whose codec it chooses. */
  flatZip<B>(next: (value: A) => Codec<B>): Codec<[A, B]>;
  /** The same, where the codecs differ in type. */
  flatZip<C extends AnyCodec>(next: (value: A) => C): Codec<[A, Infer<C>]>;
  /** Like `flatZip`, but keeps only the second value. `first` recovers the other. */
  consume<B>(next: (value: A) => Codec<B>, first: (value: B) => A): Codec<B>;
  /** The same, where the codecs differ in type. */
  consume<C extends AnyCodec>(
    next: (value: A) => C,
    first: (value: Infer<C>) => A,
  ): Codec<Infer<C>>;
  /** Fails with `trailing-bits` unless it reads to the end of its frame or input. */
  complete(): Codec<A>;
  /** Copies decoded byte fields, so that they do not keep the input alive or change with it. */
  compact(): Codec<A>;
  /** Adds `name` to the path of errors. */
  withContext(name: string): Codec<A>;
  /** Replaces the description. */
  withToString(description: string): Codec<A>;
}

/** A codec of any type, for use as a constraint. */
export type AnyCodec = Decoder<unknown> & Encoder<never>;

/** The type of a codec's values. */
export type Infer<C> = C extends Decoder<infer A> ? A
  : C extends Encoder<infer A> ? A
  : never;
