import { show } from "../../bits/_internal.ts";
import { BaseCodec } from "../_engine/codec.ts";
import type { Node } from "../_engine/node.ts";
import { supersede } from "../_specialise/policy.ts";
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

/** Padding has no name that counts, and nothing can refer to it. */
function isNamed({ key, node, isKept }: Field): boolean {
  return key !== undefined && (isKept || !node.isUnit);
}

/** A reference to each field that has a value, and the row that lets them find it. */
export function referTo(row: Row): [Row, [Field, Ref<unknown>][]] {
  const group = {};
  const refs = row.fields.flatMap((field, i): [Field, Ref<unknown>][] =>
    isNamed(field) ? [[field, fieldRef(group, i, field.key!)]] : []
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
    for (const { key } of fields.filter(isNamed)) {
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
    const name = codec instanceof BaseCodec ? codec.node : show(codec);
    throw new TypeError(`Cannot use ${name} as a ${form}`);
  }

  /** The row of a codec that a longer one is being built from. */
  static extend(codec: RowCodec<unknown>): Row {
    supersede(codec.node);
    return codec.#row;
  }
}

/** `row`, with its fields that have no value kept as `undefined`. */
export function keepingUnits(row: Row): Row {
  const fields = row.fields.map((field) =>
    field.node.isUnit && !field.isDeferred ? { ...field, isKept: true } : field
  );
  return { ...row, fields };
}
