// A tag, and then the case that it selects.

import { show } from "../../bits/_internal.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL, type Fail, Fault, UNFETCHED } from "../_engine/fault.ts";
import { Node, type NodeInit } from "../_engine/node.ts";
import type { Shape } from "../_specialise/generator.ts";
import { specialisable } from "../_specialise/policy.ts";
import { dispatchRead } from "./_dispatch_shape.ts";

/** With neither `tags` nor `matches`, it is the fallback. */
export interface Case {
  readonly tags?: readonly unknown[];
  readonly matches?: (tag: never) => boolean;
  readonly node: Node;
  /** Makes the whole value, if that holds the tag. */
  readonly attach?: (parts: [tag: never, value: never]) => unknown;
}

export function unknownTag(tag: unknown): Fault {
  const text = typeof tag === "object" ? String(tag) : show(tag);
  return new Fault(
    "unknown-discriminator",
    `Cannot find a case for the tag ${text}`,
    { tag },
  );
}

type Tagged = Pick<Case, "tags" | "matches">;

function isPlain({ tags, matches }: Tagged): boolean {
  return !matches &&
    (tags ?? []).every((tag) => Object(tag) !== tag && !Number.isNaN(tag));
}

/** A function from a tag to the first case that has it, or else the fallback. */
export function finder<C extends Tagged>(
  cases: readonly C[],
): (tag: unknown) => C | undefined {
  const fallback = cases.find(({ tags, matches }) => !tags && !matches);
  if (!cases.every(isPlain)) {
    return (tag) =>
      cases.find(({ tags, matches }) =>
        matches ? matches(tag as never) : tags?.some((own) => isEqual(own, tag))
      ) ?? fallback;
  }
  const byTag = new Map<unknown, C>();
  for (const item of cases) {
    for (const tag of item.tags ?? []) {
      if (!byTag.has(tag)) byTag.set(tag, item);
    }
  }
  return (tag) => byTag.get(tag) ?? fallback;
}

export function dispatch<A>(
  name: string,
  tagNode: Node,
  cases: readonly Case[],
  write: NodeInit<A>["write"],
  union?: { key: string; write: Shape["write"] },
): Node<A> {
  const find = finder(cases);
  const nodes = cases.map((item) => item.node);
  const node = new Node<A>({
    name,
    args: [tagNode, ...nodes],
    min: tagNode.min +
      (nodes.length && Math.min(...nodes.map(({ min }) => min))),
    max: tagNode.max + Math.max(0, ...nodes.map(({ max }) => max)),
    shape: cases.every(isPlain)
      ? {
        read: dispatchRead(tagNode, union?.key, cases, unknownTag),
        write: union?.write,
      }
      : undefined,
    write,
    read(r) {
      const tag = r.read(tagNode, union?.key);
      const item = tag === FAIL ? FAIL : r.call(find, tag);
      if (item === FAIL) return FAIL;
      if (!item) return r.raise(unknownTag(tag));
      const value = r.read(item.node);
      return (value === FAIL || value === UNFETCHED || !item.attach
        ? value
        : r.call(item.attach, [tag, value] as never)) as A | Fail;
    },
  });
  return node.shape ? specialisable(node) : node;
}
