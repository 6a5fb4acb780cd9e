import { BaseCodec, nodeOf } from "../_engine/codec.ts";
import { same } from "../_engine/convert.ts";
import { isEqual } from "../_engine/equal.ts";
import type { Node } from "../_engine/node.ts";
import { policy } from "../_specialise/policy.ts";
import type { Codec } from "../types.ts";
import { provide } from "../values/provide.ts";
import { discriminator, type Entry } from "./_discriminator.ts";
import type { TagRange } from "./range.ts";
import type { Framing } from "./union.ts";

/** Lets a case decode more tags than the one that it writes. */
export interface CaseOptions<T> {
  /** Whether the case takes a tag. By default it takes its own alone. */
  readonly matches?: (tag: T) => boolean;
}

/**
 * A tag of type `T`, and then the case that it selects. In both directions the
 * first case that matches wins. A case with a range writes its first tag. Each method returns a new codec.
 */
export interface DiscriminatorCodec<A, T> extends Codec<A> {
  /** The codec of the tag. */
  readonly tagCodec: Codec<T>;
  /** Adds a case by two mappings. `encode` returns `undefined` for another case's value. */
  case<B>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    decode: (value: B) => A,
    encode: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case for a subtype. `narrow` returns `undefined` for another case's value. */
  subcase<B extends A>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    narrow: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case for the subtype that a type guard picks out. */
  typecase<B extends A>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    guard: (value: A) => value is B,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case that is one value, with nothing after the tag. */
  singleton(
    tag: T | TagRange<T>,
    value: A,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Sets the case for every other tag. `encode` gives the tag back, with the value. */
  fallback<B>(
    codec: Codec<B>,
    decode: (tag: T, value: B) => A,
    encode: (value: A) => readonly [tag: T, value: B] | undefined,
  ): DiscriminatorCodec<A, T>;
  /** Wraps what follows the tag in every case, whether added before or after. */
  framing(wrap: Framing): DiscriminatorCodec<A, T>;
}

/** The type of a {@linkcode DiscriminatorCodec}'s tag. */
export type TagOf<C> = C extends { readonly tagCodec: Codec<infer T> } ? T
  : never;

/** The entries so far, last first, so that adding one copies nothing. */
interface Chain {
  readonly entry: Entry;
  readonly before: Chain | undefined;
}

/** A new fallback replaces the old, and comes after every case. */
function entriesOf(chain: Chain | undefined): Entry[] {
  const all: Entry[] = [];
  for (let link = chain; link; link = link.before) all.push(link.entry);
  const fallback = all.find(({ tags }) => !tags);
  const cases = all.filter(({ tags }) => tags).reverse();
  return fallback ? [...cases, fallback] : cases;
}

/**
 * `DiscriminatorCodec` documents this. Its node is made when it is first wanted,
 * since most of these are only steps towards a longer one.
 */
class Discriminator<A, T> extends BaseCodec<A>
  implements DiscriminatorCodec<A, T> {
  readonly tagCodec: Codec<T>;
  #chain: Chain | undefined;
  #wrap: Framing;
  #node: Node<A> | undefined;
  #isStep = false;

  constructor(tag: Codec<T>, chain: Chain | undefined, wrap: Framing) {
    // The tag only holds the place of the node.
    super(nodeOf(tag) as never);
    this.tagCodec = tag;
    this.#chain = chain;
    this.#wrap = wrap;
    // Where code can be generated only at start-up, the first use comes too late.
    const isWorker = globalThis.navigator?.userAgent === "Cloudflare-Workers";
    if (isWorker || policy.mode === "eager") {
      Promise.resolve().then(() => this.#isStep || this.node).catch(() => {
        // The first use throws it again.
      });
    }
  }

  override get node(): Node<A> {
    return this.#node ??= discriminator(
      nodeOf(this.tagCodec) as Node,
      entriesOf(this.#chain),
      (codec) => nodeOf(this.#wrap(codec as Codec<unknown>)),
    ) as Node<A>;
  }

  #add(entry: Entry): Discriminator<A, T> {
    nodeOf<unknown>(entry.codec);
    this.#isStep = true;
    const chain = { entry, before: this.#chain };
    return new Discriminator(this.tagCodec, chain, this.#wrap);
  }

  case<B>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    decode: ((value: B) => A) | undefined,
    select: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    const matches = options?.matches;
    return this.#add({ tags: [tag], matches, codec, select, decode });
  }

  subcase<B extends A>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    narrow: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    return this.case(tag, codec, undefined, narrow, options);
  }

  typecase<B extends A>(
    tag: T | TagRange<T>,
    codec: Codec<B>,
    guard: (value: A) => boolean,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    const matches = options?.matches;
    const entry = { tags: [tag], matches, codec, select: guard };
    return this.#add({ ...entry, isGuard: true });
  }

  singleton(
    tag: T | TagRange<T>,
    value: A,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    return this.typecase(
      tag,
      provide(value),
      (given) => isEqual(value, given),
      options,
    );
  }

  fallback<B>(
    codec: Codec<B>,
    decode: (tag: T, value: B) => A,
    select: (value: A) => readonly [T, B] | undefined,
  ): Discriminator<A, T> {
    const attach = ([tag, value]: [T, B]) => decode(tag, value);
    return this.#add({ codec, attach, select });
  }

  framing(wrap: Framing): Discriminator<A, T> {
    this.#isStep = true;
    return new Discriminator(this.tagCodec, this.#chain, wrap);
  }
}

/**
 * Starts a tagged codec of any type `A`, with no cases yet. For plain objects,
 * {@linkcode union} is shorter and infers the type.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const scalar = c.discriminated<null | number | string>(c.uint8)
 *   .singleton(0, null)
 *   .typecase(1, c.int16, (value) => typeof value === "number")
 *   .typecase(2, c.cstring, (value) => typeof value === "string");
 * assert.equal(scalar.encodeBits("a").toHex(), "026100");
 * assert.equal(scalar.decode(Uint8Array.of(0)), null);
 * ```
 */
export function discriminated<A, T = number>(
  tag: Codec<T>,
): DiscriminatorCodec<A, T> {
  return new Discriminator<A, T>(tag, undefined, same);
}
