import { BaseCodec, codecOf, nodeOf } from "../_engine/codec.ts";
import { exactly } from "../_engine/exact.ts";
import { ROUNDS } from "../_engine/node.ts";
import type { AnyCodec, Codec, Decoder, Infer } from "../types.ts";
import { deferredShape } from "./_deferred_shape.ts";
import {
  joined,
  keepingUnits,
  referTo,
  type Row,
  RowCodec,
} from "./_field_list.ts";
import { type DeferredShape, type Field, fieldOf } from "./_fields.ts";
import { product } from "./_product.ts";
import type { Refs } from "./ref.ts";

/** A field that is left out of the value. See {@linkcode derived}. */
export interface Derived<A> {
  /** How the field is stored. */
  readonly codec: Decoder<A>;
  /** What is written if no field supplies it. */
  readonly default: A | undefined;
}

/** The fields of a struct, in order. */
export type Fields = { readonly [name: string]: AnyCodec | Derived<unknown> };

/**
 * `T` as one plain object type, which is how an editor then shows it.
 * @internal
 */
export type Plain<T> = { [K in keyof T]: T[K] } & unknown;

/**
 * Whether a field with the codec `C` is absent from the value, optional or required.
 * @internal
 */
export type Presence<C> = C extends Derived<unknown> ? "absent"
  : unknown extends Infer<C> ? "required"
  : [Infer<C>] extends [void] ? "absent"
  : undefined extends Infer<C> ? "optional"
  : "required";

/** The value of a struct with the fields `F`. */
export type StructValue<F> = Plain<
  & {
    -readonly [K in keyof F as Presence<F[K]> extends "required" ? K : never]:
      Infer<F[K]>;
  }
  & {
    -readonly [K in keyof F as Presence<F[K]> extends "optional" ? K : never]?:
      Infer<F[K]>;
  }
>;

/** The derived fields among `F`, with their types. */
export type DerivedValues<F> = Plain<
  {
    -readonly [K in keyof F as F[K] extends Derived<unknown> ? K : never]:
      F[K] extends Derived<infer A> ? A : never;
  }
>;

/**
 * A codec of objects that can be extended.
 *
 * @typeParam A The value.
 * @typeParam D The derived fields, which later fields can refer to as well.
 */
export interface Struct<A, D = unknown> extends Codec<A> {
  /**
   * Adds fields at the end. A function is called once, now, with a
   * {@linkcode Ref} to each field so far, and returns fields that depend on them.
   */
  append<F extends Fields>(
    fields: F | ((refs: Refs<Plain<A & D>>) => F),
  ): Struct<Plain<A & StructValue<F>>, Plain<D & DerivedValues<F>>>;
  /** Adds fields at the start. */
  prepend<F extends Fields>(
    fields: F,
  ): Struct<Plain<StructValue<F> & A>, Plain<DerivedValues<F> & D>>;
  /** Adds the fields of another struct at the end. */
  concat<B, E>(other: Struct<B, E>): Struct<Plain<A & B>, Plain<D & E>>;
  /** Leaves a field out of the value, and computes it from the rest on encode. */
  derive<K extends keyof A & string>(
    name: K,
    compute: (value: Plain<Omit<A, K>>) => A[K],
  ): Struct<Plain<Omit<A, K>>, Plain<D & Pick<A, K>>>;
  /** A codec of the one field that the value has, without the object around it. */
  unwrap(): Codec<A[keyof A]>;
}

/** Stands among `Fields` for a whole row of them. */
export interface Splice {
  readonly row: Row;
}

function fieldFrom(key: string, codec: Fields[string]): Field {
  if (!("codec" in Object(codec))) {
    return fieldOf(key, nodeOf(codec as Decoder<unknown>));
  }
  return {
    key,
    node: nodeOf((codec as Derived<unknown>).codec),
    otherwise: (codec as Derived<unknown>).default,
    isKept: false,
    isDeferred: true,
    deferredShape: (codec as { shape?: DeferredShape }).shape,
  };
}

