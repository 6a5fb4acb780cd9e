import { show } from "../../bits/_internal.ts";
import { Interval } from "./_tags.ts";

/** Consecutive integer tags. See {@linkcode range}. */
export interface TagRange<out T> {
  /** The lowest tag. */
  readonly first: T;
  /** The highest tag. */
  readonly last: T;
}

/** A tag, a {@linkcode range}, or an array of those. */
export type Tags<T> = T | TagRange<T> | readonly (T | TagRange<T>)[];

/**
 * The tags from `first` to `last`, both included. It stands wherever a tag does
 * in {@linkcode match}, {@linkcode union}, {@linkcode discriminated} and
 * {@linkcode mappedEnum}, and costs the same however wide it is.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const frame = c.union("type", c.uint8, {
 *   data: [c.range(0, 7), c.struct({})],
 *   control: [[c.range(8, 10), 15], c.struct({})],
 * });
 * assert.deepEqual(frame.decode(Uint8Array.of(9)), { type: "control", tag: 9 });
 * ```
 */
export function range(first: number, last: number): TagRange<number>;
/** The same for tags that are `bigint`s. */
export function range(first: bigint, last: bigint): TagRange<bigint>;
export function range(
  first: number | bigint,
  last: number | bigint,
): TagRange<number | bigint> {
  const areIntegers = typeof first === "bigint"
    ? typeof last === "bigint"
    : Number.isSafeInteger(first) && Number.isSafeInteger(last);
  if (areIntegers && first <= last) return new Interval(first, last);
  const ends = `${show(first)} to ${show(last)}`;
  throw new RangeError(
    `Cannot make a range from ${ends}: expected two integers of one type, in order`,
  );
}
