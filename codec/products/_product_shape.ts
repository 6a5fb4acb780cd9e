// The fast path of structs and tuples.

import type { Key } from "../_engine/fault.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";

import { type Field, isInherited, type Layout, ownValue } from "./_fields.ts";

function keyOf(g: Generator, key: Key | undefined): string | undefined {
  return key === undefined ? undefined : g.constant(key);
}

function read(g: Generator, { form, fields, groups }: Layout): string {
  const values: string[] = [];
  const kept: string[] = [];
  if (groups) g.scopes.push({ groups, values });
  for (const { key, node, isKept } of fields) {
    const name = keyOf(g, key);
    const value = g.at(name, () => g.read(node));
    values.push(value);
    if (!isKept) continue;
    // Only as a computed key is `__proto__` an ordinary name.
    const label = isInherited(key) ? `[${name}]` : name;
    kept.push(form === "struct" ? `${label}: ${value}` : value);
  }
  if (groups) g.scopes.pop();
  if (form === "only") return kept[0] ?? "undefined";
  const list = kept.join(", ");
  return g.pure(form, form === "struct" ? `{ ${list} }` : `[${list}]`);
}

/** Checks the form of `whole`, and returns a variable that is safe to take fields from. */
function guarded(g: Generator, layout: Layout, whole: string): string {
  const { form, fields, guard } = layout;
  if (form === "only") return whole;
  const size = fields.filter((field) => field.isKept).length;
  const isValid = g.pure(
    "isValid",
    form === "tuple"
      ? `Array.isArray(${whole}) && ${whole}.length === ${size}`
      : `typeof ${whole} === "object" && ${whole} !== null`,
  );
  // The guard joins the run, so the loads that come before it need a stand-in.
  g.flat(guard, { bits: 0, accepts: () => isValid }, whole);
  return g.pure("source", `${isValid} ? ${whole} : []`);
}

function write(g: Generator, layout: Layout, whole: string): void {
  const { form, fields, groups } = layout;
  const source = guarded(g, layout, whole);
  const values: string[] = [];
  // V8 allocates none of these unless a closure has to be given the scope.
  const deferred = new Set<string>();
  let kept = 0;

  function valueOf({ key, node, isKept, derive }: Field): string {
    if (node.ownValue) {
      return g.step(`${g.constant(node.ownValue, "ownValue")}(cursor)`);
    }
    if (derive) return g.call(derive, whole);
    if (!isKept) return "undefined";
    if (form === "only") return whole;
    if (form === "tuple") return g.pure("item", `${source}[${kept++}]`);
    const name = keyOf(g, key);
    if (!isInherited(key)) return g.pure("field", `${source}[${name}]`);
    return g.pure(
      "field",
      `${g.constant(ownValue, "ownValue")}(${whole}, ${name})`,
    );
  }

  function writeField(field: Field): string {
    const { node } = field;
    if (field.isDeferred && !node.ownValue) {
      const name = field.deferredShape!.reserve(g, field);
      deferred.add(name);
      return name;
    }
    if (node.ownValue && field.isKept) kept++;
    const value = valueOf(field);
    g.write(node, value);
    return value;
  }

  const scope = groups && { groups, values, deferred };
  if (scope) g.scopes.push(scope);
  for (const field of fields) {
    values.push(g.at(keyOf(g, field.key), () => writeField(field)));
  }
  for (let i = fields.length - 1, bits = 0; i >= 0; i--) {
    const field = fields[i];
    bits += field.node.min;
    if (!deferred.has(values[i])) continue;
    field.deferredShape!.write(g, field, values[i], bits);
  }
  if (scope) g.scopes.pop();
}

export function productShape(layout: Layout): Shape {
  // A `Derived` that was written by hand has no fast path.
  const canWrite = layout.fields.every((field) =>
    !field.isDeferred || field.deferredShape
  );
  return {
    isOrderFree: true,
    read: (g) => read(g, layout),
    write: canWrite ? (g, whole) => write(g, layout, whole) : undefined,
  };
}
