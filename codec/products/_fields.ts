// What the closures and the fast path of a product share.

import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Deferred } from "../_engine/scope.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";

/** The fast path of a deferred field. It comes with the field, so that other structs do without. */
export interface DeferredShape {
  /** Leaves room for the field, and names its `Deferred`. */
  reserve(g: Generator, field: Field): string;
  /** Emits `fill`. `distance` is the fewest bits that the field and those after it take. */
  write(g: Generator, field: Field, deferred: string, distance: number): void;
}

export interface Field {
  readonly key: Key | undefined;
  readonly node: Node;
  /** Whether it is part of the value. */
  readonly isKept: boolean;
  /** Whether a later field supplies its value on encode. */
  readonly isDeferred?: boolean;
  /** Its value then if none does. */
  readonly otherwise?: unknown;
  readonly deferredShape?: DeferredShape;
  /** Whether it can then be written in place, if its node does not show that. */
  readonly isPlain?: boolean;
  /** Whether it only repeats part of an earlier field, where `explain` has shown it. */
  readonly isEcho?: boolean;
  /** Computes it from the whole value on encode. */
  readonly derive?: (value: never) => unknown;
}

/** The value is an object, an array, or that of the one field that is kept. */
export type Form = "struct" | "tuple" | "only";

export interface Layout {
  readonly form: Form;
  readonly fields: readonly Field[];
  /** Set if fields refer to earlier ones. See `Scope`. */
  readonly groups: ReadonlyMap<object, number> | undefined;
  /** Writes nothing, but refuses a value of the wrong form. */
  readonly guard: Node;
}

export function fieldOf(key: Key | undefined, node: Node): Field {
  return { key, node, isKept: !node.isUnit };
}

/** Whether every object seems to have it, as with `toString` and `__proto__`. */
export function isInherited(key: Key | undefined): boolean {
  return key! in Object.prototype;
}

export function ownValue(value: unknown, key: Key): unknown {
  return Object.hasOwn(Object(value), key)
    ? (value as Record<Key, unknown>)[key]
    : undefined;
}

/** Writes a deferred field into the room that was left for it . */
export function fill(
  w: Writer,
  { key, node }: Field,
  deferred: Deferred,
): Fail | void {
  const { start, marksBefore } = deferred;
  const value = deferred.decide();
  const end = w.pos;
  if (value === FAIL) {
    if (w.isDraft) return;
    w.invalid("Cannot derive the field: no later field supplies it");
  } else if (!w.patch(start, node.min, node, value, marksBefore)) return;
  // It was being written at the end of the output, to be moved from there.
  if (w.fault.offset !== undefined) w.fault.offset -= end - start;
  return key === undefined ? FAIL : w.blame(key, start);
}

/** Fills in the deferred fields, last first, since one may move what follows it. */
export function settle(
  w: Writer,
  fields: readonly Field[],
  values: unknown[],
): Fail | void {
  for (let i = fields.length - 1; i >= 0; i--) {
    const field = fields[i];
    if (!field.isDeferred || field.node.ownValue) continue;
    if (fill(w, field, values[i] as Deferred)) return FAIL;
  }
}
