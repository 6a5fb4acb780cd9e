import { standingAlone } from "../_engine/chosen.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node, UNKNOWN } from "../_engine/node.ts";
import type { Generator } from "../_specialise/generator.ts";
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
  const target: { node: Node<A> | undefined } = { node: undefined };
  const find = () => target.node = nodeOf(get());

  function enter(cursor: Cursor): Node<A> | Fail {
    if (cursor.descend()) return FAIL;
    if (target.node) return standingAlone(target.node);
    return cursor.call(find, undefined);
  }

  /** Calls the target from a site of its own, which V8 can then inline. */
  function emit(g: Generator, node: Node, value?: string): string {
    const found = g.const("target", `${g.constant(target, "lazy")}.node`);
    const args = value ? `cursor, ${value}` : "cursor";
    const result = g.let("nested");
    g.if(`${found} !== undefined && cursor.depth < cursor.maxDepth`, () => {
      g.statement("cursor.depth++");
      const method = value ? "fastWrite" : "fastRead";
      const alone = `${g.constant(standingAlone, "standingAlone")}(${found})`;
      g.assign(result, g.stepFor(node, `${alone}.${method}(${args})`));
      g.statement("cursor.depth--");
    }, () => {
      const closure = g.constant(value ? node.write : node.read, "closure");
      g.assign(result, g.stepFor(node, `${closure}(${args})`));
    });
    return result;
  }

  return codecOf(
    new Node<A>({
      name: "lazily(…)",
      traits: UNKNOWN,
      hidden: () => [(target.node ?? find()) as Node],
      shape: {
        read: emit,
        write: (g, value, node) => void emit(g, node, value),
      },
      read(r) {
        const node = enter(r);
        const value = node === FAIL ? FAIL : r.read(node);
        r.ascend();
        return value;
      },
      write(w, value) {
        const node = enter(w);
        if (node === FAIL) return FAIL;
        if (w.write(node, value)) return FAIL;
        w.ascend();
      },
    }),
  );
}
