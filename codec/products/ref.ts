import type { AnyCodec, Codec, Decoder, Infer } from "../types.ts";

/**
 * The value of an earlier field, as {@linkcode Struct.append} hands it out. It is
 * a codec that takes no bits, so it fits wherever a size, count, flag or tag codec
 * does. On encode it checks the field, or supplies it if it is {@linkcode derived}.
 *
 * It is not the value itself, and is always truthy: `flag ? a : b` is always `a`.
 * Choose with `match` or `conditional`, and compute with the methods here.
 */
export interface Ref<in out A> extends Codec<A> {
  /** The sum. It can still supply a derived field. */
  plus(this: Ref<number>, other: number | Ref<number>): Ref<number>;
  /** The difference. It can still supply a derived field. */
  minus(this: Ref<number>, other: number | Ref<number>): Ref<number>;
  /** The product. It can still supply a derived field. */
  times(this: Ref<number>, factor: number): Ref<number>;
  /** A function of the value. It cannot supply a derived field. */
  map<B>(compute: (value: A) => B): Ref<B>;
  /** A function of this value and another. It cannot supply a derived field. */
  combine<B, C>(other: Ref<B>, compute: (value: A, other: B) => C): Ref<C>;
  /** The codec that the value chooses. It is built for each value, so it is slower. */
  flatMap<B>(next: (value: A) => Codec<B>): Codec<B>;
  /** The same, where the codecs differ in type. For a fixed set of them, `match` is faster. */
  flatMap<C extends AnyCodec>(next: (value: A) => C): Codec<Infer<C>>;
  /** The decoder that the value chooses. */
  flatMap<B>(next: (value: A) => Decoder<B>): Decoder<B>;
}

/** A reference to each field of `A`. */
export type Refs<A> = { readonly [K in keyof Required<A>]: Ref<A[K]> };

/** A number known when the codec is built, or a codec or {@linkcode Ref} that gives one. */
export type Size = number | Codec<number>;
