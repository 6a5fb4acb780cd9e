// The fast path of `arrayFor`.

import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { lengthOf } from "./_checks.ts";
import { countOf, type Plan, Walk, workDone } from "./_walk.ts";

function emitWorkDone(g: Generator): string {
  g.assign("cursor.pos", "pos");
  return g.const("work", `${g.constant(workDone, "workDone")}(cursor)`);
}

function read(g: Generator, plan: Plan, element: Node): string {
  const { list, slots, groups } = plan;
  const items = g.read(list.node);
  const args = `cursor, ${g.constant(plan, "plan")}, ${items}`;
  const count = g.step(`${g.constant(countOf, "countOf")}(${args})`);
  const values = g.const("values", "[]");
  const mayBeEmpty = !plan.ownsList && element.min === 0;
  g.times(count, (index) => {
    const seen = slots.map(({ ahead, member }) => {
      const part = member === undefined ? "" : `?.[${g.constant(member)}]`;
      return g.const("item", `${items}[${index} + ${ahead}]${part}`);
    });
    g.scopes.push({ groups, values: [index, ...seen] });
    g.at(index, () => {
      const before = mayBeEmpty ? emitWorkDone(g) : undefined;
      g.statement(`${values}.push(${g.read(element)})`);
      if (!before) return;
      const isEmpty = `${emitWorkDone(g)} === ${before}`;
      g.if(isEmpty, () => g.step("cursor.countEmpty(1)"));
    });
    g.scopes.pop();
  });
  return values;
}

function write(g: Generator, plan: Plan, element: Node, values: string): void {
  const { list, groups } = plan;
  const slots = plan.slots.map((slot) => g.constant(slot, "slot"));
  const length = lengthOf(g, values);
  const args = `cursor, ${g.constant(plan, "plan")}, ${length}`;
  const start = `${g.constant(Walk, "Walk")}.start(${args})`;
  const walk = g.stepFor(list.node, start);
  g.times(length, (index) => {
    const seen = slots.map((slot) =>
      g.const("item", `${walk}.open(${index}, ${slot})`)
    );
    const scope = { groups, values: [index, ...seen], deferred: new Set(seen) };
    g.scopes.push(scope);
    g.at(index, () => {
      g.write(element, g.pure("element", `${values}[${index}]`));
      slots.forEach((slot, i) => {
        g.step(`${walk}.close(cursor, ${index}, ${slot}, ${seen[i]}.value)`);
      });
    });
    g.scopes.pop();
  });
  g.step(`${walk}.finish(cursor, ${length})`);
}

/** `written` is the element as it is encoded. */
export function forShape(plan: Plan, element: Node, written: Node): Shape {
  return {
    isOrderFree: true,
    read: (g) => read(g, plan, element),
    write: (g, values) => write(g, plan, written, values),
  };
}
