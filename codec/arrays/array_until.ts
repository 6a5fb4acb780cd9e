import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import { specialisable } from "../_specialise/policy.ts";
import type { Codec } from "../types.ts";
import { keptApart, noProgress, notArray } from "./_checks.ts";
import { Sentinel } from "./_sentinel.ts";
import { earlyLast, lastShape, noLast, sentinelShape } from "./_until_shape.ts";

function untilSentinel(element: Node, end: Node): Node<unknown[]> {
  const sentinel = new Sentinel(end, element);
  const written = keptApart(element);
  return new Node<unknown[]>({
    name: "arrayUntil",
    args: [element, end],
    min: end.min,
    shape: sentinelShape(element, written, sentinel),
    read(r) {
      const values = r.observer?.resume?.() as unknown[] ?? [];
      while (true) {
        const isAtEnd = sentinel.take(r);
        if (isAtEnd === FAIL) return FAIL;
        if (isAtEnd) return values;
        const start = r.pos;
        const value = r.read(element, values.length);
        if (value === FAIL) return FAIL;
        if (r.pos === start && noProgress(r)) {
          return r.blame(values.length, start);
        }
        values.push(value);
        r.observer?.save?.(values);
      }
    },
    write(w, values) {
      if (!Array.isArray(values)) return notArray(w, values);
      const starts = sentinel.isWithinElement ? undefined : [w.pos];
      for (let i = 0, { length } = values; i < length; i++) {
        const start = w.pos;
        if (w.write(written, values[i], i)) return FAIL;
        if (w.pos === start && noProgress(w)) return w.blame(i, start);
        if (starts) starts.push(w.pos);
        else if (sentinel.checkElement(w, start)) return w.blame(i, start);
      }
      if (w.write(end, undefined)) return FAIL;
      if (starts) return sentinel.checkArray(w, starts);
    },
  });
}

function untilLast<A>(
  element: Node<A>,
  isLast: (value: A) => boolean,
): Node<A[]> {
  const written = keptApart(element);
  return new Node<A[]>({
    name: "arrayUntil",
    args: [element],
    min: element.min,
    shape: lastShape(element, written, isLast),
    read(r) {
      const values = r.observer?.resume?.() as A[] ?? [];
      while (true) {
        const start = r.pos;
        const value = r.read(element, values.length);
        if (value === FAIL) return FAIL;
        if (r.pos === start && r.countEmpty(1)) {
          return r.blame(values.length, start);
        }
        const isDone = r.call(isLast, value);
        if (isDone === FAIL) return r.blame(values.length, start);
        values.push(value);
        if (isDone) return values;
        r.observer?.save?.(values);
      }
    },
    write(w, values) {
      if (!Array.isArray(values)) return notArray(w, values);
      for (let i = 0; i < values.length; i++) {
        const start = w.pos;
        if (w.write(written, values[i], i)) return FAIL;
        const isDone = w.call(isLast, values[i]);
        if (isDone === FAIL) return w.blame(i, start);
        if (!isDone) continue;
        if (i + 1 === values.length) return;
        earlyLast(w);
        return w.blame(i, start);
      }
      return noLast(w);
    },
  });
}

/**
 * Elements up to a sentinel, which is consumed and left out, or up to and
 * including the first that passes a test.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const labels = c.arrayUntil(c.string(c.uint8), c.constant(0));
 * assert.deepEqual(labels.decode(hex`01 61 02 6263 00`), ["a", "bc"]);
 *
 * const lacing = c.arrayUntil(c.uint8, (size) => size < 255);
 * assert.deepEqual(lacing.decode(hex`ff ff 07`), [255, 255, 7]);
 * ```
 */
export function arrayUntil<A>(
  codec: Codec<A>,
  end: Codec<void> | ((value: A) => boolean),
): Codec<A[]> {
  const element = nodeOf(codec);
  const node = typeof end === "function"
    ? untilLast(element, end)
    : untilSentinel(element, nodeOf(end)) as Node<A[]>;
  return codecOf(specialisable(node));
}