export function rowFrom(fields: Fields): Row {
  const entries = Object.entries(fields);
  if (fields instanceof BaseCodec) {
    throw new RangeError(
      'Cannot use a codec as fields: name it, and write __proto__ as ["__proto__"]',
    );
  }
  // JavaScript sorts such keys to the front, whatever order they were written in.
  if (entries.length > 1 && /^(0|[1-9]\d*)$/.test(entries[0][0])) {
    throw new RangeError(
      `Cannot keep the field ${
        entries[0][0]
      } in order: add it with its own append`,
    );
  }
  const row = { fields: [] as Field[] };
  for (const [key, codec] of entries) {
    if ("row" in Object(codec)) {
      Object.assign(row, joined(row, (codec as unknown as Splice).row));
    } else row.fields.push(fieldFrom(key, codec));
  }
  return row;
}

/** `Struct` documents and types this. */
export class StructCodec extends RowCodec<unknown> {
  constructor(row: Row) {
    super("struct", row);
  }

  get #row(): Row {
    return RowCodec.extend(this);
  }

  append(fields: Fields | ((refs: unknown) => Fields)): StructCodec {
    if (typeof fields !== "function") {
      return new StructCodec(joined(this.#row, rowFrom(fields)));
    }
    const [row, refs] = referTo(this.#row);
    const named = Object.fromEntries(refs.map(([{ key }, ref]) => [key, ref]));
    return new StructCodec(joined(row, rowFrom(fields(named))));
  }

  prepend(fields: Fields): StructCodec {
    return new StructCodec(joined(rowFrom(fields), this.#row));
  }

  concat(other: unknown): StructCodec {
    return new StructCodec(joined(this.#row, RowCodec.rowOf(other, "struct")));
  }

  unwrap(): Codec<unknown> {
    const { fields, groups } = this.#row;
    const kept = fields.filter((field) => field.isKept);
    if (kept.length !== 1) {
      throw new RangeError(
        `Cannot unwrap a struct of ${kept.length} fields: expected 1`,
      );
    }
    const bare = fields.map(({ derive, ...field }): Field => ({
      ...field,
      key: field.isKept ? undefined : field.key,
      derive: derive && ((value) => derive({ [kept[0].key!]: value } as never)),
    }));
    return codecOf(product("only", bare, groups));
  }

  derive(name: string, derive: Field["derive"]): StructCodec {
    const { fields, groups } = this.#row;
    if (!fields.some(({ key, isKept }) => key === name && isKept)) {
      throw new RangeError(
        `Cannot derive ${name}: the value has no such field`,
      );
    }
    return new StructCodec({
      groups,
      fields: fields.map((field) =>
        field.key === name ? { ...field, isKept: false, derive } : field
      ),
    });
  }
}

/**
 * Named fields, in order. A field with no value, such as a constant, is left out
 * of the object, and one that may be `undefined` is optional.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const message = c.struct({
 *   length: c.derived(c.uint8),
 *   id: c.uint16,
 * }).append(({ length }) => ({
 *   text: c.string(length),
 * }));
 *
 * assert.deepEqual(message.decode(hex`02 0007 6869`), { id: 7, text: "hi" });
 * assert.equal(message.encodeBits({ id: 1, text: "abc" }).toHex(), "030001616263");
 * ```
 */
export function struct<F extends Fields>(
  fields: F,
): Struct<StructValue<F>, DerivedValues<F>> {
  return new StructCodec(rowFrom(fields)) as never;
}

/**
 * Like {@linkcode struct}, but it keeps every field and makes none optional, so
 * that its type resolves inside a generic function. One with no value is `undefined`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * function numbered<A>(value: c.Codec<A>): c.Codec<{ id: number; value: A }> {
 *   return c.structOf({ id: c.uint8, value });
 * }
 * assert.equal(numbered(c.cstring).encodeBits({ id: 1, value: "a" }).toHex(), "016100");
 * ```
 */
export function structOf<A>(
  fields: { readonly [K in keyof A]: Codec<A[K]> },
): Struct<A> {
  return new StructCodec(keepingUnits(rowFrom(fields as Fields))) as never;
}

/**
 * Marks a length, count, flag or tag field of a struct. It is left out of the
 * value, and on encode it is filled in by the later field that uses its `Ref`.
 * `default` is its value if no field supplies it, or if one reads it first.
 */
export function derived<A>(
  codec: Codec<A>,
  options?: { readonly default?: NoInfer<A> },
): Derived<A> {
  const node = nodeOf(codec);
  const stored = node.traits & ROUNDS ? codecOf(exactly(node)) : codec;
  const marked = {
    codec: stored,
    default: options?.default,
    shape: deferredShape,
  };
  return marked;
}
