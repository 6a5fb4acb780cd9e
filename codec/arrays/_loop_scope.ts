import { type Node, UNKNOWN } from "../_engine/node.ts";
import type { Generator } from "../_specialise/generator.ts";

/** Emits `loop`. A part that cannot be inlined would need a new `Scope` at each turn. */
export function withOneScope(
  g: Generator,
  parts: readonly Node[],
  loop: () => void,
): void {
  if (parts.some(({ traits }) => (traits & UNKNOWN) === UNKNOWN)) {
    g.scoped(loop);
  } else loop();
}
