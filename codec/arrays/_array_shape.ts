// The fast path of `array` and `arrayOfN`.

import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { notArray } from "./_checks.ts";

// Room for elements is made in steps, each only when the last is full, so that a
// count that lies costs no more than the elements that were read.
const FIRST_ROOM = 32;
const GROWTH = 64;
/** V8 makes a dictionary of an array that is given a much greater length. */
const MOST_ROOM = 2 ** 24;

/** An array for up to `most` elements, and a way to emit the store of each. */
function collector(
  g: Generator,
  most: string,
): { values: string; store(index: string, value: string): void } {
  const room = g.let("room", `Math.min(${most}, ${FIRST_ROOM})`);
  const values = g.const("values", `new Array(${room})`);
  return {
    values,
    store(index, value) {
      g.if(`${index} === ${room} && ${room} < ${MOST_ROOM}`, () => {
        g.assign(room, `Math.min(${most}, ${room} * ${GROWTH}, ${MOST_ROOM})`);
        g.assign(`${values}.length`, room);
      });
      g.assign(`${values}[${index}]`, value);
    },
  };
}

function readCounted(g: Generator, size: Node, element: Node): string {
  const count = g.read(size);
  g.checkCount(count);
  const least = `${count} * ${element.min}`;
  g.if(`pos + ${least} > end`, () => g.step(`cursor.expect(${least})`));
  const { values, store } = collector(g, count);
  g.times(count, (index) =>
    g.at(index, () => {
      const start = g.here();
      store(index, g.read(element));
      if (element.min > 0) return;
      g.if(`pos === ${start}`, () => g.step("cursor.countEmpty(1)"));
    }));
  return values;
}

function readToEnd(g: Generator, element: Node): string {
  const { min, max } = element;
  g.step("cursor.waitForEnd()");
  const most = min === max ? `Math.floor((end - pos) / ${min})` : "0";
  const { values, store } = collector(g, g.const("most", most));
  const index = g.let("index", "0");
  g.while("true", () => {
    g.if("pos + 8 > end", () => {
      g.if(g.step(`cursor.isAtEnd(${min})`), () => g.statement("break"));
    });
    const value = g.at(index, () => g.read(element));
    if (min === max) store(index, value);
    else g.assign(`${values}[${index}]`, value);
    g.statement(`${index}++`);
  });
  // Elements may take more bits than they are written in.
  g.if(
    `${values}.length > ${index}`,
    () => g.assign(`${values}.length`, index),
  );
  return values;
}

/** Without `size`, the array runs to the end of the input, and no element is empty. */
export function arrayShape(size: Node | undefined, element: Node): Shape {
  return {
    read: (g) => size ? readCounted(g, size, element) : readToEnd(g, element),
    write(g, values) {
      const refusal = `${g.constant(notArray, "notArray")}(cursor, ${values})`;
      g.failIf(`!Array.isArray(${values})`, refusal);
      const length = g.const("length", `${values}.length`);
      if (size) g.write(size, length);
      // Growing once here keeps it out of the loop. A sparse array may claim any length.
      g.room(
        `Math.min(${length}, ${MOST_ROOM}) * ${Math.min(element.min, 512)}`,
      );
      g.times(length, (index) =>
        g.at(index, () => {
          g.write(element, g.pure("element", `${values}[${index}]`));
        }));
    },
  };
}
