// The fast paths of `arrayUntil`.

import type { Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { checkEmpties, checkProgress, lengthOf } from "./_checks.ts";
import type { Sentinel } from "./_sentinel.ts";

/** A longer constant is compared by a call. */
const MAX_INLINE_BYTES = 16;

/** A condition that the sentinel lies at `start`, which is on a byte, if it has one. */
function comparison(
  g: Generator,
  { pattern, node }: Sentinel,
  start: string,
): string | undefined {
  if (!pattern || node.min === 0 || node.min % 8 !== 0) return;
  if (g.isLsbFirst || pattern.length > MAX_INLINE_BYTES) return;
  return Array.from(
    pattern,
    (byte, i) => `view.getUint8(${start} / 8 + ${i}) === ${byte}`,
  ).join(" && ");
}

function breakAtSentinel(g: Generator, sentinel: Sentinel): void {
  const { node } = sentinel;
  function byCall(): void {
    const call = `${g.constant(sentinel, "sentinel")}.take(cursor)`;
    g.if(g.stepFor(node, call), () => g.statement("break"));
  }
  const isNext = comparison(g, sentinel, "pos");
  if (isNext === undefined) return byCall();
  g.if(`(pos & 7) === 0 && pos + ${node.min} <= end`, () => {
    g.if(isNext, () => {
      g.statement(`pos += ${node.min}`);
      g.statement("break");
    });
  }, byCall);
}

function checkElement(g: Generator, sentinel: Sentinel, start: string): void {
  const isSame = comparison(g, sentinel, start) ?? "true";
  g.if(`(${start} & 7) !== 0 || (${isSame})`, () => {
    const name = g.constant(sentinel, "sentinel");
    g.step(`${name}.checkElement(cursor, ${start})`);
  });
}

/** `written` is the element as it is encoded. */
export function sentinelShape(
  element: Node,
  written: Node,
  sentinel: Sentinel,
): Shape {
  return {
    isOrderFree: true,
    read(g) {
      const values = g.const("values", "[]");
      g.while("true", () => {
        breakAtSentinel(g, sentinel);
        const value = g.at(`${values}.length`, () => {
          const start = g.here();
          const value = g.read(element);
          checkProgress(g, element, start);
          return value;
        });
        g.statement(`${values}.push(${value})`);
      });
      return values;
    },

    write(g, values) {
      const length = lengthOf(g, values);
      const starts = sentinel.isWithinElement ? "" : g.const("starts", "[pos]");
      g.times(length, (index) =>
        g.at(index, () => {
          const start = g.here();
          g.write(written, g.pure("element", `${values}[${index}]`));
          checkProgress(g, element, start);
          if (starts) g.statement(`${starts}.push(pos)`);
          else checkElement(g, sentinel, start);
        }));
      g.write(sentinel.node, "undefined");
      if (!starts) return;
      const name = g.constant(sentinel, "sentinel");
      g.stepFor(sentinel.node, `${name}.checkArray(cursor, ${starts})`);
    },
  };
}

export function earlyLast(w: Writer): Fail {
  return w.invalid("Cannot encode the element: it would be read as the last");
}

export function noLast(w: Writer): Fail {
  return w.invalid("Cannot encode the array: no element ends it");
}

export function lastShape(
  element: Node,
  written: Node,
  isLast: unknown,
): Shape {
  return {
    isOrderFree: true,
    read(g) {
      const values = g.const("values", "[]");
      g.while("true", () =>
        g.at(`${values}.length`, () => {
          const start = g.here();
          const value = g.read(element);
          checkEmpties(g, element, start);
          const isDone = g.call(isLast, value);
          g.statement(`${values}.push(${value})`);
          g.if(isDone, () => g.statement("break"));
        }));
      return values;
    },

    write(g, values) {
      const length = lengthOf(g, values);
      const isDone = g.let("isDone", "false");
      g.times(length, (index) =>
        g.at(index, () => {
          const value = g.pure("element", `${values}[${index}]`);
          g.write(written, value);
          g.assign(isDone, g.call(isLast, value));
          g.failIf(
            `${isDone} && ${index} + 1 < ${length}`,
            `${g.constant(earlyLast, "earlyLast")}(cursor)`,
          );
        }));
      g.failIf(`!${isDone}`, `${g.constant(noLast, "noLast")}(cursor)`);
    },
  };
}
