import { codecOf, nodeOf } from "../_engine/codec.ts";
import { same } from "../_engine/convert.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";
import { referTo } from "../products/_field_list.ts";
import { fieldOf } from "../products/_fields.ts";
import { RefCodec } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { AnyCodec, Codec, Infer } from "../types.ts";
import { type Case, dispatch } from "./_dispatch.ts";
import { switchOnTag } from "./_dispatch_shape.ts";
import {
  ANYTHING,
  bigints,
  type Domain,
  domainOf,
  integers,
  noteCases,
  only,
} from "./_domain.ts";
import { type Candidate, Selection } from "./_selection.ts";
import {
  checkDistinct,
  finder,
  indexer,
  Interval,
  tagList,
  unknownTag,
} from "./_tags.ts";
import { withTag, withTagOf } from "./_tag_fields.ts";
import type { Tags } from "./range.ts";

/** What follows a tag: a codec, or a function that makes one from a `Ref` to the tag. */
export type MatchBody<T> = AnyCodec | ((tag: Ref<T>) => AnyCodec);

/** A case of {@linkcode match}. `test` says which values it may encode. */
export type MatchCase<T> = readonly [
  tags: Tags<T>,
  body: MatchBody<T>,
  test?: (value: unknown) => boolean,
];

/**
 * The union of the values of the bodies `B`.
 * @internal
 */
export type MatchValue<B> = B extends (tag: never) => infer C ? Infer<C>
  : Infer<B>;

interface Definition {
  readonly tags: readonly unknown[] | undefined;
  readonly body: MatchBody<unknown>;
  readonly test?: Candidate["test"];
}

function tagDomain(tags: Definition["tags"]): Domain {
  if (tags?.length !== 1) return ANYTHING;
  const [tag] = tags;
  const { first, last } = tag instanceof Interval
    ? tag
    : { first: tag, last: tag };
  if (typeof first === "bigint") return bigints(first, last as bigint);
  if (!Number.isInteger(first)) return only(tag);
  return { ...integers(first as number, last as number), tagOf: same };
}

function caseOf(
  tagNode: Node,
  { tags, body, test }: Definition,
  isOwn: (tag: unknown) => boolean,
): Case & Candidate {
  const known = new Map<Node, Domain>();
  let groups: Case["groups"];
  let codec: AnyCodec;
  if (typeof body === "function") {
    const [row, [[, ref]]] = referTo({ fields: [fieldOf("tag", tagNode)] });
    groups = row.groups;
    known.set(nodeOf(ref), tagDomain(tags));
    codec = body(ref);
  } else codec = body;

  const node = nodeOf<unknown>(codec);
  const whole = withTag(tagNode, { tags }, isOwn, node, groups);
  const domain = domainOf(codec, known);
  const direct = domain.tagOf
    ? withTagOf(tagNode, domain.tagOf, node, groups)
    : whole;
  return { tags, node, groups, whole, direct, test, domain };
}

/** Writes by the case that an earlier field picks. */
function writePicked(
  w: Writer,
  { node, groups }: Case,
  tag: unknown,
  value: unknown,
): Fail | void {
  if (node.isUnit && value !== undefined) {
    return w.refuse(value, node, "the case has no value");
  }
  const { scope } = w;
  if (groups) w.scope = { groups, values: [tag], parent: scope };
  if (w.write(node, value)) return FAIL;
  w.scope = scope;
}

function matchNode(tag: Codec<unknown>, definitions: Definition[]): Node {
  if (definitions.length === 0) throw new RangeError("Cannot match no cases");
  checkDistinct(definitions);
  const tagNode = nodeOf(tag);
  const indexOf = indexer(definitions);
  const cases = definitions.map((definition, index) =>
    caseOf(tagNode, definition, (tag) => indexOf(tag) === index)
  );
  const find = finder(cases);
  const selection = new Selection(cases);
  const ref = tag instanceof RefCodec ? tag : undefined;

  function emitPicked(g: Generator, value: string, node: Node): void {
    const held = g.read(tagNode);
    switchOnTag(g, held, cases, (item) => {
      if (item.groups || item.node.isUnit) g.writeByClosure(node, value);
      else g.write(item.node, value);
    });
  }

  const node = dispatch<unknown>({
    name: "match",
    tag: tagNode,
    cases,
    hidden: () => cases.flatMap(({ whole, direct }) => [whole, direct]),
    isUnit: cases.every(({ node }) => node.isUnit),
    write(w, value) {
      if (!ref || ref.canSupply(w)) return selection.write(w, value);
      const held = ref.get(w);
      if (held === FAIL) return FAIL;
      const item = find(held);
      if (!item) return w.raise(unknownTag(held));
      return writePicked(w, item, held, value);
    },
    writeShape(g, value, node) {
      if (!ref) return selection.emit(g, value, node);
      const canSupply = g.constant(ref.canSupply, "canSupply");
      g.if(
        g.stepFor(node, `${canSupply}(cursor)`),
        () => selection.emit(g, value, node),
        () => emitPicked(g, value, node),
      );
    },
  });
  noteCases(node, cases.map(({ domain }) => domain));
  return node;
}

/**
 * A tag, and then the value of the case that has that tag. `tag` is a codec, or a
 * `Ref` to an earlier field. A case's body may be a function, which is called
 * once with a `Ref` to the tag.
 *
 * On encode, a field that is in the value picks the case. Otherwise the tag is
 * supplied by the first case that gives the value back unchanged.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const scalar = c.match(c.uint8, [
 *   [c.range(0x00, 0x7f), (tag) => tag],
 *   [c.range(0xa0, 0xbf), (tag) => c.string(tag.minus(0xa0))],
 *   [0xc0, c.provide(null)],
 *   [0xcd, c.uint16],
 * ]); // Codec<number | string | null>
 *
 * assert.equal(c.array(scalar).encodeBits([5, "a", 300]).toHex(), "05a161cd012c");
 * assert.equal(scalar.decode(hex`c0`), null);
 * ```
 */
export function match<T, const C extends readonly MatchCase<NoInfer<T>>[]>(
  tag: Codec<T>,
  cases: C,
): Codec<NoInfer<MatchValue<C[number][1]>>>;
/** The same, with a `fallback`: the body for every other tag. */
export function match<
  T,
  const C extends readonly MatchCase<NoInfer<T>>[],
  F extends MatchBody<NoInfer<T>>,
>(
  tag: Codec<T>,
  cases: C,
  options: { readonly fallback: F },
): Codec<NoInfer<MatchValue<C[number][1] | F>>>;
export function match(
  tag: Codec<unknown>,
  cases: readonly MatchCase<unknown>[],
  { fallback }: { readonly fallback?: MatchBody<unknown> } = {},
): Codec<unknown> {
  const definitions = cases.map(([tags, body, test]): Definition => ({
    tags: tagList(tags),
    body,
    test,
  }));
  if (fallback) definitions.push({ tags: undefined, body: fallback });
  return codecOf(matchNode(tag, definitions));
}
