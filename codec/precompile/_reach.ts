// Finds every function that some codecs may ask for when they run.

import { Node } from "../_engine/node.ts";
import type { Program } from "../_specialise/compile.ts";
import { readProgram } from "../_specialise/generator.ts";
import { programOf } from "../_specialise/policy.ts";

/** A `lazily` may build a new codec each time, for ever. So the walk has to give up. */
const MAX_NODES_WITH_NO_NEW_CODE = 5000;
const MAX_DEPTH = 200;

function listedChildren(node: Node): Node[] {
  const args = node.args?.filter((arg) => arg instanceof Node) ?? [];
  return [...args, ...node.hidden?.() ?? []];
}

/** The nodes that the closures of `node` may run, and perhaps more. */
function childrenOf(node: Node): readonly Node[] {
  const listed = listedChildren(node);
  if (listed.length > 0 || !node.isSpecialisable) return listed;
  const { inlined, called } = readProgram(node);
  return [...inlined, ...called];
}

/** The nodes that a constant hands to a helper: itself, or those of a list of fields. */
function nodesIn(constant: unknown): Node[] {
  return [constant].flat()
    .map((item) => item instanceof Node ? item : Object(item).node)
    .filter((node) => node instanceof Node);
}

/** The nodes that `program` may run without holding their code. */
function leftOutOf({ constants, inlined, called }: Program): Node[] {
  const held = new Set<unknown>(constants);
  const seen = new Set(inlined);
  const reached = inlined.flatMap((node) =>
    held.has(node.read) || held.has(node.write)
      ? childrenOf(node)
      : listedChildren(node).filter((child) => !seen.has(child))
  );
  return [...called, ...constants.flatMap(nodesIn), ...reached];
}

/** Adds the sources of `root` and of what it reaches. `visited` is shared between roots. */
export function collectSources(
  root: Node,
  sources: Set<string>,
  visited: Set<Node>,
): void {
  let sinceNewCode = 0;

  function visit(node: Node): readonly Node[] {
    if (!node.isSpecialisable) return childrenOf(node);
    const read = readProgram(node);
    const write = programOf(node, "fastWrite");
    for (const { source } of write ? [read, write] : [read]) {
      if (!sources.has(source)) sinceNewCode = 0;
      sources.add(source);
    }
    if (!write) return [...leftOutOf(read), ...childrenOf(node)];
    // A field that is only read in place, such as a derived one, is written by a call.
    const written = new Set(write.inlined);
    const putOff = read.inlined.filter((part) => !written.has(part));
    return [...leftOutOf(read), ...leftOutOf(write), ...putOff];
  }

  let level = [root];
  for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++) {
    level = level.flatMap((node) => {
      if (visited.has(node)) return [];
      if (sinceNewCode++ > MAX_NODES_WITH_NO_NEW_CODE) return [];
      visited.add(node);
      return visit(node);
    });
  }
}
