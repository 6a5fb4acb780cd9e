// The checks that every kind of array makes, on both paths.

import { claim } from "../_engine/claims.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, type Node, PLACED, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";

export function notArray(w: Writer, value: unknown): Fail {
  return w.refuse(value, "an array", "it is not one");
}

/** Emits the refusal of what is not an array, and names the length. */
export function lengthOf(g: Generator, values: string): string {
  const refusal = `${g.constant(notArray, "notArray")}(cursor, ${values})`;
  g.failIf(`!Array.isArray(${values})`, refusal);
  return g.const("length", `${values}.length`);
}

export function noProgress(cursor: Cursor): Fail {
  return cursor.invalid("Cannot repeat an element that takes no bits");
}

/** Emits `noProgress` for an element that began at `start`, if it can be empty. */
export function checkProgress(
  g: Generator,
  element: Node,
  start: string,
): void {
  if (element.min > 0) return;
  const cause = `${g.constant(noProgress, "noProgress")}(cursor)`;
  g.failIf(`pos === ${start}`, cause);
}

/** Emits the counting of an element that began at `start`, if it took no bits. */
export function checkEmpties(g: Generator, element: Node, start: string): void {
  if (element.min > 0) return;
  g.if(`pos === ${start}`, () => g.step("cursor.countEmpty(1)"));
}

/** Whether `node`, read back, takes other than its `bits`. FAIL if it cannot say yet. */
export function isMisread(r: Reader, node: Node, bits: number): boolean | Fail {
  const end = r.pos + bits;
  if (r.attempt(node) !== FAIL) return r.pos !== end;
  if (r.fault.kind === "starved") return FAIL;
  return !r.fault.isFatal && r.fault.kind !== "unsupported";
}

/** `element` for writing: one that reads to the end must not swallow the next. */
export function keptApart<A>(element: Node<A>): Node<A> {
  // Offsets cannot be followed in unfinished output. That also spares `lazily`,
  // which has every trait, from reading each level of a tree again.
  if ((element.traits & (GREEDY | PLACED)) !== GREEDY) return element;
  return wrapping<A>(element, "keptApart", {
    write(w, value) {
      const start = w.pos;
      if (w.write(element, value)) return FAIL;
      const bits = w.pos - start;
      return claim(w, start, (r, _wholes, ending) => {
        // That the padding of the last byte may be read too is a stated loss.
        if (ending === "bytes" && r.left - bits < 8) return;
        const isWrong = isMisread(r, element as Node, bits);
        if (isWrong === FAIL) return FAIL;
        if (!isWrong) return;
        return "Cannot encode the element: it would run into what follows it";
      });
    },
  });
}
