// Shapes that take one of several ways.

import type { Node } from "../_engine/node.ts";
import type { Case } from "../choice/_dispatch.ts";
import type { Shape } from "./generator.ts";

export function optionalShape(flag: Node, inner: Node): Shape {
  return {
    read(g) {
      const result = g.name();
      g.line(`var ${result}=undefined;if(${g.read(flag)}){`);
      g.line(`${result}=${g.read(inner)}}`);
      return result;
    },
    write(g, value) {
      g.write(flag, g.define(`${value}!==undefined`));
      g.line(`if(${value}!==undefined){`);
      g.write(inner, value);
      g.line("}");
    },
  };
}

/** Every tag of `cases` is a primitive. `unknown` leaves the fault for any other. */
export function dispatchShape(
  tagNode: Node,
  key: string | undefined,
  cases: readonly Case[],
  unknown: unknown,
): Shape {
  return {
    read(g) {
      const result = g.name();
      const name = key === undefined ? key : g.constant(key);
      const tag = g.at(name, () => g.read(tagNode));
      g.line(`var ${result};switch(${tag}){default:`);
      const fallback = cases.find((item) => !item.tags);
      if (!fallback) g.line(g.fail(`${g.constant(unknown)}(c,${tag})`));
      for (const item of new Set([fallback ?? [], cases].flat())) {
        g.line(
          item.tags?.map((tag) => `case ${g.constant(tag)}:`).join("") ?? "",
        );
        const value = g.read(item.node);
        const whole = item.attach
          ? g.call(item.attach, `[${tag},${value}]`)
          : value;
        g.line(`${result}=${whole};break`);
      }
      g.line("}");
      return result;
    },
  };
}

/** Writes the cases that have one tag inline, and leaves the rest to the closure. */
export function unionWrite(
  key: string,
  tagNode: Node,
  cases: ReadonlyMap<string, Case>,
): Shape["write"] {
  return (g, value, node) => {
    g.line(`switch(${value}?.[${g.constant(key)}]){default:`);
    g.check(`${g.constant(node.write)}(c,${value})`);
    for (const [name, item] of cases) {
      if (item.attach) continue;
      g.line(`break;case ${g.constant(name)}:`);
      g.write(tagNode, g.define(g.constant(item.tags![0])));
      g.write(item.node, value);
    }
    g.line("}");
  };
}
