import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, Node, wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

/** Decodes without consuming. It writes nothing, since the next field owns the bits. */
export function peek<A>(codec: Codec<A>): Codec<A> {
  const inner = nodeOf(codec);
  return codecOf(wrapping<A>(inner, "peek", {
    min: 0,
    max: 0,
    read(r) {
      const { pos } = r;
      const value = r.read(inner);
      r.pos = pos;
      return value;
    },
    write() {},
  }));
}

/** True if `target` is next, which is then consumed. Encoding true writes it. */
export function recover(target: Codec<void>): Codec<boolean> {
  const inner = nodeOf(target);
  return codecOf(
    new Node<boolean>({
      name: "recover",
      args: [inner],
      max: inner.max,
      traits: GREEDY,
      read: (r) => r.attempt(inner) !== FAIL || r.fault.isFatal && FAIL,
      write: (w, value) =>
        typeof value !== "boolean"
          ? w.refuse(value, "recover", "expected a boolean")
          : value
          ? w.write(inner, undefined)
          : undefined,
    }),
  );
}

/** True if `target` is next. It consumes nothing and writes nothing. */
export function lookahead(target: Codec<void>): Codec<boolean> {
  return peek(recover(target));
}
