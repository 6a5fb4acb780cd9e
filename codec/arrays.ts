import { codecOf, nodeOf } from "./_codec.ts";
import type { Cursor } from "./_cursor.ts";
import { FAIL, type Fail } from "./_fault.ts";
import { readSize, sizeNode } from "./_frame.ts";
import { GREEDY, Node, times } from "./_node.ts";
import { PADDED, type Reader } from "./_reader.ts";
import { arrayShape } from "./_specialise/array.ts";
import { specialisable } from "./_specialise/policy.ts";
import type { Writer } from "./_writer.ts";
import type { Size } from "./ref.ts";
import type { Codec } from "./types.ts";

export function notArray(w: Writer, value: unknown): Fail {
  return w.refuse(value, "an array", "it is not one");
}

export function noProgress(cursor: Cursor): Fail {
  return cursor.invalid("Cannot repeat an element that takes no bits");
}

/** Counts an element that took no bits, since the input does not bound those. */
export function countEmpty(r: Reader): Fail | undefined {
  if (++r.empties <= r.maxEmpty) return;
  return r.fail(
    "limit-exceeded",
    `Cannot read more than ${r.maxEmpty} empty elements: see the maxEmptyElements option`,
  );
}

/** No element starts at or after this. Padding is what is too short to be one. */
function stopOf(r: Reader, min: number): number {
  return r.edge === PADDED ? r.end + 1 - Math.min(min || 8, 8) : r.end;
}

const checks = { stopOf, notArray, noProgress, countEmpty };

/** Elements to the end of the input or frame. */
export function array<A>(codec: Codec<A>): Codec<A[]> {
  const element = nodeOf(codec);
  return codecOf(specialisable(
    new Node<A[]>({
      name: "array",
      args: [element],
      traits: GREEDY,
      shape: arrayShape(undefined, element, checks),
      read(r) {
        if (r.wait(Infinity)) return FAIL;
        const values: A[] = [];
        for (const stop = stopOf(r, element.min); r.pos < stop;) {
          const start = r.pos;
          const value = r.read(element, values.length);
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
    }),
  ));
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
