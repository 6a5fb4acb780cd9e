// Fields in a row: the node behind structs and tuples.

import { FAIL, type Key } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import { Deferred } from "../_engine/scope.ts";
import { specialisable } from "../_specialise/policy.ts";
import {
  type Field,
  type Form,
  isInherited,
  ownValue,
  settle,
} from "./_fields.ts";
import { productShape } from "./_product_shape.ts";

function guardOf(form: Form, size: number): Node {
  const expected = form === "tuple" ? `an array of ${size}` : "an object";
  return new Node({
    name: form,
    read() {},
    write: (w, value) =>
      form === "only" ||
        (form === "tuple"
          ? Array.isArray(value) && value.length === size
          : typeof value === "object" && value !== null)
        ? undefined
        : w.refuse(value, `a ${form}`, `expected ${expected}`),
  });
}

let structGuard: Node | undefined;

function describe(fields: readonly Field[]): string {
  return fields.filter((field) => !field.isEcho).map(({ key, node }) =>
    typeof key === "string" ? `${key}: ${node}` : `${node}`
  ).join(", ");
}

export function product<A>(
  form: Form,
  fields: readonly Field[],
  groups?: ReadonlyMap<object, number>,
): Node<A> {
  const size = fields.filter((field) => field.isKept).length;
  const guard = form === "struct"
    ? structGuard ??= guardOf(form, 0)
    : guardOf(form, size);
  if (fields.some((field) => field.isDeferred)) groups ??= new Map();
  // The common case, which the loops test for first.
  const isProperty = fields.map(({ key, isKept }) =>
    form === "struct" && isKept && !isInherited(key)
  );
  let min = 0;
  let max = 0;
  let traits = 0;
  for (const { node } of fields) {
    min += node.min;
    max += node.max;
    traits |= node.traits;
  }

  return specialisable(
    new Node({
      name: form === "only" ? "" : form,
      args: [{ toString: () => describe(fields) }],
      min,
      max,
      traits,
      isUnit: form === "only" && !size,
      shape: productShape({ form, fields, groups, guard }),

      read(r) {
        const { scope } = r;
        const values: unknown[] | undefined = groups && [];
        if (groups) r.scope = { groups, values: values!, parent: scope };
        let result: unknown = form === "struct"
          ? {}
          : form === "tuple"
          ? []
          : undefined;
        for (let i = 0; i < fields.length; i++) {
          const { key, node, isKept, isEcho } = fields[i];
          const value = r.read(node, isEcho ? undefined : key);
          if (value === FAIL) return FAIL;
          values?.push(value);
          if (isProperty[i] === true) {
            (result as Record<Key, unknown>)[key!] = value;
          } else if (!isKept) continue;
          else if (form === "only") result = value;
          else if (form === "tuple") (result as unknown[]).push(value);
          else result = { ...result!, [key!]: value };
        }
        r.scope = scope;
        return result;
      },

      write(w, whole) {
        if (guard.write(w, whole)) return FAIL;
        const { scope } = w;
        const values: unknown[] | undefined = groups && [];
        if (groups) w.scope = { groups, values: values!, parent: scope };
        for (let i = 0, kept = 0; i < fields.length; i++) {
          const { key, node, isKept, isDeferred, derive } = fields[i];
          let value: unknown;
          if (node.ownValue) {
            value = node.ownValue(w);
            if (value === FAIL) return w.blame(key!, w.pos);
            if (isKept) kept++;
          } else if (isProperty[i] === true) {
            value = (whole as Record<Key, unknown>)[key!];
          } else if (isDeferred) {
            const start = w.reserve(node.min);
            values!.push(
              new Deferred(start, fields[i].otherwise, w.marks.length),
            );
            continue;
          } else if (derive) {
            value = w.call(derive, whole as never);
            if (value === FAIL) return w.blame(key!, w.pos);
          } else if (!isKept) value = undefined;
          else if (form === "only") value = whole;
          else if (form === "tuple") value = (whole as unknown[])[kept++];
          else value = ownValue(whole, key!);
          if (w.write(node, value, key)) return FAIL;
          values?.push(value);
        }
        if (values && settle(w, fields, values)) return FAIL;
        w.scope = scope;
      },
    }),
  ) as Node<A>;
}
