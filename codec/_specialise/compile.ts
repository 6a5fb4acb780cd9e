// Makes functions of generated source, without adding new sources for ever.

import type { Node } from "../_engine/node.ts";

/** The body of a function of `constants`, which returns a node's `read` or `write`. */
export interface Program {
  readonly source: string;
  readonly constants: readonly unknown[];
  /** The nodes whose code it holds, and those that it calls. */
  readonly inlined: readonly Node[];
  readonly called: readonly Node[];
}

type Factory = (constants: readonly unknown[]) => unknown;

// Functions from one source share type feedback, and make each other polymorphic.
// But V8 keeps every distinct source, so each is compiled only this many times.
const MAX_COPIES = 8;
const MAX_REMEMBERED = 2048;

const copiesOf = /* @__PURE__ */ new Map<string, Factory[]>();
let compiledLength = 0;

/** How many characters of source have been compiled in all. */
export function compiledSoFar(): number {
  return compiledLength;
}

/** A change of mode starts the allowances anew. */
export function resetCompiledCount(): void {
  compiledLength = 0;
}

/** It throws where the host refuses to generate code. */
export function compile({ source, constants }: Program): unknown {
  const copies = copiesOf.get(source) ?? [];
  if (copies.length < MAX_COPIES) {
    const copy = `// Copy ${copies.length}\n${source}`;
    copies.push(new Function("constants", copy) as Factory);
    compiledLength += source.length;
    if (copiesOf.size >= MAX_REMEMBERED) copiesOf.clear();
    copiesOf.set(source, copies);
  }
  return copies[copies.length - 1](constants);
}
