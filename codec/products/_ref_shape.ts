// The fast paths of references, and the failures that they share with the closures.

import { show } from "../../bits/_internal.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { isEqual } from "../_engine/equal.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { variableOf } from "../_engine/scope.ts";
import { Window } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";

export function disagree(
  w: Writer,
  name: unknown,
  held: unknown,
  value: unknown,
): Fail {
  return w.invalid(() =>
    `Cannot encode ${show(value)} for ${name}: it is ${show(held)}`
  );
}

/** `agree`, in generated code. */
export function emitAgree(
  g: Generator,
  node: Node,
  held: string,
  value: string,
): void {
  const isSame = `${g.constant(isEqual, "isEqual")}(${held}, ${value})`;
  const args = `cursor, ${g.constant(node, "node")}, ${held}, ${value}`;
  g.failIf(
    `${held} !== ${value} && !${isSame}`,
    `${g.constant(disagree, "disagree")}(${args})`,
  );
}

export function unsupplied(cursor: Cursor, node: Node): Fail {
  // What reads the output back has to wait, and must not take this for a mismatch.
  return cursor.fail(
    cursor instanceof Window ? "starved" : "invalid-value",
    `Cannot use ${node} before a field supplies it: map and combine cannot, so give it a default or keep it in the value`,
  );
}

/** A reference's `read` serves a write too, where it gives the current value. */
export function fieldShape(group: object, index: number): Shape {
  return {
    isOrderFree: true,
    read(g, node) {
      const variable = variableOf(g.scopes, group, index);
      if (!variable) return g.callRead(node);
      if (!variable.isDeferred) return variable.name;
      const value = g.const("supplied", `${variable.name}.decide()`);
      const args = `cursor, ${g.constant(node, "node")}`;
      g.failIf(
        `${value} === FAIL`,
        `${g.constant(unsupplied, "unsupplied")}(${args})`,
      );
      return value;
    },
    write(g, value, node) {
      const variable = variableOf(g.scopes, group, index);
      if (!variable) {
        g.stepFor(node, `${g.constant(node.write, "write")}(cursor, ${value})`);
      } else if (variable.isDeferred) {
        const held = `${variable.name}.value`;
        g.if(
          `${held} === FAIL`,
          () => g.assign(held, value),
          () => emitAgree(g, node, held, value),
        );
      } else emitAgree(g, node, variable.name, value);
    },
  };
}

export type Operator = "+" | "-" | "*" | "/";

export const APPLY: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

/** Emits arithmetic on values that may not be numbers, and so may throw. */
export function emitGuarded(g: Generator, expression: string): string {
  const result = g.let("number");
  const caught = `cursor.pos = pos; ${result} = cursor.threw(error);`;
  g.statement(`try { ${result} = ${expression}; } catch (error) { ${caught} }`);
  g.failIf(`${result} === FAIL`);
  return result;
}

export function notNumber(w: Writer, node: Node, value: unknown): Fail {
  return w.refuse(value, node, "expected a number");
}
