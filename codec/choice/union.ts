import { show, showContent } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped, same } from "../_engine/convert.ts";
import { FAIL } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { joined, RowCodec } from "../products/_field_list.ts";
import { type Field, fieldOf } from "../products/_fields.ts";
import type { Plain } from "../products/struct.ts";
import type { AnyCodec, Codec, Decoder, Infer } from "../types.ts";
import { provided } from "../values/provide.ts";
import { type Case, dispatch } from "./_dispatch.ts";
import { unionWrite } from "./_dispatch_shape.ts";
import { checkDistinct, finder, Interval, tagList } from "./_tags.ts";
import type { TagRange, Tags } from "./range.ts";

/**
 * What follows a tag: a codec of plain objects, or one with no value.
 * @internal
 */
export type UnionBody =
  & AnyCodec
  & Decoder<void | object & { readonly [Symbol.iterator]?: never }>;

/** For each name, its tag or tags and what follows. */
export type UnionCases<T> = {
  readonly [name: string]: readonly [Tags<T>, UnionBody];
};

/**
 * One member of a union for each of `Body`'s: its name under `K`, `Extra`, and its fields.
 * @internal
 */
export type UnionMember<K extends string, Name, Extra, Body> = Body extends
  unknown
  ? Plain<{ [P in K]: Name } & Extra & (Body extends object ? Body : unknown)>
  : never;

/** The value of a union with the cases `C`, and with the fallback `Name` unless that is `never`. */
export type UnionValue<
  K extends string,
  T,
  C extends UnionCases<T>,
  Name = never,
  Body = never,
> =
  | {
    [Own in keyof C]: UnionMember<
      K,
      Own extends number ? `${Own}` : Own,
      C[Own][0] extends readonly unknown[] | TagRange<T> ? { tag: T } : unknown,
      Infer<C[Own][1]>
    >;
  }[keyof C]
  | UnionMember<K, Name, { tag: T }, Infer<Body>> extends infer Member ? Member
  : never;

/** Wraps any codec, as `(codec) => variableSizeBytes(uint8, codec)` does. */
export type Framing = <B>(codec: Codec<B>) => Codec<B>;

/**
 * A tag and then one of several objects, as a TypeScript discriminated union
 * whose `key` holds the case's name. The tag codec may be a `Ref`.
 *
 * A case with a range or an array of tags keeps the one it read in a field named `tag`. So
 * does the `fallback`, which takes every other tag. `framing` wraps each case.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const command = c.union("type", c.uint8, {
 *   stop: [0, c.struct({})],
 *   move: [1, c.struct({ x: c.int8, y: c.int8 })],
 * }, { fallback: ["other", c.struct({ data: c.bytes() })] });
 *
 * assert.deepEqual(command.decode(hex`01 02 ff`), { type: "move", x: 2, y: -1 });
 * const unknown = command.decode(hex`09 aa`);
 * assert.equal(unknown.type === "other" && unknown.tag, 9);
 * ```
 */
export function union<
  const K extends string,
  T,
  const C extends UnionCases<NoInfer<T>>,
  const Name extends string = never,
  Body extends UnionBody = never,
>(
  key: K,
  tag: Codec<T>,
  cases: C,
  options: {
    readonly fallback?: readonly [Name, Body];
    readonly framing?: Framing;
  } = {},
): Codec<UnionValue<K, T, C, NoInfer<Name>, NoInfer<Body>>> {
  const { fallback, framing = (codec) => codec } = options;
  const tagNode = nodeOf(tag) as Node;
  const byName = new Map<string, Case>();

  // It only holds the place. `attach` fills it in.
  const tagPlace = provided(undefined);

  function add(
    name: string,
    body: UnionBody,
    keepsTag: boolean,
    tags?: unknown[],
  ): void {
    if (byName.has(name)) {
      throw new RangeError(`Cannot have two cases named ${name}`);
    }
    const node = nodeOf<unknown>(body);
    const fields: Field[] = [fieldOf(key, provided(name))];
    if (keepsTag) fields.push({ key: "tag", node: tagPlace, isKept: true });
    const rest = node.isUnit
      ? { fields: [fieldOf(undefined, node)] }
      : node.name === "struct" && body instanceof RowCodec &&
        RowCodec.rowOf(body, "struct");
    const whole = rest
      ? new RowCodec("struct", joined({ fields }, rest))
      : codecOf(
        spreading(node, { [key]: name, ...keepsTag && { tag: undefined } }),
      );
    byName.set(name, {
      tags,
      node: nodeOf(framing(whole)),
      attach: keepsTag ? withTag : undefined,
    });
  }

  for (const [name, [tags, body]] of Object.entries(cases)) {
    const keepsTag = Array.isArray(tags) || tags instanceof Interval;
    add(name, body, keepsTag, tagList(tags));
  }
  if (fallback) add(fallback[0], fallback[1], true);
  const all = [...byName.values()];
  checkDistinct(all);
  const find = finder(all);

  return codecOf(dispatch<Record<string, unknown>>({
    name: "union",
    tag: tagNode,
    key,
    cases: all,
    writeShape: unionWrite(key, tagNode, byName),
    write(w, value) {
      const name = value?.[key];
      const item = byName.get(name as string);
      if (!item) {
        w.invalid(() => {
          const names = [...byName.keys()].join(", ");
          return `Cannot encode ${
            show(name)
          } as a case: expected one of ${names}`;
        });
        return w.blame(key, w.pos);
      }
      const tag = item.attach ? value.tag : item.tags![0];
      if (item.attach && find(tag) !== item) {
        w.invalid(() =>
          `Cannot encode the tag ${
            showContent(tag)
          }: the case ${name} does not take it`
        );
        return w.blame("tag", w.pos);
      }
      if (w.write(tagNode, tag)) return FAIL;
      return w.write(item.node, value);
    },
  })) as never;
}

function withTag([tag, value]: [unknown, { tag: unknown }]): unknown {
  value.tag = tag;
  return value;
}

/** `body`'s fields after those of `head`, for a case that is not a bare struct. */
function spreading(body: Node, head: object): Node {
  const own = Object.keys(head);
  return mapped(body, (value) => {
    const isPlain = value && Object.getPrototypeOf(value) === Object.prototype;
    return isPlain && !own.some((key) => Object.hasOwn(value, key))
      ? { ...head, ...value }
      : invalid(
        `Cannot use ${show(value)} as a case: expected a plain object without ${
          own.join(" or ")
        }`,
      );
  }, same);
}
