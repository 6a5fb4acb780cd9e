import { codecOf, nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, Node, times } from "../_engine/node.ts";
import { countEmpty, PADDED, type Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { arrayShape } from "../_specialise/array.ts";
import { specialisable } from "../_specialise/policy.ts";
import { readSize, sizeNode } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";

export function notArray(w: Writer, value: unknown): Fail {
  return w.refuse(value, "an array", "it is not one");
}

export function noProgress(cursor: Cursor): Fail {
  return cursor.invalid("Cannot repeat an element that takes no bits");
}

/** No element starts at or after this. Padding is what is too short to be one. */
function stopOf(r: Reader, min: number): number {
  return r.edge === PADDED ? r.end + 1 - Math.min(min, 8) : r.end;
}

const checks = { stopOf, notArray, countEmpty };

/** Elements to the end of the input or frame. */
export function array<A>(codec: Codec<A>): Codec<A[]> {
  const element = nodeOf(codec);
  const { min } = element;
  const node = new Node<A[]>({
    name: "array",
    args: [element],
    traits: GREEDY,
    shape: min ? arrayShape(undefined, element, checks) : undefined,
    read(r) {
      if (r.wait(Infinity)) return FAIL;
      const values: A[] = [];
      for (const stop = stopOf(r, min || 1); r.pos < stop;) {
        const start = r.pos;
        // With no least size to go by, the last few bits are padding if they do not decode.
        const mayPad = !min && r.edge === PADDED && r.end - start < 8;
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
      shape: arrayShape(size, element, checks),
      read(r) {
        const length = readSize(r, size);
        if (length === FAIL || r.wait(length * element.min)) return FAIL;
        const values = r.observer?.resume?.() as A[] ?? [];
        while (values.length < length) {
          const start = r.pos;
          const value = r.read(element, values.length);
          if (value === FAIL) return FAIL;
          if (r.pos === start && countEmpty(r)) {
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
