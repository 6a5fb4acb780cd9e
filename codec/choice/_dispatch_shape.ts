// The fast path of a tag and the case that it selects.

import type { Fault } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Shape } from "../_specialise/generator.ts";
import type { Case } from "./_dispatch.ts";

/** Every tag of `cases` is a primitive. `unknown` makes the fault for any other. */
export function dispatchRead(
  tagNode: Node,
  key: string | undefined,
  cases: readonly Case[],
  unknown: (tag: unknown) => Fault,
): Shape["read"] {
  return (g) => {
    const name = key === undefined ? undefined : g.constant(key);
    const tag = g.at(name, () => g.read(tagNode));
    const result = g.let("chosen");

    function readCase({ node, attach }: Case): void {
      const value = g.read(node);
      g.assign(result, attach ? g.call(attach, `[${tag}, ${value}]`) : value);
    }

    const branches = cases.map((item) => ({
      labels: item.tags?.map((own) => g.constant(own, "tag")) ?? [],
      body: () => readCase(item),
    }));
    const fallback = cases.find((item) => !item.tags);
    g.switch(tag, branches, () => {
      if (fallback) readCase(fallback);
      else g.fail(`cursor.raise(${g.constant(unknown, "unknown")}(${tag}))`);
    });
    return result;
  };
}

/** Writes the cases that have one tag inline, and leaves the rest to the closure. */
export function unionWrite(
  key: string,
  tagNode: Node,
  cases: ReadonlyMap<string, Case>,
): Shape["write"] {
  return (g, value, node) => {
    const plain = [...cases].filter(([, item]) => !item.attach);
    const branches = plain.map(([name, item]) => ({
      labels: [g.constant(name)],
      body() {
        g.write(tagNode, g.pure("tag", g.constant(item.tags![0], "tag")));
        g.write(item.node, value);
      },
    }));
    g.switch(`${value}?.[${g.constant(key)}]`, branches, () => {
      g.step(`${g.constant(node.write, "write")}(cursor, ${value})`);
    });
  };
}
