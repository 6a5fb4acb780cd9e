// The public view of a trace, in which every node is a step in the path.

import type { Key } from "../_engine/fault.ts";
import { isTarget, type Span } from "./_span.ts";
import type { ExplainedField, ExplainedTarget } from "./explain.ts";

/** Longer paths are built when they are asked for, or memory would grow with depth. */
const MAX_STORED_PATH = 16;

interface Step {
  readonly key: Key;
  readonly outer: Step | undefined;
  readonly depth: number;
}

function pathOf(last: Step | undefined): Key[] {
  const path: Key[] = [];
  for (let step = last; step; step = step.outer) path.push(step.key);
  return path.reverse();
}

function spaceOf({ space }: Span): Pick<ExplainedField, "filteredBits"> {
  return space.isFiltered ? { filteredBits: space.bits } : {};
}

function targetOf(span: Span): ExplainedTarget {
  const bitLength = span.kind === "unread" ? undefined : span.end - span.start;
  return { bitOffset: span.start, bitLength, ...spaceOf(span) };
}

export function fieldOf(span: Span, step?: Step): ExplainedField {
  const children: ExplainedField[] = [];
  const targets: ExplainedTarget[] = [];
  const depth = step?.depth ?? 0;
  let omitted = 0;

  function collect(parent: Span): void {
    omitted += parent.omitted;
    for (const child of parent.children) {
      const { key } = child;
      if (isTarget(child)) targets.push(targetOf(child));
      if (key === undefined) {
        collect(child);
      } else {
        children.push(fieldOf(child, { key, outer: step, depth: depth + 1 }));
      }
    }
  }
  collect(span);

  const isDeep = depth > MAX_STORED_PATH;
  const field: ExplainedField = {
    path: isDeep ? [] : pathOf(step),
    bitOffset: span.start,
    bitLength: span.end - span.start,
    isLsbFirst: span.lsbPhase >= 0,
    ok: span.ok,
    value: span.value,
    children,
    ...spaceOf(span),
    ...(targets.length > 0 ? { targets } : {}),
    ...(omitted > 0 ? { omitted } : {}),
  };
  if (isDeep) Object.defineProperty(field, "path", { get: () => pathOf(step) });
  return field;
}
