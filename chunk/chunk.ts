// The three forms share this file with their base class because each needs
// the others, and a cycle of imports cannot order `extends`.

import { isUint8Array } from "../bits/_internal.ts";
import { type BitVector, ByteVector } from "../bits/mod.ts";
import { Chain } from "../chain/mod.ts";
import { allocateFor, copyRun, isAllOf } from "./_arrays.ts";
import { mixValue } from "./_hash.ts";
import { check, clamp } from "./_range.ts";
import {
  balance,
  type Branch,
  branch,
  isBranch,
  type Rope,
  slice,
  valueAt,
} from "./_rope.ts";

/** `structuredClone` would drop a queue's parts in silence, but refuses a symbol. */
const NOT_CLONEABLE = /* @__PURE__ */ Symbol("a Queue: use toArray()");

let empty: Chunk<never> | undefined;

/**
 * An immutable indexed sequence: a {@linkcode Singleton}, an
 * {@linkcode ArraySlice} or a {@linkcode Queue} of those. It is not meant to
 * have other subclasses.
 *
 * Joining and cutting copy no values, and typed arrays stay unboxed. Counts
 * are clamped to the chunk's size. An index out of range throws `RangeError`,
 * as does a count or index that is NaN or a fraction.
 *
 * @example
 * ```ts
 * import { Chunk } from "@x/bits/chunk";
 * import assert from "node:assert/strict";
 *
 * const samples = Chunk.view(Int16Array.of(1, -2, 3))
 *   .concat(Chunk.view(Int16Array.of(-4, 5)));
 *
 * assert.equal(samples.get(3), -4);
 * assert.deepEqual(samples.takeRight(3).map(Math.abs).toArray(), [3, 4, 5]);
 * assert.deepEqual(samples.compact().array, Int16Array.of(1, -2, 3, -4, 5));
 * ```
 *
 * @typeParam A The type of the values.
 */
export abstract class Chunk<A> implements Iterable<A> {
  /** The number of values. */
  abstract readonly size: number;

  /** The chunk with no values. */
  static get empty(): Chunk<never> {
    return empty ??= new ArraySlice([]);
  }

  /** A chunk of one value. */
  static singleton<A>(value: A): Chunk<A> {
    return new Singleton(value);
  }

  /** A chunk of the arguments. */
  static of<A>(...values: A[]): Chunk<A> {
    return new ArraySlice(values);
  }

  /**
   * Copies any iterable, such as an array or a `Chain`. A typed array stays
   * one, and a `ByteVector` becomes a `Uint8Array`.
   */
  static from<A>(values: Iterable<A>): Chunk<A> {
    if (values instanceof ByteVector) {
      return new ArraySlice(values.toUint8Array() as unknown as A[]);
    }
    if (ArrayBuffer.isView(values)) {
      values = new ArraySlice(values as unknown as A[]);
    }
    return values instanceof Chunk
      ? Chunk.concat([values])
      : new ArraySlice([...values]);
  }

  /** Shares an array or typed array, in O(1). It must not change afterwards. */
  static view<A>(array: ArrayLike<A>): Chunk<A> {
    return new ArraySlice(array);
  }

  /**
   * Copies chunks into one new array, which is a typed array if all their
   * values are in typed arrays of the same class.
   */
  static concat<A>(chunks: Iterable<Chunk<A>>): ArraySlice<A> {
    let whole: Chunk<A> = Chunk.empty;
    for (const chunk of chunks) whole = whole.concat(chunk);
    const array = allocateFor(whole.parts(), whole.size);
    whole.copyToArray(array);
    return new ArraySlice(array);
  }

  /** Whether there are no values. */
  get isEmpty(): boolean {
    return !this.size;
  }

  /**
   * The value at an index: O(1), or O(log parts) in a queue.
   *
   * @throws {RangeError} If there is no such index.
   */
  abstract get(index: number): A;

