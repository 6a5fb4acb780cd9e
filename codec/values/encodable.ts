import type { BinaryInput, BitVector, ByteVector } from "../../bits/mod.ts";

/**
 * `A`, with any binary input in the place of each vector up to 8 levels deep.
 * @internal
 */
export type WithBinaryInput<A, Above extends unknown[] = []> = A extends
  ByteVector | BitVector ? BinaryInput
  : Above["length"] extends 8 ? A
  : A extends ArrayBufferView | ((...args: never) => unknown) ? A
  : A extends object
  // A class with private members has no stand-in.
    ? { [K in keyof A]: A[K] } extends A
      ? { [K in keyof A]: WithBinaryInput<A[K], [...Above, unknown]> }
    : A
  : A;

/**
 * What a codec of `A` encodes: any binary input may stand for a `ByteVector` or
 * `BitVector`.
 *
 * @typeParam IsCall A method's own parameter, which is `true` by default in a call.
 * Where a type is inferred from the method it is `unknown`, and this is just `A`.
 */
export type Encodable<A, IsCall = true> =
  | A
  | (IsCall extends true
    ? [WithBinaryInput<A>] extends [A] ? never : WithBinaryInput<A>
    : never);
