import { show } from "../../bits/_internal.ts";
import { BaseCodec, nodeOf } from "../_engine/codec.ts";
import { mapped, same } from "../_engine/convert.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { provide } from "../values/provide.ts";
import { type Case, dispatch, finder } from "./_dispatch.ts";
import type { Framing } from "./union.ts";

/** Lets a case decode more tags than the one that it writes. */
export interface CaseOptions<T> {
  /** Whether the case takes a tag. By default it takes its own alone. */
  readonly matches?: (tag: T) => boolean;
}

/**
 * A tag of type `T`, and then the case that it selects. In both directions the
 * first case that matches wins. Each method returns a new codec.
 */
export interface DiscriminatorCodec<A, T> extends Codec<A> {
  /** The codec of the tag. */
  readonly tagCodec: Codec<T>;
  /** Adds a case by two mappings. `encode` returns `undefined` for another case's value. */
  case<B>(
    tag: T,
    codec: Codec<B>,
    decode: (value: B) => A,
    encode: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case for a subtype. `narrow` returns `undefined` for another case's value. */
  subcase<B extends A>(
    tag: T,
    codec: Codec<B>,
    narrow: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case for the subtype that a type guard picks out. */
  typecase<B extends A>(
    tag: T,
    codec: Codec<B>,
    guard: (value: A) => value is B,
    options?: CaseOptions<T>,
  ): DiscriminatorCodec<A, T>;
  /** Adds a case that is one value, with nothing after the tag. */
  singleton(
    tag: T,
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

interface Entry<A> extends Omit<Case, "node"> {
  readonly codec: Codec<unknown>;
  readonly decode?: (value: never) => A;
  /** The tag and value to write, if this is the value's case. */
  readonly select: (value: A) => readonly [unknown, unknown] | undefined;
}

function nodeFor<A>(
  tag: Node,
  entries: readonly Entry<A>[],
  wrap: Framing,
): Node<A> {
  const cases = entries.map((entry) => {
    const body = nodeOf(wrap(entry.codec));
    const { decode } = entry;
    return {
      ...entry,
      body,
      node: decode ? mapped(body, decode as never, same) : body,
    };
  });
  const find = finder(cases);
  return dispatch<A>("discriminated", tag, cases, (w, value) => {
    for (const item of cases) {
      const parts = w.call(item.select, value);
      if (parts === FAIL) return FAIL;
      if (!parts) continue;
      const owner = item.tags ? item : w.call(find, parts[0]);
      if (owner === FAIL) return FAIL;
      if (owner !== item) {
        return w.invalid(
          `Cannot encode the tag ${show(parts[0])} as unknown: a case has it`,
        );
      }
      return w.write(tag, parts[0]) ?? w.write(item.body, parts[1]);
    }
    return w.invalid(`Cannot find a case for ${show(value)}`);
  });
}

/** `DiscriminatorCodec` documents this. */
class Discriminator<A, T> extends BaseCodec<A>
  implements DiscriminatorCodec<A, T> {
  readonly tagCodec: Codec<T>;
  #entries: readonly Entry<A>[];
  #wrap: Framing;

  constructor(tag: Codec<T>, entries: readonly Entry<A>[], wrap: Framing) {
    super(nodeFor(nodeOf(tag), entries, wrap));
    this.tagCodec = tag;
    this.#entries = entries;
    this.#wrap = wrap;
  }

  /** The fallback stays last, and a new one replaces it. */
  #add(entry: Entry<A>): Discriminator<A, T> {
    const cases = this.#entries.filter(({ tags }) => tags);
    const last = entry.tags ? this.#entries.slice(cases.length) : [];
    return new Discriminator(
      this.tagCodec,
      [...cases, entry, ...last],
      this.#wrap,
    );
  }

  #case<B>(
    tag: T,
    codec: Codec<B>,
    select: Entry<A>["select"],
    options: CaseOptions<T> | undefined,
    decode?: (value: B) => A,
  ): Discriminator<A, T> {
    const matches = options?.matches;
    return this.#add({
      tags: [tag],
      matches,
      codec: codec as never,
      select,
      decode,
    });
  }

  case<B>(
    tag: T,
    codec: Codec<B>,
    decode: ((value: B) => A) | undefined,
    encode: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    return this.#case(
      tag,
      codec,
      (value) => {
        const inner = encode(value);
        return inner === undefined ? undefined : [tag, inner];
      },
      options,
      decode,
    );
  }

  subcase<B extends A>(
    tag: T,
    codec: Codec<B>,
    narrow: (value: A) => B | undefined,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    return this.case(tag, codec, undefined, narrow, options);
  }

  typecase<B extends A>(
    tag: T,
    codec: Codec<B>,
    guard: (value: A) => boolean,
    options?: CaseOptions<T>,
  ): Discriminator<A, T> {
    return this.#case(
      tag,
      codec,
      (value) => guard(value) ? [tag, value] : undefined,
      options,
    );
  }

  singleton(tag: T, value: A, options?: CaseOptions<T>): Discriminator<A, T> {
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
    return this.#add({ codec: codec as never, attach, select });
  }

  framing(wrap: Framing): Discriminator<A, T> {
    return new Discriminator(this.tagCodec, this.#entries, wrap);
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
  return new Discriminator<A, T>(tag, [], same);
}
