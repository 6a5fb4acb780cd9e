import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, Node, times } from "../_engine/node.ts";
import { specialisable } from "../_specialise/policy.ts";
import { readSize, sizeNode } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { arrayShape } from "./_array_shape.ts";
import { noProgress, notArray } from "./_checks.ts";

/** Elements to the end of the input or frame. */
export function array<A>(codec: Codec<A>): Codec<A[]> {
  const element = nodeOf(codec);
  const { min } = element;
  const node = new Node<A[]>({
    name: "array",
    args: [element],
    traits: GREEDY,
    shape: min ? arrayShape(undefined, element) : undefined,
    read(r) {
      if (r.waitForEnd()) return FAIL;
      const values: A[] = [];
      while (true) {
        const isAtEnd = r.isAtEnd(min || 1);
        if (isAtEnd === FAIL) return FAIL;
        if (isAtEnd) break;
        const start = r.pos;
        // With no least size to go by, the last few bits are padding if they do not decode.
        const mayPad = min === 0 && r.isAtEnd(8);
        if (mayPad === FAIL) return FAIL;
        const value = mayPad
          ? r.attempt(element, values.length)
          : r.read(element, values.length);
        if (mayPad && (value === FAIL ? !r.fault.isFatal : r.pos === start)) {
          break;
        }
        if (value === FAIL) return FAIL;
        if (r.pos === start && noProgress(r)) {
          return r.blame(values.length, start);
        }
        values.push(value);
      }
      return values;
    },
    write(w, values) {
      if (!Array.isArray(values)) return notArray(w, values);
      for (let i = 0, { length } = values; i < length; i++) {
        const start = w.pos;
        if (w.write(element, values[i], i)) return FAIL;
        if (w.pos === start && noProgress(w)) return w.blame(i, start);
      }
    },
  });
  return codecOf(min ? specialisable(node) : node);
}

/**
 * A number of elements: a fixed one, or one that a codec or `Ref` gives.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const points = c.arrayOfN(c.uint8, c.arrayOfN(2, c.int(4)));
 * assert.equal(points.encodeBits([[1, 2], [3, -1]]).toHex(), "02123f");
 * ```
 */
export function arrayOfN<A>(count: Size, codec: Codec<A>): Codec<A[]> {
  const size = sizeNode(count, "elements");
  const element = nodeOf(codec);
  const exact = typeof count === "number" ? count : undefined;
  return codecOf(specialisable(
    new Node<A[]>({
      name: "arrayOfN",
      args: [size, element],
      min: size.min + times(exact ?? 0, element.min),
      max: size.max + times(exact ?? Infinity, element.max),
      shape: arrayShape(size, element),
      read(r) {
        const length = readSize(r, size);
        if (length === FAIL) return FAIL;
        if (r.expect(length * element.min)) return FAIL;
        const values = r.observer?.resume?.() as A[] ?? [];
        while (values.length < length) {
          const start = r.pos;
          const value = r.read(element, values.length);
          if (value === FAIL) return FAIL;
          if (r.pos === start && r.countEmpty(1)) {
            return r.blame(values.length, start);
          }
          values.push(value);
          r.observer?.save?.(values);
        }
        return values;
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        const { length } = values;
        if (w.write(size, length)) return FAIL;
        for (let i = 0; i < length; i++) {
          if (w.write(element, values[i], i)) return FAIL;
        }
      },
    }),
  ));
}
