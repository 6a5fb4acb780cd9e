// How a case of `match` writes its tag.

import { showContent } from "../../bits/_internal.ts";
import { LOOKS_AHEAD } from "../_engine/claims.ts";
import { FAIL } from "../_engine/fault.ts";
import { type Node, wrapping } from "../_engine/node.ts";
import type { Scope } from "../_engine/scope.ts";
import { deferredField, isPlain } from "../products/_deferred_shape.ts";
import { type Field, fieldOf } from "../products/_fields.ts";
import { product } from "../products/_product.ts";
import { conditionOf } from "./_dispatch_shape.ts";
import { claimUnlessHarmless, isStarved, readsAs } from "./_read_back.ts";
import { firstOf, type Tagged } from "./_tags.ts";

function fixedTag(tagNode: Node, tag: unknown): Field {
  const node = wrapping(tagNode, "tag", {
    isUnit: true,
    write: (w) => w.write(tagNode, tag),
    shape: {
      read: (g) => g.read(tagNode),
      write: (g) => g.write(tagNode, g.pure("tag", g.constant(tag, "tag"))),
      isOrderFree: true,
    },
  });
  return fieldOf(undefined, node);
}

/** A derived field, for which the body may supply any tag that `isOwn`. */
function suppliedTag(
  tagNode: Node,
  item: Tagged,
  isOwn: (tag: unknown) => boolean,
): Field {
  const node = wrapping(tagNode, "tag", {
    write(w, tag) {
      if (isOwn(tag)) return w.write(tagNode, tag);
      return w.invalid(() =>
        `Cannot encode the tag ${showContent(tag)}: the case does not take it`
      );
    },
    shape: {
      read: (g) => g.read(tagNode),
      write(g, tag, node) {
        const condition = conditionOf(g, tag, item) ??
          `${g.constant(isOwn, "isOwn")}(${tag})`;
        const refusal = `${g.constant(node.write, "refuse")}(cursor, ${tag})`;
        g.failIf(`!(${condition})`, refusal);
        g.write(tagNode, tag);
      },
      isOrderFree: true,
    },
  });
  const field = deferredField("tag", node, firstOf(item.tags?.[0]));
  return { ...field, isPlain: isPlain(tagNode) };
}

/** A supplied tag that is only peeked at is never written, so it has to be checked. */
function readingBack(node: Node): Node {
  return wrapping(node, "readingBack", {
    write(w, value) {
      const start = w.pos;
      if (w.write(node, value)) return FAIL;
      const bits = w.pos - start;
      return claimUnlessHarmless(w, start, (r) => {
        const isSame = readsAs(r, node, value, bits);
        if (isSame === true) return;
        if (isSame === FAIL && isStarved(r)) return FAIL;
        return "Cannot encode the value: what follows would give it another tag";
      });
    },
  });
}

/** The tag of `item`, and then `body`. With `groups`, the body refers to the tag. */
export function withTag(
  tagNode: Node,
  item: Tagged,
  isOwn: (tag: unknown) => boolean,
  body: Node,
  groups: Scope["groups"] | undefined,
): Node {
  const rest = fieldOf(undefined, body);
  if (!groups && item.tags?.length) {
    return product("only", [fixedTag(tagNode, firstOf(item.tags[0])), rest]);
  }
  const head = suppliedTag(tagNode, item, isOwn);
  const both = product("only", [head, rest], groups);
  return tagNode.traits & LOOKS_AHEAD ? readingBack(both) : both;
}

/** Like `withTag`, where the tag can be worked out before the body is written. */
export function withTagOf(
  tagNode: Node,
  derive: (value: never) => unknown,
  body: Node,
  groups: Scope["groups"] | undefined,
): Node {
  const head = { key: undefined, node: tagNode, isKept: false, derive };
  return product("only", [head, fieldOf(undefined, body)], groups);
}
