import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, Node, times } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { specialisable } from "../_specialise/policy.ts";
import { readSize, sizeNode } from "../framing/_frame.ts";
import { fieldRef } from "../products/_ref.ts";
import type { Ref, Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { countedShape, restShape } from "./_array_shape.ts";
import { keptApart, noProgress, notArray } from "./_checks.ts";

/** Adds elements to `values` until the input ends. */
function readRest<A>(r: Reader, element: Node<A>, values: A[]): A[] | Fail {
  const { min } = element;
  while (true) {
    const isAtEnd = r.isAtEnd(min || 1);
    if (isAtEnd === FAIL) return FAIL;
    if (isAtEnd) return values;
    const start = r.pos;
    // With no least size to go by, the last few bits are padding if they do not decode.
    const mayPad = min === 0 && r.isAtEnd(8);
    if (mayPad === FAIL) return FAIL;
    const value = mayPad
      ? r.attempt(element, values.length)
      : r.read(element, values.length);
    if (value === FAIL) return mayPad && !r.fault.isFatal ? values : FAIL;
    if (r.pos === start) {
      if (mayPad) return values;
      noProgress(r);
      return r.blame(values.length, start);
    }
    values.push(value);
  }
}

/** Elements to the end of the input or frame. */
export function array<A>(codec: Codec<A>): Codec<A[]> {
  const element = nodeOf(codec);
  const written = keptApart(element);
  return codecOf(
    specialisable(
      new Node<A[]>({
        name: "array",
        args: [element],
        traits: GREEDY,
        shape: restShape(element, written, readRest),
        read(r) {
          if (r.waitForEnd()) return FAIL;
          return readRest(r, element, []);
        },
        write(w, values) {
          if (!Array.isArray(values)) return notArray(w, values);
          for (let i = 0, { length } = values; i < length; i++) {
            const start = w.pos;
            if (w.write(written, values[i], i)) return FAIL;
            if (w.pos === start && noProgress(w)) {
              return w.blame(i, start);
            }
          }
        },
      }),
    ),
  );
}

/**
 * A number of elements: a fixed one, or one that a codec or `Ref` gives. A
 * function is called once, now, with a `Ref` to the element's index.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const points = c.arrayOfN(c.uint8, c.arrayOfN(2, c.int(4)));
 * assert.equal(points.encodeBits([[1, 2], [3, -1]]).toHex(), "02123f");
 *
 * const triangle = c.arrayOfN(3, (row) => c.arrayOfN(row.plus(1), c.uint8));
 * assert.equal(triangle.encodeBits([[1], [2, 3], [4, 5, 6]]).size, 48);
 * ```
 */
export function arrayOfN<A>(
  count: Size,
  codec: Codec<A> | ((index: Ref<number>) => Codec<A>),
): Codec<A[]> {
  const size = sizeNode(count, "elements");
  const group = {};
  const isIndexed = typeof codec === "function";
  const groups = isIndexed ? new Map([[group, 0]]) : undefined;
  const element = nodeOf(
    isIndexed ? codec(fieldRef(group, 0, "index") as Ref<number>) : codec,
  );
  const written = keptApart(element);
  const exact = typeof count === "number" ? count : undefined;
  return codecOf(specialisable(
    new Node<A[]>({
      name: "arrayOfN",
      args: [size, element],
      min: size.min + times(exact ?? 0, element.min),
      max: size.max + times(exact ?? Infinity, element.max),
      shape: countedShape(size, element, written, groups),
      read(r) {
        const length = readSize(r, size);
        if (length === FAIL) return FAIL;
        if (r.expect(length * element.min)) return FAIL;
        const values = r.observer?.resume?.() as A[] ?? [];
        const { scope: parent } = r;
        while (values.length < length) {
          if (groups) r.scope = { groups, values: [values.length], parent };
          const start = r.pos;
          const value = r.read(element, values.length);
          if (value === FAIL) return FAIL;
          if (r.pos === start && r.countEmpty(1)) {
            return r.blame(values.length, start);
          }
          values.push(value);
          r.observer?.save?.(values);
        }
        r.scope = parent;
        return values;
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        const { length } = values;
        if (w.write(size, length)) return FAIL;
        const { scope: parent } = w;
        for (let i = 0; i < length; i++) {
          if (groups) w.scope = { groups, values: [i], parent };
          if (w.write(written, values[i], i)) return FAIL;
        }
        w.scope = parent;
      },
    }),
  ));
}
