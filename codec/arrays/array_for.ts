import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Deferred } from "../_engine/scope.ts";
import { specialisable } from "../_specialise/policy.ts";
import { deferredField } from "../products/_deferred_shape.ts";
import { fieldOf } from "../products/_fields.ts";
import { product } from "../products/_product.ts";
import { fieldRef, RefCodec } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { keptApart, notArray } from "./_checks.ts";
import { forShape } from "./_for_shape.ts";
import {
  countOf,
  type Plan,
  type Slot,
  valueAt,
  Walk,
  workDone,
} from "./_walk.ts";

/** A `Ref` to an item of the list that {@linkcode arrayFor} goes through. */
export interface ItemRef<S> extends Ref<S> {
  /** A `Ref` to one field of the item. It can supply that field of a derived list. */
  member<K extends keyof S & (string | number)>(name: K): Ref<S[K]>;
}

type Build<A> = (...refs: never[]) => Codec<A>;

/** Calls `build`, and notes which references it makes. */
function planned<A>(
  list: RefCodec<unknown>,
  build: Build<A>,
  spare: number,
  ownsList: boolean,
): [Plan, Node<A>] {
  const group = {};
  const slots: Slot[] = [];
  let isBuilt = false;

  function refTo(name: string, slot: Slot): RefCodec<unknown> {
    let index = slots.findIndex(({ ahead, member }) =>
      ahead === slot.ahead && member === slot.member
    );
    if (index < 0 && isBuilt) {
      throw new RangeError(
        `Cannot refer to ${name} now: call member while arrayFor calls its function`,
      );
    }
    if (index < 0) index = slots.push(slot) - 1;
    return fieldRef(group, 1 + index, name);
  }

  const items = ["item", "next"].slice(0, 1 + spare).map((name, ahead) =>
    Object.assign(refTo(name, { ahead, member: undefined }), {
      member: (member: Key) => refTo(`${name}.${member}`, { ahead, member }),
    })
  );
  const refs = [...items, fieldRef(group, 0, "index")];
  const element = nodeOf(build(...refs as never[]));
  isBuilt = true;
  const groups = new Map([[group, 0]]);
  return [{ list, slots, spare, groups, ownsList }, element];
}

function following<A>(plan: Plan, element: Node<A>): Node<A[]> {
  const { list, slots, groups } = plan;
  const written = keptApart(element);
  return specialisable(
    new Node<A[]>({
      name: "arrayFor",
      args: [list.node, element],
      shape: forShape(plan, element, written),
      read(r) {
        const items = r.read(list.node) as unknown[] | Fail;
        if (items === FAIL) return FAIL;
        const count = countOf(r, plan, items);
        if (count === FAIL) return FAIL;
        const { scope: parent } = r;
        const values = r.observer?.resume?.() as A[] ?? [];
        for (let i = values.length; i < count; i++) {
          const start = r.pos;
          const work = workDone(r);
          const seen: unknown[] = [i];
          for (const slot of slots) seen.push(valueAt(items, i, slot));
          r.scope = { groups, values: seen, parent };
          const value = r.read(element, i);
          if (value === FAIL) return FAIL;
          const isEmpty = !plan.ownsList && workDone(r) === work;
          if (isEmpty && r.countEmpty(1)) return r.blame(i, start);
          values.push(value);
          r.observer?.save?.(values);
        }
        r.scope = parent;
        return values;
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        const { length } = values;
        const walk = Walk.start(w, plan, length);
        if (walk === FAIL) return FAIL;
        const { scope: parent } = w;
        for (let i = 0; i < length; i++) {
          const start = w.pos;
          const seen: unknown[] = [i];
          for (const slot of slots) seen.push(walk.open(i, slot));
          w.scope = { groups, values: seen, parent };
          if (w.write(written, values[i], i)) return FAIL;
          for (let s = 0; s < slots.length; s++) {
            const { value } = seen[1 + s] as Deferred;
            if (walk.close(w, i, slots[s], value)) return w.blame(i, start);
          }
        }
        w.scope = parent;
        return walk.finish(w, length);
      },
    }),
  );
}

/**
 * One element for each item of `list`, such as a body for each size. `build` is
 * called once, now. The list is a `Ref` to an earlier array, or a codec of one
 * that comes first. The elements supply it on encode, unless it is in the value.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const sizes = c.arrayOfN(c.uint8, c.uint8);
 * const names = c.arrayFor(sizes, (size) => c.string(size));
 * assert.deepEqual(names.decode(hex`02 01 02 61 6263`), ["a", "bc"]);
 * assert.equal(names.encodeBits(["xyz"]).toHex(), "010378797a");
 * ```
 */
export function arrayFor<S, A>(
  list: Codec<S[]>,
  build: (item: ItemRef<S>, index: Ref<number>) => Codec<A>,
): Codec<A[]>;
/** One element for each two neighbours, as in a table of offsets that ends with the total. */
export function arrayFor<S, A>(
  list: Codec<S[]>,
  build: (item: ItemRef<S>, next: ItemRef<S>, index: Ref<number>) => Codec<A>,
  options: { readonly pairs: true },
): Codec<A[]>;
export function arrayFor<S, A>(
  list: Codec<S[]>,
  build: Build<A>,
  options?: { readonly pairs: true },
): Codec<A[]> {
  const spare = options?.pairs ? 1 : 0;
  if (list instanceof RefCodec) {
    return codecOf(following(...planned(list, build, spare, false)));
  }
  const group = {};
  const ref = fieldRef(group, 0, "list");
  const fields = [
    deferredField("list", nodeOf(list)),
    fieldOf(undefined, following(...planned(ref, build, spare, true))),
  ];
  return codecOf(product("only", fields, new Map([[group, 0]])));
}
