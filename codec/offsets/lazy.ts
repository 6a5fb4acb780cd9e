import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail, UNFETCHED } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Region } from "../_engine/region.ts";
import { decodePrefix } from "../_engine/run.ts";
import type { Scope } from "../_engine/scope.ts";
import type { Size } from "../products/ref.ts";
import type { Codec, DecodeOptions } from "../types.ts";
import { checkPlace, follower, takeAll } from "./_follow.ts";
import { pointerKinds } from "./_marks.ts";
import { pointerNode } from "./_pointer.ts";
import type { PointerOptions } from "./pointer.ts";

/** The target of a {@linkcode lazyPointer}. It is read at most once, when it is asked for. */
export interface Lazy<A> {
  /** Its byte offset in the whole input, for `BinaryReader.seek`. It is 0 for `Lazy.of`. */
  readonly position: number;
  /** The value. From a ranged source, use `load` first. An error's path starts at the target. */
  get(): A;
  /** The value, fetched if need be. */
  load(): Promise<A>;
}

/** Makes a {@linkcode Lazy} to encode. */
export const Lazy: {
  /** A target whose value is already known. */
  of<A>(value: A): Lazy<A>;
} = {
  of: (value) => ({
    position: 0,
    get: () => value,
    load: () => Promise.resolve(value),
  }),
};

/** What the reader had at the pointer. It is read again from there. */
class LazyTarget<A> implements Lazy<A> {
  readonly position: number;
  #follow: ReturnType<typeof follower<A>>;
  #region: Region;
  #place: number;
  #scope: Scope | undefined;
  #copies: boolean;
  #lsb: number;
  #limits: DecodeOptions;
  #value: A | Fail = FAIL;

  constructor(
    r: Reader,
    region: Region,
    place: number,
    follow: ReturnType<typeof follower<A>>,
  ) {
    this.position = region.start / 8 + place;
    this.#follow = follow;
    this.#region = region;
    this.#place = place;
    this.#scope = r.scope;
    this.#copies = r.copies;
    this.#lsb = r.lsb;
    const { maxDepth, maxEmpty: maxEmptyElements, maxRereadBytes } = r;
    this.#limits = { maxDepth, maxEmptyElements, maxRereadBytes };
  }

  #read(r: Reader, region: Region): A | Fail {
    r.region = region;
    r.scope = this.#scope;
    r.copies = this.#copies;
    r.lsb = this.#lsb;
    r.reread = 0;
    r.furthest = region.start;
    const value = this.#follow(r, region, this.#place);
    r.unwind();
    return value;
  }

  #readFromMemory(): A {
    const region = this.#region;
    const node = new Node<A>({
      name: "lazyPointer",
      // The view that the first reader had may since have been used for other input.
      read: (r) =>
        this.#read(r, {
          ...region,
          extent: { ...region.extent, view: r.view },
        }),
      write() {},
    });
    return decodePrefix(node, region.extent.bytes, this.#limits).value;
  }

  get(): A {
    if (this.#value !== FAIL) return this.#value;
    const region = this.#region;
    const value = region.pages
      ? region.pages.now((r) => this.#read(r, region))
      : this.#readFromMemory();
    if (value === UNFETCHED) {
      throw new TypeError(
        `Cannot get ${this}: it is not fetched, so await its load()`,
      );
    }
    this.#value = value;
    return value;
  }

  async load(): Promise<A> {
    const region = this.#region;
    if (this.#value === FAIL && region.pages) {
      const value = await region.pages.later((r) => this.#read(r, region));
      // Another call may have got there first, and its value may have been changed.
      if (this.#value === FAIL) this.#value = value;
    }
    return this.get();
  }

  toString(): string {
    return `Lazy(byte ${this.position})`;
  }
}

/**
 * A {@linkcode pointer} whose target is not read until it is asked for. Since its
 * size is not known, the region takes all of its input or frame.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const index = c.arrayOfN(c.uint8, c.lazyPointer(c.uint8, c.cstring));
 * const bytes = index.encode([c.Lazy.of("a"), c.Lazy.of("b")]);
 * const [, second] = index.decode(bytes);
 * assert.equal(second.position, 5);
 * assert.equal(second.get(), "b");
 * ```
 */
export function lazyPointer<A>(
  offset: Size,
  codec: Codec<A>,
  options?: PointerOptions & { readonly nullable?: false },
): Codec<Lazy<A>>;
/** The same, where offset 0 may stand for `undefined`. */
export function lazyPointer<A>(
  offset: Size,
  codec: Codec<A>,
  options: PointerOptions,
): Codec<Lazy<A> | undefined>;
export function lazyPointer<A>(
  offset: Size,
  codec: Codec<A>,
  options: PointerOptions = {},
): Codec<Lazy<A>> | Codec<Lazy<A> | undefined> {
  const target = nodeOf(codec);
  const follow = follower(target);
  const node = pointerNode<Lazy<A>>(offset, {
    name: "lazyPointer",
    target: target as Node,
    traits: GREEDY,
    read(r, region, place) {
      if (takeAll(r, region) === FAIL) return FAIL;
      if (checkPlace(r, region, place, target as Node)) return FAIL;
      return new LazyTarget(r, region, place, follow);
    },
    content(w, value) {
      if (typeof value?.get !== "function") {
        return w.refuse(value, "a lazy target", "expected Lazy.of(value)");
      }
      return w.call((lazy) => lazy.get(), value);
    },
  }, options);
  pointerKinds.set(node, "lazy");
  return codecOf(node);
}
