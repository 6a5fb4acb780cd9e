import { BaseCodec } from "../_engine/codec.ts";
import type { Node } from "../_engine/node.ts";
import type { Field } from "./_fields.ts";
import { product } from "./_product.ts";
import { fieldRef } from "./_ref.ts";
import type { Ref } from "./ref.ts";

/** Fields, and the references that have been made to them. */
export interface Row {
  readonly fields: readonly Field[];
  readonly groups?: ReadonlyMap<object, number>;
}

export function joined(first: Row, second: Row): Row {
  const groups = new Map(first.groups);
  for (const [group, index] of second.groups ?? []) {
    // One group cannot stand for two places.
    if (groups.has(group)) {
      throw new RangeError("Cannot join dependent fields to themselves");
    }
    groups.set(group, index + first.fields.length);
  }
  return {
    fields: [...first.fields, ...second.fields],
    groups: groups.size ? groups : undefined,
  };
}

/** A reference to each field that has a value, and the row that lets them find it. */
export function referTo(row: Row): [Row, [Field, Ref<unknown>][]] {
  const group = {};
  const refs = row.fields.flatMap((field, i): [Field, Ref<unknown>][] =>
    field.node.isUnit ? [] : [[field, fieldRef(group, i, field.key!)]]
  );
  return [{ ...row, groups: new Map(row.groups).set(group, 0) }, refs];
}

/** What structs and tuples share. */
export class RowCodec<A> extends BaseCodec<A> {
  #row: Row;

  constructor(form: "struct" | "tuple", row: Row) {
    const fields = form === "tuple"
      ? row.fields.map((field, key) => ({ ...field, key }))
      : row.fields;
    const keys = new Set();
    for (const { key, node, isKept } of fields) {
      // Padding may share a name, since nothing can refer to it.
      if (node.isUnit && !isKept) continue;
      if (keys.has(key)) {
        throw new RangeError(`Cannot have two fields named ${key}`);
      }
      keys.add(key);
    }
    super(product(form, fields, row.groups) as Node<A>);
    this.#row = { ...row, fields };
  }

  static rowOf(codec: unknown, form: "struct" | "tuple"): Row {
    if (codec instanceof RowCodec && codec.node.name === form) {
      return codec.#row;
    }
    throw new TypeError(`Cannot use ${codec} as a ${form}`);
  }
}
