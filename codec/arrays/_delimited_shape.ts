// The fast path of `arrayDelimited`.

import type { Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { lengthOf } from "./_checks.ts";

/** The steps that the closures and the fast path share. */
export interface Splitting {
  readonly delimiterBits: number;
  /** Waits for the end, and says whether there are no elements. */
  isEmpty(r: Reader): boolean | Fail;
  /** The bits up to the next delimiter, or -1. */
  measure(r: Reader): number;
  /** Ends the element that began at `start`, when the writer had this many `claims`. */
  close(
    w: Writer,
    start: number,
    claims: number,
    index: number,
    length: number,
  ): Fail | void;
}

/** Reads all of the next `bits`, or with -1 all that is left. */
function readPiece(g: Generator, element: Node, bits: string): string {
  const outerEnd = g.const("outerEnd", "end");
  const outerEdge = g.let("outerEdge");
  g.if(`${bits} >= 0`, () => {
    g.assign("end", `pos + ${bits}`);
    g.assign(outerEdge, "cursor.enter(end)");
  });
  const value = g.read(element);
  g.if("pos !== end", () => g.step("cursor.finish()"));
  g.if(`${bits} >= 0`, () => {
    g.assign("end", outerEnd);
    g.statement(`cursor.leave(end, ${outerEdge})`);
  });
  return value;
}

export function delimitedShape(element: Node, splitting: Splitting): Shape {
  return {
    isOrderFree: true,
    read(g) {
      const steps = g.constant(splitting, "splitting");
      const values = g.const("values", "[]");
      const isDone = g.let(
        "isDone",
        g.stepFor(element, `${steps}.isEmpty(cursor)`),
      );
      g.while(`!${isDone}`, () => {
        const bits = g.step(`${steps}.measure(cursor)`);
        const key = `${values}.length`;
        const value = g.at(key, () => readPiece(g, element, bits));
        g.statement(`${values}.push(${value})`);
        g.assign(isDone, `${bits} < 0`);
        g.if(`!${isDone}`, () => {
          g.statement(`pos += ${splitting.delimiterBits}`);
        });
      });
      return values;
    },

    write(g, values) {
      const steps = g.constant(splitting, "splitting");
      const length = lengthOf(g, values);
      g.times(length, (index) =>
        g.at(index, () => {
          const start = g.here();
          const claims = g.pure("claims", "cursor.claims.length");
          g.write(element, g.pure("element", `${values}[${index}]`));
          const args = [start, claims, index, length].join(", ");
          g.step(`${steps}.close(cursor, ${args})`);
        }));
    },
  };
}
