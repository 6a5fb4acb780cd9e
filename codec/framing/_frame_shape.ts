// The fast path of a body whose size is known before it is read.

import type { Node } from "../_engine/node.ts";
import type { Shape } from "../_specialise/generator.ts";
import type { CloseFrame } from "./_frame.ts";

/** `close` is the closure's own step that ends the frame once the body is written. */
export function frameShape(
  size: Node,
  body: Node,
  unit: number,
  close: CloseFrame,
): Shape {
  return {
    read(g) {
      const count = g.read(size);
      g.checkCount(count);
      const bits = g.const("bits", `${count} * ${unit}`);
      g.failIf(`pos + ${bits} > end`, `cursor.short(${bits})`);
      if (body.span) {
        return g.step(`${g.constant(body.span, "span")}(cursor, ${bits})`);
      }
      const outerEnd = g.const("outerEnd", "end");
      g.assign("end", `pos + ${bits}`);
      const outerEdge = g.const("outerEdge", "cursor.enter(end)");
      const value = g.read(body);
      g.assign("pos", "end");
      g.assign("end", outerEnd);
      g.statement(`cursor.leave(end, ${outerEdge})`);
      return value;
    },

    write(g, value) {
      const start = g.const("start", "pos");
      const claims = g.const("claims", "cursor.claims.length");
      g.room(size.min);
      g.statement(`pos += ${size.min}`);
      g.write(body, value);
      const call = `${g.constant(close, "close")}(cursor, ${start}, ${claims})`;
      g.stepFor(size, call);
    },
  };
}
