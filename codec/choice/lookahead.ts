import { LOOKS_AHEAD } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node, SEES_END, wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { claimAhead } from "./_read_back.ts";

/**
 * Decodes without consuming. It writes nothing, since the next field owns the
 * bits, and refuses a value that those bits contradict.
 */
export function peek<A>(codec: Codec<A>): Codec<A> {
  const inner = nodeOf(codec);
  return codecOf(wrapping<A>(inner, "peek", {
    min: 0,
    max: 0,
    traits: LOOKS_AHEAD,
    read(r) {
      const { pos } = r;
      const value = r.read(inner);
      r.pos = pos;
      return value;
    },
    write: (w, value) => claimAhead(w, inner as Node, value),
    shape: {
      read(g) {
        const start = g.const("start", "pos");
        const value = g.read(inner as Node);
        g.assign("pos", start);
        return value;
      },
      isOrderFree: true,
    },
  }));
}

/** True if `target` is next, which is then consumed. Encoding true writes it. */
export function recover(target: Codec<void>): Codec<boolean> {
  const inner = nodeOf(target);
  const node: Node<boolean> = new Node<boolean>({
    name: "recover",
    args: [inner],
    max: inner.max,
    traits: SEES_END | LOOKS_AHEAD,
    read(r) {
      if (r.attempt(inner) !== FAIL) return true;
      return r.fault.isFatal ? FAIL : false;
    },
    write(w, value) {
      if (value === true) return w.write(inner, undefined);
      if (value === false) return claimAhead(w, node as Node, false);
      return w.refuse(value, "recover", "expected a boolean");
    },
  });
  return codecOf(node);
}

/** True if `target` is next. It consumes nothing and writes nothing. */
export function lookahead(target: Codec<void>): Codec<boolean> {
  return peek(recover(target));
}
