import { nodeOf } from "../_engine/codec.ts";
import type { AnyCodec, Codec, Infer } from "../types.ts";
import {
  joined,
  keepingUnits,
  referTo,
  type Row,
  RowCodec,
} from "./_field_list.ts";
import { fieldOf } from "./_fields.ts";
import type { Ref } from "./ref.ts";
import type { Presence } from "./struct.ts";

/** The value of a tuple of the codecs `C`. */
export type TupleValue<C extends readonly unknown[]> = C extends
  readonly [infer First, ...infer Rest]
  ? Presence<First> extends "absent" ? TupleValue<Rest>
  : [Infer<First>, ...TupleValue<Rest>]
  : C extends readonly [] ? []
  : Infer<C[number]>[];

/** A codec of fixed-length arrays that can be extended. */
export interface Tuple<A extends unknown[]> extends Codec<A> {
  /**
   * Adds an element at the end. A function is called once, now, with a
   * {@linkcode Ref} to each element so far, and returns a codec that depends on them.
   */
  append<C extends AnyCodec>(
    codec: C | ((refs: { readonly [K in keyof A]: Ref<A[K]> }) => C),
  ): Tuple<[...A, ...TupleValue<[C]>]>;
  /** Adds an element at the start. */
  prepend<C extends AnyCodec>(codec: C): Tuple<[...TupleValue<[C]>, ...A]>;
  /** Adds the elements of another tuple at the end. */
  concat<B extends unknown[]>(other: Tuple<B>): Tuple<[...A, ...B]>;
}

function rowFrom(...codecs: AnyCodec[]): Row {
  return { fields: codecs.map((codec) => fieldOf(0, nodeOf<unknown>(codec))) };
}

/** `Tuple` documents and types this. */
class TupleCodec extends RowCodec<unknown> {
  constructor(row: Row) {
    super("tuple", row);
  }

  append(codec: AnyCodec | ((refs: unknown) => AnyCodec)): TupleCodec {
    const own = RowCodec.extend(this);
    if (typeof codec !== "function") {
      return new TupleCodec(joined(own, rowFrom(codec)));
    }
    const [row, refs] = referTo(own);
    return new TupleCodec(
      joined(row, rowFrom(codec(refs.map(([, ref]) => ref)))),
    );
  }

  prepend(codec: AnyCodec): TupleCodec {
    return new TupleCodec(
      joined(rowFrom(codec), RowCodec.extend(this)),
    );
  }

  concat(other: unknown): TupleCodec {
    return new TupleCodec(
      joined(RowCodec.extend(this), RowCodec.rowOf(other, "tuple")),
    );
  }
}

/**
 * Values in order, as an array. One with no value, such as a constant, is left
 * out. An error's path gives the position among the codecs.
 */
export function tuple<C extends AnyCodec[]>(
  ...codecs: C
): Tuple<TupleValue<C>> {
  return new TupleCodec(rowFrom(...codecs)) as never;
}

/**
 * Like {@linkcode tuple}, but it keeps every element, so that its type resolves
 * inside a generic function. One with no value is `undefined`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const pair = <A>(half: c.Codec<A>): c.Codec<[A, A]> => c.tupleOf(half, half);
 * assert.deepEqual(pair(c.uint8).decode(Uint8Array.of(1, 2)), [1, 2]);
 * ```
 */
export function tupleOf<A extends unknown[]>(
  ...codecs: { [K in keyof A]: Codec<A[K]> }
): Tuple<A> {
  return new TupleCodec(keepingUnits(rowFrom(...codecs))) as never;
}
