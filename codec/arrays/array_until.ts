import { readBack } from "../_engine/aside.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { noProgress, notArray } from "./_checks.ts";

function untilSentinel<A>(element: Node<A>, sentinel: Node<void>): Node<A[]> {
  return new Node<A[]>({
    name: "arrayUntil",
    args: [element, sentinel],
    min: sentinel.min,
    read(r) {
      const values = r.observer?.resume?.() as A[] ?? [];
      while (r.attempt(sentinel) === FAIL) {
        if (r.fault.isFatal) return FAIL;
        const start = r.pos;
        const value = r.read(element, values.length);
        if (value === FAIL) return FAIL;
        if (r.pos === start && noProgress(r)) {
          return r.blame(values.length, start);
        }
        values.push(value);
        r.observer?.save?.(values);
      }
      return values;
    },
    write(w, values) {
      if (!Array.isArray(values)) return notArray(w, values);
      const first = w.pos;
      const starts: number[] = [];
      for (let i = 0; i < values.length; i++) {
        starts.push(w.pos);
        if (w.write(element, values[i], i)) return FAIL;
        if (w.pos === starts[i] && noProgress(w)) return w.blame(i, starts[i]);
      }
      if (w.write(sentinel, undefined)) return FAIL;
      const early = readBack(w, first, (r) => {
        const shift = r.pos - first;
        return starts.findIndex((start) => {
          r.pos = start + shift;
          return r.attempt(sentinel) !== FAIL;
        });
      });
      if (early < 0) return;
      w.invalid("Cannot encode the element: it would be read as the end");
      return w.blame(early, starts[early]);
    },
  });
}

function untilLast<A>(
  element: Node<A>,
  isLast: (value: A) => boolean,
): Node<A[]> {
  return new Node<A[]>({
    name: "arrayUntil",
    args: [element],
    min: element.min,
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
        if (w.write(element, values[i], i)) return FAIL;
        const isDone = w.call(isLast, values[i]);
        if (!isDone) continue;
        if (isDone !== FAIL) {
          if (i + 1 === values.length) return;
          w.invalid("Cannot encode the element: it would be read as the last");
        }
        return w.blame(i, start);
      }
      return w.invalid("Cannot encode the array: no element ends it");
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
  return codecOf(
    typeof end === "function"
      ? untilLast(nodeOf(codec), end)
      : untilSentinel(nodeOf(codec), nodeOf(end)),
  );
}
