// The group is one nameless derived field, and its members follow it as fields
// that take no bits: they give its parts on decode, and supply them on encode.

import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node, SCOPED } from "../_engine/node.ts";
import { type Deferred, lookUp, variableOf } from "../_engine/scope.ts";
import { lsbFirst } from "../framing/lsb_first.ts";
import { deferredField, isPlain } from "./_deferred_shape.ts";
import { type Field, fieldOf } from "./_fields.ts";
import { product } from "./_product.ts";
import { type Fields, rowFrom, type Splice } from "./struct.ts";

let groupsMade = 0;

/** Part `index` of the `size` that the first field of `group` has. */
function member(group: object, index: number, size: number): Node {
  return new Node({
    name: "member",
    max: 0,
    traits: SCOPED,
    read: (r) => (lookUp(r.scope, group, 0) as unknown[])[index],
    write(w, value) {
      const parts = lookUp(w.scope, group, 0) as Deferred;
      if (parts.value === FAIL) parts.value = new Array(size);
      (parts.value as unknown[])[index] = value;
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const parts = variableOf(g.scopes, group, 0)!.name;
        return g.pure("member", `${parts}[${index}]`);
      },
      write(g, value) {
        const parts = `${variableOf(g.scopes, group, 0)!.name}.value`;
        g.if(`${parts} === FAIL`, () => g.assign(parts, `new Array(${size})`));
        g.assign(`${parts}[${index}]`, value);
      },
    },
  });
}

/**
 * Fields packed as in `lsbFirst`, to be spread among the other fields of a
 * struct. Together they take whole bytes.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const frame = c.struct({
 *   id: c.uint8,
 *   ...c.lsbFields({ length: c.derived(c.uint(4)), channel: c.uint(4) }),
 * }).append(({ length }) => ({ text: c.string(length) }));
 *
 * const value = { id: 1, channel: 7, text: "hi" };
 * assert.deepEqual(frame.decode(hex`01 72 6869`), value);
 * assert.equal(frame.encodeBits(value).toHex(), "01726869");
 * ```
 */
export function lsbFields<F extends Fields>(fields: F): F {
  const own = rowFrom(fields);
  if (own.groups) {
    throw new RangeError("Cannot nest lsbFields: list the fields in one group");
  }
  const stored = own.fields.map(({ key, node }) => fieldOf(key, node));
  const named = own.fields.filter(({ node }) => !node.isUnit);
  const group = {};
  const packed = nodeOf(lsbFirst(codecOf(product("tuple", stored))));
  const whole: Field = {
    ...deferredField(undefined, packed, []),
    isPlain: stored.every(({ node }) => isPlain(node)),
  };
  const members = named.map((field, index): Field => ({
    ...field,
    node: member(group, index, named.length),
    isEcho: true,
    isPlain: true,
  }));
  const splice: Splice = {
    row: { fields: [whole, ...members], groups: new Map([[group, 0]]) },
  };
  // The key only has to differ from those of the other fields and groups.
  const key = `lsbFields ${groupsMade++}`;
  return { [key]: splice } as unknown as F;
}
