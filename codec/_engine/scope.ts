// The fields that references can see.

import { FAIL } from "./fault.ts";

/** The fields of one struct in progress, for the references that follow them. */
export interface Scope {
  /** For each set of references, the index of the first field that it covers. */
  readonly groups: ReadonlyMap<object, number>;
  readonly values: unknown[];
  readonly parent: Scope | undefined;
}

/** A scope in generated code. Its values are the names of variables. */
export interface StaticScope {
  readonly groups: ReadonlyMap<object, number>;
  readonly values: string[];
  /** Those of them that hold a `Deferred`. */
  readonly deferred?: ReadonlySet<string>;
  /** Set while it is on the cursor: the variable that holds it. */
  current?: string;
}

/** What `scope`, or one around it, holds `index` places into `group`. FAIL if none has the group. */
export function lookUp(
  scope: Scope | undefined,
  group: object,
  index: number,
): unknown {
  for (; scope; scope = scope.parent) {
    const first = scope.groups.get(group);
    if (first !== undefined) return scope.values[first + index];
  }
  return FAIL;
}

/** Like `lookUp`, while generating. `undefined` if the struct is in another function. */
export function variableOf(
  scopes: readonly StaticScope[],
  group: object,
  index: number,
): { name: string; isDeferred: boolean } | undefined {
  const scope = scopes.findLast(({ groups }) => groups.has(group));
  if (!scope) return;
  const name = scope.values[scope.groups.get(group)! + index];
  return { name, isDeferred: scope.deferred?.has(name) ?? false };
}

/** Stands in a scope for a derived field, whose room is filled in when its struct ends. */
export class Deferred {
  start: number;
  /** Its default, or FAIL. */
  otherwise: unknown;
  /** FAIL until a later field supplies it or reads it. */
  value: unknown = FAIL;
  /** How many of the writer's marks came before it. Positions cannot tell if it has no room. */
  marksBefore: number;

  constructor(start: number, otherwise: unknown = FAIL, marksBefore = 0) {
    this.marksBefore = marksBefore;
    this.start = start;
    this.otherwise = otherwise;
  }

  /** The value, or FAIL. Once the default has been seen, a supplier must agree with it. */
  decide(): unknown {
    if (this.value === FAIL) this.value = this.otherwise;
    return this.value;
  }
}

/** Notes the derived fields that have no value, if any, and returns a function that clears them again. */
export function saveDeferred(
  scope: Scope | undefined,
): (() => void) | undefined {
  let unsupplied: Deferred[] | undefined;
  for (let outer = scope; outer; outer = outer.parent) {
    for (const held of outer.values) {
      if (held instanceof Deferred && held.value === FAIL) {
        unsupplied ??= [];
        unsupplied.push(held);
      }
    }
  }
  return unsupplied && clearing(unsupplied);
}

function clearing(fields: readonly Deferred[]): () => void {
  return () => {
    for (const field of fields) field.value = FAIL;
  };
}
