import { show } from "../../bits/_internal.ts";
import { readBack } from "./aside.ts";
import { FAIL } from "./fault.ts";
import { type Node, ROUNDS, wrapping } from "./node.ts";

/** `node` for a size, count or offset, which must be written as it is and never rounded. */
export function exactly<A>(node: Node<A>): Node<A> {
  if (!(node.traits & ROUNDS)) return node;
  return wrapping<A>(node, "exactly", {
    shape: { isOrderFree: true, read: (g) => g.read(node as Node) },
    write(w, value) {
      const start = w.pos;
      if (w.write(node, value)) return FAIL;
      if (typeof value !== "number") return;
      const stored = readBack(w, start, (r) => r.read(node));
      if (stored === FAIL || stored === value) return;
      return w.refuse(value, node, `it would be read as ${show(stored)}`);
    },
  });
}
