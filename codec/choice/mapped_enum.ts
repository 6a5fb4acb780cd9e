import { show } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import type { Codec } from "../types.ts";
import { finder, unknownTag } from "./_dispatch.ts";

/**
 * Names for the values of `codec`. Another value is `unknown-discriminator`,
 * unless `keepUnknown` lets it through as it is.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const protocol = c.mappedEnum(c.uint8, { tcp: 6, udp: 17 }, { keepUnknown: true });
 * assert.equal(protocol.decode(Uint8Array.of(17)), "udp");
 * assert.equal(protocol.decode(Uint8Array.of(1)), 1);
 * ```
 */
export function mappedEnum<
  T,
  Name extends string,
  Keep extends boolean = false,
>(
  codec: Codec<T>,
  names: Readonly<Record<Name, NoInfer<T>>>,
  options?: { readonly keepUnknown?: Keep },
): Codec<NoInfer<Name | (Keep extends true ? T : never)>>;
/** Values of any type for those of `codec`, as pairs. The first pair that matches wins. */
export function mappedEnum<T, const A, Keep extends boolean = false>(
  codec: Codec<T>,
  pairs: Iterable<readonly [value: A, stored: NoInfer<T>]>,
  options?: { readonly keepUnknown?: Keep },
): Codec<NoInfer<A | (Keep extends true ? T : never)>>;
export function mappedEnum(
  codec: Codec<unknown>,
  table: object,
  { keepUnknown = false }: { readonly keepUnknown?: boolean } = {},
): Codec<unknown> {
  const node = nodeOf(codec);
  const pairs = Symbol.iterator in table
    ? [...table as Iterable<[unknown, unknown]>]
    : Object.entries(table);
  const byStored = finder(pairs.map(([to, from]) => ({ tags: [from], to })));
  const byValue = finder(pairs.map(([from, to]) => ({ tags: [from], to })));
  return codecOf(mapped(node, (stored) => {
    const pair = byStored(stored);
    return pair
      ? pair.to
      : keepUnknown && !byValue(stored)
      ? stored
      : unknownTag(stored);
  }, (value) => {
    const pair = byValue(value);
    if (pair) return pair.to;
    if (keepUnknown) return value;
    const known = pairs.map(([own]) => show(own)).join(", ");
    return invalid(`Cannot encode ${show(value)}: expected one of ${known}`);
  }));
}
