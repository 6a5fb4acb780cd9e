// The fast path of `array` and `arrayOfN`.

import type { Node } from "../_engine/node.ts";
import type { Scope } from "../_engine/scope.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { checkEmpties, checkProgress, lengthOf } from "./_checks.ts";
import { withOneScope } from "./_loop_scope.ts";

// Room for elements is made in steps, each only when the last is full, so that a
// count that lies costs no more than the elements that were read. The first step is
// as long as the last array that was read whole at this place, which has paid for it.
const FIRST_ROOM = 32;
const GROWTH = 64;
/** V8 makes a dictionary of an array that is given a much greater length. */
const MOST_ROOM = 16777216;

/** Setting `length` would call into the runtime, and make half as much room again. */
function widened(values: unknown[], room: number): unknown[] {
  const wider = new Array(room);
  for (let i = 0; i < values.length; i++) wider[i] = values[i];
  return wider;
}

interface Collector {
  readonly values: string;
  /** How many elements have been read. */
  readonly index: string;
  /** Emits the reading of one element, and of more while `goesOn` and there is room. */
  fill(goesOn: string, read: () => string): void;
  /** Notes that all the elements have been read. */
  finish(): void;
}

/** An array for up to `most` elements. */
function collector(g: Generator, most: string): Collector {
  const site = g.constant({ earned: 0 }, "site");
  const room = g.let("room", most);
  g.if(`${room} > ${FIRST_ROOM}`, () => {
    g.assign(
      room,
      `Math.min(${room}, Math.max(${site}.earned, ${FIRST_ROOM}))`,
    );
    g.assign(`${site}.earned`, "0");
  });
  const values = g.let("values", `new Array(${room})`);
  const index = g.let("index", "0");
  return {
    values,
    index,
    fill(goesOn, read) {
      g.if(`${index} === ${room} && ${room} < ${MOST_ROOM}`, () => {
        g.assign(room, `Math.min(${most}, ${room} * ${GROWTH}, ${MOST_ROOM})`);
        const widen = g.constant(widened, "widened");
        g.assign(values, `${widen}(${values}, ${room})`);
      });
      // In a loop of its own, V8 knows that the array stays the same.
      g.while("true", () => {
        g.assign(`${values}[${index}]`, read());
        g.when(`++${index} === ${room} || !(${goesOn})`, "break");
      });
    },
    finish: () =>
      g.if(`${room} > ${FIRST_ROOM}`, () => g.assign(`${site}.earned`, room)),
  };
}

type Groups = Scope["groups"] | undefined;

/** Emits `body` for one element. With `groups`, references can see its index. */
function atIndex<A>(
  g: Generator,
  index: string,
  groups: Groups,
  body: () => A,
): A {
  if (groups) g.scopes.push({ groups, values: [index] });
  const result = g.at(index, body);
  if (groups) g.scopes.pop();
  return result;
}

function readCounted(
  g: Generator,
  size: Node,
  element: Node,
  groups: Groups,
): string {
  const count = g.read(size);
  g.checkCount(count);
  const least = `${count} * ${element.min}`;
  g.if(`pos + ${least} > end`, () => g.step(`cursor.expect(${least})`));
  const { values, index, fill, finish } = collector(g, count);
  function readOne(): string {
    const start = g.here();
    const value = g.read(element);
    checkEmpties(g, element, start);
    return value;
  }
  const goesOn = `${index} < ${count}`;
  withOneScope(g, [element], () => {
    g.while(
      goesOn,
      () => fill(goesOn, () => atIndex(g, index, groups, readOne)),
    );
  });
  finish();
  return values;
}

/** Emits `body` for as long as there is input for an element. */
function untilEnd(g: Generator, { min }: Node, body: () => void): void {
  g.while("true", () => {
    g.if("pos + 8 > end", () => {
      g.when(g.step(`cursor.isAtEnd(${min})`), "break");
    });
    body();
  });
}

function readUnevenToEnd(g: Generator, element: Node): string {
  g.step("cursor.waitForEnd()");
  const values = g.const("values", "[]");
  untilEnd(g, element, () => {
    const value = g.at(`${values}.length`, () => g.read(element));
    g.statement(`${values}.push(${value})`);
  });
  return values;
}

function readEvenToEnd(g: Generator, element: Node): string {
  g.step("cursor.waitForEnd()");
  const most = g.const("most", `Math.floor((end - pos) / ${element.min})`);
  const { values, index, fill, finish } = collector(g, most);
  untilEnd(g, element, () => {
    fill("pos + 8 <= end", () => g.at(index, () => g.read(element)));
  });
  finish();
  // Elements may take more bits than they are written in.
  g.if(
    `${values}.length > ${index}`,
    () => g.assign(`${values}.length`, index),
  );
  return values;
}

/** The last few bits are left to `readRest`, since only trying tells if they are padding. */
function readNearlyToEnd(
  g: Generator,
  element: Node,
  readRest: unknown,
): string {
  g.step("cursor.waitForEnd()");
  const values = g.const("values", "[]");
  g.while("pos + 8 <= end", () =>
    g.at(`${values}.length`, () => {
      const start = g.here();
      const value = g.read(element);
      checkProgress(g, element, start);
      g.statement(`${values}.push(${value})`);
    }));
  g.if("pos < end", () => {
    const args = `cursor, ${g.constant(element, "element")}, ${values}`;
    g.stepFor(element, `${g.constant(readRest, "readRest")}(${args})`);
  });
  return values;
}

function writeAll(
  g: Generator,
  size: Node | undefined,
  element: Node,
  values: string,
  groups?: Groups,
): void {
  const length = lengthOf(g, values);
  if (size) g.write(size, length);
  // Growing once here keeps it out of the loop. A sparse array may claim any length.
  if (element.min > 0) {
    g.room(`Math.min(${length}, ${MOST_ROOM}) * ${Math.min(element.min, 512)}`);
  }
  function writeOne(index: string): void {
    const start = g.here();
    g.write(element, g.pure("element", `${values}[${index}]`));
    if (!size) checkProgress(g, element, start);
  }
  withOneScope(g, [element], () => {
    g.times(
      length,
      (index) => atIndex(g, index, groups, () => writeOne(index)),
    );
  });
}

/** `written` is the element as it is encoded. */
export function countedShape(
  size: Node,
  element: Node,
  written: Node,
  groups: Groups,
): Shape {
  return {
    isOrderFree: true,
    read: (g) => readCounted(g, size, element, groups),
    write: (g, values) => writeAll(g, size, written, values, groups),
  };
}

export function restShape(
  element: Node,
  written: Node,
  readRest: unknown,
): Shape {
  return {
    isOrderFree: true,
    read(g) {
      if (element.min === 0) return readNearlyToEnd(g, element, readRest);
      if (element.min === element.max) return readEvenToEnd(g, element);
      return readUnevenToEnd(g, element);
    },
    write: (g, values) => writeAll(g, undefined, written, values),
  };
}
