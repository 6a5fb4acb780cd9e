/** `structuredClone` would drop the private fields in silence, but refuses a symbol. */
const NOT_CLONEABLE = /* @__PURE__ */ Symbol("a Chain: use toArray()");

/** The chains that `compress` made. Any other may wrap a caller's array. */
let compressed: WeakSet<Chain<unknown>> | undefined;

/**
 * An immutable sequence that wraps collections without copying them.
 *
 * `concat`, `append` and `prepend` are O(1). Iteration is O(n) and uses no
 * call stack, however the chain was built. There is no size and no lookup by
 * index: `Chunk` has those.
 *
 * @example
 * ```ts
 * import { Chain } from "@x/bits/chain";
 * import assert from "node:assert/strict";
 *
 * const middle = Chain.from([2, 3]);
 * const whole = middle.prepend(1).concat(new Set([4, 5]));
 *
 * assert.deepEqual(whole.toArray(), [1, 2, 3, 4, 5]);
 * assert.deepEqual(middle.toArray(), [2, 3]);
 * ```
 *
 * @typeParam A The type of the values.
 */
export class Chain<A> implements Iterable<A> {
  readonly #first: Iterable<A>;
  readonly #rest: Iterable<A> | undefined;
  private readonly notCloneable: symbol = NOT_CLONEABLE;

  private constructor(first: Iterable<A>, rest?: Iterable<A>) {
    this.#first = first;
    this.#rest = rest;
  }

  /** The chain with no values. */
  static readonly empty: Chain<never> = /* @__PURE__ */ new Chain([]);

  /** A chain of one value. */
  static single<A>(value: A): Chain<A> {
    return new Chain([value]);
  }

  /** A chain of the arguments. */
  static of<A>(...values: A[]): Chain<A> {
    return new Chain(values);
  }

  /**
   * Wraps a collection without copying it, so it must not change afterwards.
   *
   * @throws {TypeError} If it is not iterable, or is an iterator, such as a
   * running generator, which can be read only once.
   */
  static from<A>(values: Iterable<A>): Chain<A> {
    if (values instanceof Chain) return values;
    if (
      !values?.[Symbol.iterator] ||
      ("next" in Object(values) && Object.is(values[Symbol.iterator](), values))
    ) {
      throw new TypeError(
        `Cannot chain ${values}: it must be iterable more than once`,
      );
    }
    return new Chain(values);
  }

  /** Wraps several collections, in order, as {@linkcode Chain.from} does. */
  static all<A>(...collections: Iterable<A>[]): Chain<A> {
    return collections.reduce<Chain<A>>(
      (chain, values) => chain.concat(values),
      Chain.empty,
    );
  }

  /** These values and then those of a chain or other collection, in O(1). */
  concat<B = A>(values: Iterable<B>): Chain<A | B> {
    const rest = Chain.from(values);
    if (rest === Chain.empty) return this;
    return Object.is(this, Chain.empty) ? rest : new Chain<A | B>(this, rest);
  }

  /** These values and then `value`, in O(1). */
  append<B = A>(value: B): Chain<A | B> {
    return new Chain<A | B>(this, [value]);
  }

  /** `value` and then these values, in O(1). */
  prepend<B = A>(value: B): Chain<A | B> {
    return new Chain<A | B>([value], this);
  }

  /** Iterates in order, reading each collection only when it is reached. */
  *[Symbol.iterator](): IterableIterator<A> {
    const stack: Iterable<A>[] = [this];
    for (let top; (top = stack.pop()) !== undefined;) {
      for (; top instanceof Chain; top = top.#first) {
        if (top.#rest) stack.push(top.#rest);
      }
      for (const value of top) yield value;
    }
  }

  /** Calls `action` on each value in order. */
  forEach(action: (value: A) => void): void {
    for (const value of this) action(value);
  }

  /** Combines the values from first to last, starting from `initial`. */
  foldLeft<B>(initial: B, combine: (result: B, value: A) => B): B {
    for (const value of this) initial = combine(initial, value);
    return initial;
  }

  /** The first value that a type guard accepts, if any. */
  find<B extends A>(predicate: (value: A) => value is B): B | undefined;
  /** The first value that passes, if any. */
  find(predicate: (value: A) => unknown): A | undefined;
  find(predicate: (value: A) => unknown): A | undefined {
    for (const value of this) if (predicate(value)) return value;
  }

  /** Whether any value passes. Stops at the first that does. */
  some(predicate: (value: A) => unknown): boolean {
    for (const value of this) if (predicate(value)) return true;
    return false;
  }

  /** Whether all values pass. Stops at the first that does not. */
  every(predicate: (value: A) => unknown): boolean {
    return !this.some((value) => !predicate(value));
  }

  /** Transforms each value, now and once only. */
  map<B>(transform: (value: A) => B): Chain<B> {
    return new Chain(this.toArray().map((value) => transform(value)));
  }

  /** Joins the collections made from each value, without copying them. */
  flatMap<B>(transform: (value: A) => Iterable<B>): Chain<B> {
    return this.foldLeft<Chain<B>>(
      Chain.empty,
      (chain, value) => chain.concat(transform(value)),
    );
  }

  /** The values that a type guard accepts. */
  filter<B extends A>(predicate: (value: A) => value is B): Chain<B>;
  /** The values that pass. */
  filter(predicate: (value: A) => unknown): Chain<A>;
  filter(predicate: (value: A) => unknown): Chain<A> {
    return new Chain(this.toArray().filter((value) => predicate(value)));
  }

  /**
   * The same values in one new array, which is faster to iterate and lets go
   * of the wrapped collections. A chain that is already compressed gives itself.
   */
  compress(): Chain<A> {
    compressed ??= new WeakSet();
    if (compressed.has(this)) return this;
    const chain = new Chain(this.toArray());
    compressed.add(chain);
    return chain;
  }

  /** The values in a new array. */
  toArray(): A[] {
    return [...this];
  }

  /**
   * Whether `other` is a chain of equal values in the same order.
   *
   * Values are equal as in a `Set`, or else if the first has an `equals`
   * method that says so, as vectors, chunks and chains do.
   */
  equals(other: unknown): boolean {
    if (!(other instanceof Chain)) return false;
    const theirs = other[Symbol.iterator]();
    try {
      return this.every((mine) => {
        const { done, value } = theirs.next();
        return !done && isEqual(mine, value);
      }) && theirs.next().done!;
    } finally {
      theirs.return!();
    }
  }

  /** All the values, as in `Chain(1, 2, 3)`. */
  toString(): string {
    return `Chain(${this.toArray().map(String).join(", ")})`;
  }
}

function isEqual(a: unknown, b: unknown): boolean {
  const equals = (a as { equals?: unknown } | undefined)?.equals;
  return a === b || Object.is(a, b) ||
    (typeof equals === "function" && equals.call(a, b));
}