  /**
   * The values from `start` up to but not including `end`, sharing memory.
   * Both are clamped, so a negative one means 0.
   */
  abstract slice(start: number, end?: number): Chunk<A>;

  /** The runs of memory that hold the values, in order or from the last. */
  parts(_options?: { reverse?: boolean }): Iterable<ArraySlice<A>> {
    return [this.toArraySlice()];
  }

  /** The value at an index, counted from the end if negative, if any. */
  at(index: number): A | undefined {
    if (index !== Math.trunc(index)) check("an index", index, this.size - 1);
    if (index < 0) index += this.size;
    return index < 0 || index >= this.size ? undefined : this.get(index);
  }

  /** The first value, if any. */
  head(): A | undefined {
    return this.at(0);
  }

  /** The last value, if any. */
  last(): A | undefined {
    return this.at(-1);
  }

  /** Iterates from first to last. */
  *[Symbol.iterator](): IterableIterator<A> {
    for (const { array, offset, size } of this.parts()) {
      for (let i = 0; i < size; i++) yield array[offset + i];
    }
  }

  /** Iterates from last to first. */
  *reverseIterator(): IterableIterator<A> {
    for (const { array, offset, size } of this.parts({ reverse: true })) {
      for (let i = size - 1; i >= 0; i--) yield array[offset + i];
    }
  }

  /** The index of the first value that passes, or -1, as for an array. */
  findIndex(predicate: (value: A, index: number) => unknown): number {
    let index = 0;
    for (const { array, offset, size } of this.parts()) {
      for (let i = 0; i < size; i++, index++) {
        if (predicate(array[offset + i], index)) return index;
      }
    }
    return -1;
  }

  /** The first value that a type guard accepts, if any. */
  find<B extends A>(
    predicate: (value: A, index: number) => value is B,
  ): B | undefined;
  /** The first value that passes, if any. */
  find(predicate: (value: A, index: number) => unknown): A | undefined;
  find(predicate: (value: A, index: number) => unknown): A | undefined {
    const index = this.findIndex(predicate);
    return index < 0 ? undefined : this.get(index);
  }

  /** Whether any value passes. Stops at the first that does. */
  some(predicate: (value: A, index: number) => unknown): boolean {
    return this.findIndex(predicate) >= 0;
  }

  /** Whether all values pass. Stops at the first that does not. */
  every(predicate: (value: A, index: number) => unknown): boolean {
    return !this.some((value, index) => !predicate(value, index));
  }

  /** Whether the first values equal `prefix`, as in {@linkcode Chunk.equals}. */
  startsWith(prefix: Iterable<A>): boolean {
    const chunk = Chunk.from(prefix);
    return this.take(chunk.size).equals(chunk);
  }

  /** Calls `action` on each value in order. */
  forEach(action: (value: A, index: number) => void): void {
    this.findIndex((value, index) => void action(value, index));
  }

  /** Combines the values from first to last, starting from `initial`. */
  foldLeft<B>(initial: B, combine: (result: B, value: A) => B): B {
    this.forEach((value) => initial = combine(initial, value));
    return initial;
  }

  /**
   * Whether `other` is a chunk of equal values in the same order, in any form.
   *
   * Values are equal as in a `Set`, or else if the first has an `equals`
   * method that says so, as vectors, chunks and chains do.
   */
  equals(other: unknown): boolean {
    return other instanceof Chunk && this.size === other.size &&
      this.toChain().equals(other.toChain());
  }

  /**
   * A 32-bit hash that equal chunks share. An object counts towards it only
   * through a `hashCode` method.
   */
  hashCode(): number {
    return this.foldLeft(this.size | 0, mixValue);
  }

  /** All the values, as in `Chunk(1, 2, 3)`. */
  toString(): string {
    return `Chunk(${this.toArray().map(String).join(", ")})`;
  }

  /** These values and then those of `other`, in O(1). */
  concat<B = A>(other: Chunk<B>): Chunk<A | B> {
    if (other.isEmpty) return this;
    return this.isEmpty ? other : new Queue<A | B>(this, other);
  }

