import assert from "node:assert/strict";
import type { ExplainedField } from "../../../codec/mod.ts";

/** Compares a dump's lines, with each run of spaces as two. */
export function assertDump(actual: unknown, ...lines: string[]) {
  assert.deepEqual(`${actual}`.replace(/ {2,}/g, "  ").split("\n"), lines);
}

export function everyField(root: ExplainedField): ExplainedField[] {
  const fields = [root];
  for (const field of fields) fields.push(...field.children);
  return fields;
}

export function rangeOf({ bitOffset, bitLength }: ExplainedField): number[] {
  return [bitOffset, bitLength];
}
