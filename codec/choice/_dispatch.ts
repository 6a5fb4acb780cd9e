// A tag, and then the case that it selects.

import { judgedWhole } from "../_engine/claims.ts";
import { FAIL, type Fail, UNFETCHED } from "../_engine/fault.ts";
import { Node, type NodeInit } from "../_engine/node.ts";
import type { Scope } from "../_engine/scope.ts";
import type { Shape } from "../_specialise/generator.ts";
import { specialisable } from "../_specialise/policy.ts";
import { dispatchRead } from "./_dispatch_shape.ts";
import { finder, type Tagged, unknownTag } from "./_tags.ts";

export interface Case extends Tagged {
  readonly node: Node;
  /** Makes the whole value, if that holds the tag. */
  readonly attach?: (parts: [tag: never, value: never]) => unknown;
  /** Set if `node` has a reference to the tag. */
  readonly groups?: Scope["groups"];
}

export interface Dispatch<A> {
  readonly name: string;
  readonly tag: Node;
  /** The tag's step in the path, if it has one. */
  readonly key?: string;
  readonly cases: readonly Case[];
  readonly isUnit?: boolean;
  readonly hidden?: NodeInit<A>["hidden"];
  readonly write: NodeInit<A>["write"];
  readonly writeShape: Shape["write"];
}

export function dispatch<A>(init: Dispatch<A>): Node<A> {
  const { name, tag: tagNode, key, cases, isUnit, write, writeShape } = init;
  const find = finder(cases);
  const nodes = cases.map((item) => item.node);
  const least = nodes.reduce((bits, { min }) => Math.min(bits, min), Infinity);
  const most = nodes.reduce((bits, { max }) => Math.max(bits, max), 0);
  return specialisable(judgedWhole(
    new Node<A>({
      name,
      args: [tagNode, ...nodes],
      min: tagNode.min + (nodes.length > 0 ? least : 0),
      max: tagNode.max + most,
      isUnit,
      shape: {
        read: dispatchRead(tagNode, key, cases),
        write: writeShape,
        isOrderFree: true,
      },
      hidden: init.hidden,
      write,
      read(r) {
        const tag = r.read(tagNode, key);
        if (tag === FAIL) return FAIL;
        const item = r.call(find, tag);
        if (item === FAIL) return FAIL;
        if (!item) return r.raise(unknownTag(tag));
        const { node, groups, attach } = item;
        const { scope } = r;
        if (groups) r.scope = { groups, values: [tag], parent: scope };
        const value = r.read(node);
        if (value === FAIL) return FAIL;
        r.scope = scope;
        if (value === UNFETCHED || !attach) return value as A;
        return r.call(attach, [tag, value] as never) as A | Fail;
      },
    }),
  ));
}