  /** The first `count` values, or all if there are fewer. */
  take(count: number): Chunk<A> {
    return this.slice(0, count);
  }

  /** The last `count` values, or all if there are fewer. */
  takeRight(count: number): Chunk<A> {
    return this.slice(this.size - clamp(count, this.size));
  }

  /** All but the first `count` values. */
  drop(count: number): Chunk<A> {
    return this.slice(count);
  }

  /** All but the last `count` values. */
  dropRight(count: number): Chunk<A> {
    return this.slice(0, this.size - clamp(count, this.size));
  }

  /** The first `count` values, and the rest. */
  splitAt(count: number): [Chunk<A>, Chunk<A>] {
    return [this.take(count), this.drop(count)];
  }

  /** Transforms each value. */
  map<B>(transform: (value: A, index: number) => B): Chunk<B> {
    const array = new Array<B>(this.size);
    this.forEach((value, index) => array[index] = transform(value, index));
    return new ArraySlice(array);
  }

  /** Joins the values made from each value into one array. */
  flatMap<B>(transform: (value: A, index: number) => Iterable<B>): Chunk<B> {
    const array: B[] = [];
    this.forEach((value, index) => {
      for (const result of transform(value, index)) array.push(result);
    });
    return new ArraySlice(array);
  }

  /** The values that a type guard accepts. */
  filter<B extends A>(
    predicate: (value: A, index: number) => value is B,
  ): Chunk<B>;
  /** The values that pass. Those of a typed array stay in one. */
  filter(predicate: (value: A, index: number) => unknown): Chunk<A>;
  filter(predicate: (value: A, index: number) => unknown): Chunk<A> {
    const array = Chunk.concat([this]).array as A[];
    return new ArraySlice(
      array.filter((value, index) => predicate(value, index)),
    );
  }

  /** Transforms each value, and drops the results that are `undefined`. */
  mapFilter<B>(
    transform: (value: A, index: number) => B | undefined,
  ): Chunk<B> {
    return this.map(transform).filter(isDefined);
  }

  /**
   * Transforms each value while carrying a state, and gives the last state
   * with the results.
   *
   * @example
   * ```ts
   * import { Chunk } from "@x/bits/chunk";
   * import assert from "node:assert/strict";
   *
   * const [last, deltas] = Chunk.of(3, 4, 9)
   *   .mapAccumulate(0, (previous, value) => [value, value - previous]);
   * assert.equal(last, 9);
   * assert.deepEqual(deltas.toArray(), [3, 1, 5]);
   * ```
   */
  mapAccumulate<S, B>(
    initial: S,
    step: (state: S, value: A) => readonly [S, B],
  ): [S, Chunk<B>] {
    const results = this.map((value) => {
      const result = step(initial, value);
      initial = result[0];
      return result[1];
    });
    return [initial, results];
  }

  /** `initial`, and then the result of a fold after each value. */
  scanLeft<B>(initial: B, combine: (result: B, value: A) => B): Chunk<B> {
    return Chunk.of(initial).concat(this.scanLeftCarry(initial, combine)[0]);
  }

  /**
   * The result of a fold after each value, and the last result, to use as the
   * next chunk's `initial`.
   */
  scanLeftCarry<B>(
    initial: B,
    combine: (result: B, value: A) => B,
  ): [Chunk<B>, B] {
    return [this.map((value) => initial = combine(initial, value)), initial];
  }

  /** Pairs the values at each index, as far as the shorter chunk goes. */
  zip<B>(other: Chunk<B>): Chunk<[A, B]> {
    return this.zipWith(other, (a, b) => [a, b]);
  }

  /** Combines the values at each index, as far as the shorter chunk goes. */
  zipWith<B, C>(other: Chunk<B>, combine: (a: A, b: B) => C): Chunk<C> {
    const theirs = other[Symbol.iterator]();
    return this.take(other.size).map((a) => combine(a, theirs.next().value));
  }

