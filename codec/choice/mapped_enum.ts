import { show, showContent } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { Fault } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Generator } from "../_specialise/generator.ts";
import type { Codec } from "../types.ts";
import { switchOnTag } from "./_dispatch_shape.ts";
import { likeness, SAME } from "./_read_back.ts";
import { finder, firstOf, unknownTag } from "./_tags.ts";
import type { TagRange } from "./range.ts";

interface Row {
  readonly tags: readonly [from: unknown];
  readonly to: unknown;
}

/** Up to this many rows, generated code has a `switch` in place of a lookup. */
const MAX_INLINE_ROWS = 64;

/** Emits `convert`, which looks `from` up in `rows`. */
function emitLookup(
  g: Generator,
  from: string,
  rows: readonly Row[],
  convert: (from: unknown) => unknown,
): string {
  if (rows.length > MAX_INLINE_ROWS) return g.call(convert, from);
  const to = g.let("mapped");
  switchOnTag(
    g,
    from,
    rows,
    (row) => g.assign(to, g.constant(row.to)),
    () => g.assign(to, g.call(convert, from)),
  );
  return to;
}

/**
 * Names for the values of `codec`. Another value is `unknown-discriminator`,
 * unless `keepUnknown` lets it through as it is. A name for a {@linkcode range}
 * is written as its first value.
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
  names: Readonly<Record<Name, NoInfer<T | TagRange<T>>>>,
  options?: { readonly keepUnknown?: Keep },
): Codec<NoInfer<Name | (Keep extends true ? T : never)>>;
/** Values of any type for those of `codec`, as pairs. The first pair that matches wins. */
export function mappedEnum<T, const A, Keep extends boolean = false>(
  codec: Codec<T>,
  pairs: Iterable<readonly [value: A, stored: NoInfer<T | TagRange<T>>]>,
  options?: { readonly keepUnknown?: Keep },
): Codec<NoInfer<A | (Keep extends true ? T : never)>>;
export function mappedEnum(
  codec: Codec<unknown>,
  table: object,
  { keepUnknown = false }: { readonly keepUnknown?: boolean } = {},
): Codec<unknown> {
  const inner = nodeOf(codec);
  const pairs = Symbol.iterator in table
    ? [...table as Iterable<[unknown, unknown]>]
    : Object.entries(table);
  const names = pairs.map(([to, from]): Row => ({ tags: [from], to }));
  const values = pairs.map(([from, to]): Row => ({
    tags: [from],
    to: firstOf(to),
  }));
  const byStored = finder(names);
  const byValue = finder(values);

  function decode(stored: unknown): unknown {
    const row = byStored(stored);
    if (row) return row.to;
    return keepUnknown && !byValue(stored) ? stored : unknownTag(stored);
  }

  function encode(value: unknown): unknown {
    const row = byValue(value);
    if (!row && !keepUnknown) {
      return invalid(() => {
        const known = pairs.map(([own]) => show(own)).join(", ");
        return `Cannot encode ${show(value)}: expected one of ${known}`;
      });
    }
    const stored = row ? row.to : value;
    const owner = byStored(stored);
    if (!owner || likeness(value, owner.to) === SAME) return stored;
    return invalid(() =>
      `Cannot encode ${showContent(value)}: it would decode as ${
        showContent(owner.to)
      }`
    );
  }

  const node = mapped(inner, decode, encode);
  const writable = values.filter((row) =>
    !(encode(row.tags[0]) instanceof Fault)
  );
  return codecOf(
    new Node({
      ...node,
      shape: {
        read: (g) => emitLookup(g, g.read(inner), names, decode),
        write: node.shape!.write && ((g, value) => {
          g.write(inner, emitLookup(g, value, writable, encode));
        }),
        isOrderFree: true,
      },
    }),
  );
}
