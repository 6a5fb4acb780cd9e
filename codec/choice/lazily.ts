import { codecOf, nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node, UNKNOWN } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

/**
 * A codec that is looked up when it is first used, so that a format can contain
 * itself. Each level counts toward `maxDepth`.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * interface Tree { id: number; children: Tree[] }
 * const tree: c.Codec<Tree> = c.struct({
 *   id: c.uint8,
 *   children: c.arrayOfN(c.uint8, c.lazily(() => tree)),
 * });
 * assert.equal(tree.decode(hex`01 01 02 00`).children[0].id, 2);
 * ```
 */
export function lazily<A>(get: () => Codec<A>): Codec<A> {
  let known: Node<A> | undefined;
  const find = () => known = nodeOf(get());
  const enter = (cursor: Cursor): Node<A> | Fail =>
    cursor.descend() ?? known ?? cursor.call(find, undefined);

  return codecOf(
    new Node<A>({
      name: "lazily(…)",
      traits: UNKNOWN,
      read(r) {
        const node = enter(r);
        const value = node === FAIL ? FAIL : r.read(node);
        r.ascend();
        return value;
      },
      write(w, value) {
        const node = enter(w);
        if (node === FAIL || w.write(node, value)) return FAIL;
        w.ascend();
      },
    }),
  );
}