  /** Pairs each value with its index. */
  zipWithIndex(): Chunk<[A, number]> {
    return this.map((value, index) => [value, index]);
  }

  /**
   * Transforms each value, waiting for one result before asking for the next.
   * Stops at the first rejection.
   */
  async traverse<B>(
    transform: (value: A, index: number) => B | PromiseLike<B>,
  ): Promise<Chunk<B>> {
    const array: B[] = [];
    for (const value of this) array.push(await transform(value, array.length));
    return new ArraySlice(array);
  }

  /** As {@linkcode Chunk.traverse}, dropping results that are `undefined`. */
  async traverseFilter<B>(
    transform: (
      value: A,
      index: number,
    ) => B | undefined | PromiseLike<B | undefined>,
  ): Promise<Chunk<B>> {
    return (await this.traverse(transform)).filter(isDefined);
  }

  /**
   * The values in an array that holds nothing else, so that a larger one can
   * be freed. Copies unless that is already so.
   */
  compact(): ArraySlice<A> {
    return this instanceof ArraySlice && isAllOf(this.array, this.size)
      ? this
      : Chunk.concat([this]);
  }

  /** The same values with O(1) lookup. Copies only a queue. */
  toIndexedChunk(): Chunk<A> {
    return this instanceof Queue ? this.compact() : this;
  }

  /** The values in one run of memory. Copies only a queue. */
  toArraySlice(): ArraySlice<A> {
    return this.compact();
  }

  /** The values in a new array. */
  toArray(): A[] {
    const array = new Array<A>(this.size);
    this.copyToArray(array);
    return array;
  }

  /** The values in a new array typed as not empty, if there are any. */
  toNonEmptyArray(): [A, ...A[]] | undefined {
    return this.isEmpty ? undefined : this.toArray() as [A, ...A[]];
  }

  /**
   * Writes the values into an array or typed array, starting at `offset` in
   * it. A typed array converts them as it does on assignment.
   *
   * @throws {RangeError} If they do not fit. Nothing is written then.
   */
  copyToArray(
    target: { readonly length: number; [index: number]: A },
    { offset = 0 }: { offset?: number } = {},
  ): void {
    check("an offset", offset, target.length - this.size);
    for (const part of this.parts()) {
      copyRun(part, target, offset);
      offset += part.size;
    }
  }

  /**
   * Hands the values to a function that builds a collection, such as
   * `(values) => new Set(values)` or `Object.fromEntries`.
   */
  to<B>(collector: (values: Iterable<A>) => B): B {
    return collector(this);
  }

  /** The values as a `Chain`, in O(1). */
  toChain(): Chain<A> {
    return Chain.from(this);
  }

  /**
   * The values in a new `Uint8Array`.
   *
   * @throws {RangeError} If one is not an integer from 0 to 255.
   */
  toUint8Array(this: Chunk<number>): Uint8Array<ArrayBuffer> {
    const { array } = Chunk.concat([this]);
    return isUint8Array(array)
      ? array as Uint8Array<ArrayBuffer>
      : Uint8Array.from(array, (value) => check("a byte", value, 255));
  }

  /** The bytes of {@linkcode Chunk.toUint8Array} as a `ByteVector`. */
  toByteVector(this: Chunk<number>): ByteVector {
    return ByteVector.view(this.toUint8Array());
  }

  /** The bytes of {@linkcode Chunk.toUint8Array} as a `BitVector`. */
  toBitVector(this: Chunk<number>): BitVector {
    return this.toByteVector().toBitVector();
  }
}

/**
 * A chunk of one value.
 *
 * @typeParam A The type of the value.
 */
export class Singleton<A> extends Chunk<A> {
  /** Always 1. */
  readonly size: number = 1;
  /** The value. */
  readonly value: A;

  /** Wraps a value. */
  constructor(value: A) {
    super();
    this.value = value;
  }

  /** The value, for index 0. */
  get(index: number): A {
    return this.toArraySlice().get(index);
  }

