// The fast path of `checksummed`: the body and the stored checksum are inlined.

import type { Fail } from "../_engine/fault.ts";
import { GREEDY, type Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Shape } from "../_specialise/generator.ts";

/** What the closures and the fast path share. */
export interface Layout<T, V> {
  readonly body: Node;
  readonly sum: Node<T>;
  readonly position: "after" | "before" | number;
  /** The result for a body of `value` between two positions, stored with `actual`. */
  verify(
    r: Reader,
    start: number,
    end: number,
    value: unknown,
    actual: T,
  ): V | Fail;
  /** Adds the checksum of a body that began at `start`, when there were these `claims`. */
  close(w: Writer, start: number, claims: number): Fail | void;
}

export function checksumShape<T, V>(layout: Layout<T, V>): Shape | undefined {
  const { body, sum, position, verify, close } = layout;
  // Such a body has to be kept from the checksum.
  if (position === "after" && body.traits & GREEDY) return undefined;
  return {
    isOrderFree: true,
    read(g) {
      const readSum = () => g.at(g.constant("checksum"), () => g.read(sum));
      let actual = position === "before" ? readSum() : undefined;
      const start = g.here();
      const value = g.read(body);
      const end = g.here();
      if (typeof position === "number") {
        g.assign("pos", `${start} + ${position}`);
        actual = readSum();
        g.assign("pos", end);
      }
      if (position === "after") actual = readSum();
      const args = ["cursor", start, end, value, actual].join(", ");
      return g.step(`${g.constant(verify, "verify")}(${args})`);
    },
    write(g, value) {
      if (position === "before") {
        g.room(sum.min);
        g.statement(`pos += ${sum.min}`);
      }
      const start = g.const("start", "pos");
      const claims = g.const("claims", "cursor.claims.length");
      g.write(body, value);
      const call = `${g.constant(close, "close")}(cursor, ${start}, ${claims})`;
      g.stepFor(sum, call);
    },
  };
}