  /** The value if the range holds index 0, and otherwise nothing. */
  slice(start: number, end?: number): Chunk<A> {
    return this.toArraySlice().slice(start, end);
  }

  /** The value in an array of its own. */
  override toArraySlice(): ArraySlice<A> {
    return new ArraySlice([this.value]);
  }
}

/**
 * A chunk that is a run of an array or typed array.
 *
 * @typeParam A The type of the values.
 */
export class ArraySlice<A> extends Chunk<A> {
  /** The shared array, which must not be changed. */
  readonly array: ArrayLike<A>;
  /** The index in the array of the first value. */
  readonly offset: number;
  /** The length of the run. */
  readonly size: number;

  /**
   * Shares `size` values of an array from `offset`, by default all of it.
   *
   * @throws {RangeError} If the run is not within the array.
   */
  constructor(
    array: ArrayLike<A>,
    offset: number = 0,
    size: number = array.length - offset,
  ) {
    super();
    this.array = array;
    this.offset = check("an offset", offset, array.length);
    this.size = check("a size", size, array.length - offset);
  }

  /** The value at an index, in O(1). */
  get(index: number): A {
    return this.array[this.offset + check("an index", index, this.size - 1)];
  }

  /** A shorter run of the same array, in O(1). */
  slice(start: number, end: number = this.size): Chunk<A> {
    start = clamp(start, this.size);
    const size = clamp(end, this.size) - start;
    return size > 0
      ? new ArraySlice(this.array, this.offset + start, size)
      : Chunk.empty;
  }

  /** Iterates from first to last. */
  override [Symbol.iterator](): IterableIterator<A> {
    // An array's own iterator is about twice as fast as a generator.
    return this.size === this.array.length
      ? Array.prototype.values.call(this.array)
      : super[Symbol.iterator]();
  }

  /** This chunk. */
  override toArraySlice(): ArraySlice<A> {
    return this;
  }
}

/**
 * A chunk made of others, as `concat` gives.
 *
 * Lookup and cutting are O(log parts). The first one after a run of `concat`
 * calls also pays that much for each of them, once, to balance the parts.
 * Iterating and copying never need to.
 *
 * @typeParam A The type of the values.
 */
export class Queue<A> extends Chunk<A> {
  /** The number of values in all the parts. */
  readonly size: number;
  readonly #rope: Branch<Chunk<A>>;
  private readonly notCloneable: symbol = NOT_CLONEABLE;

  /** Joins two chunks, in O(1). */
  constructor(first: Chunk<A>, second: Chunk<A>) {
    super();
    this.#rope = branch(
      #rope in first ? first.#rope : first,
      #rope in second ? second.#rope : second,
    );
    this.size = check("a size", this.#rope.size, Number.MAX_SAFE_INTEGER);
  }

  /** The value at an index, in O(log parts). */
  get(index: number): A {
    check("an index", index, this.size - 1);
    return valueAt<A>(balance(this.#rope), index);
  }

  /** The parts in a range, sharing all but O(log parts) of the structure. */
  slice(start: number, end: number = this.size): Chunk<A> {
    start = clamp(start, this.size);
    end = clamp(end, this.size);
    if (start >= end) return Chunk.empty;
    const rope = slice(balance(this.#rope), start, end);
    // The constructor takes a branch as it takes a part.
    return isBranch(rope)
      ? new Queue(rope.left as Chunk<A>, rope.right as Chunk<A>)
      : rope;
  }

  /** The runs of memory that hold the values, in order or from the last. */
  override *parts(options?: { reverse?: boolean }): Iterable<ArraySlice<A>> {
    const stack: Rope<Chunk<A>>[] = [this.#rope];
    while (stack.length) {
      const top = stack.pop()!;
      if (!isBranch(top)) yield top.toArraySlice();
      else if (options?.reverse) stack.push(top.left, top.right);
      else stack.push(top.right, top.left);
    }
  }
}

function isDefined<A>(value: A | undefined): value is A {
  return value !== undefined;
}
