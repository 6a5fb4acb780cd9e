// The fast path of `objectOfN`.

import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { knownText } from "../text/_known_text.ts";
import { checkKey, isPlainObject, notPlainObject, put } from "./_entries.ts";
import { withOneScope } from "./_loop_scope.ts";

export interface Parts {
  readonly size: Node<number>;
  readonly key: Node;
  readonly value: Node;
}

/**
 * One of 30 bits. A key whose bit no earlier key had is new, and knowing that
 * costs a fraction of asking the object.
 */
function bitOf(key: string): number {
  if (key === "") return 1;
  const last = key.charCodeAt(key.length - 1);
  return 1 << ((key.length * 7 + key.charCodeAt(0) + last * 3) % 30);
}

/** The variables of an object in progress. `seen` has the bits of its keys. */
interface Progress {
  readonly object: string;
  readonly seen: string;
}

function readKey(g: Generator, key: Node, { object, seen }: Progress): string {
  g.assign("cursor.knownText", g.constant(knownText, "knownText"));
  const name = g.const("key", g.read(key));
  g.assign("cursor.knownText", "undefined");
  const own = `${g.constant(bitOf, "bitOf")}(${name})`;
  const bit = g.const("bit", `typeof ${name} === "string" ? ${own} : 0`);
  const check = `${
    g.constant(checkKey, "checkKey")
  }(cursor, ${object}, ${name})`;
  g.if(`(${seen} & ${bit}) === ${bit}`, () => g.step(check));
  g.statement(`${seen} |= ${bit}`);
  return name;
}

function readEntry(
  g: Generator,
  { key, value }: Parts,
  progress: Progress,
  index: string,
): void {
  const start = g.here();
  const name = g.at(index, () => readKey(g, key, progress));
  const item = g.at(name, () => g.read(value));
  g.statement(
    `${g.constant(put, "put")}(${progress.object}, ${name}, ${item})`,
  );
  if (key.min + value.min > 0) return;
  g.if(`pos === ${start}`, () => g.step("cursor.countEmpty(1)"));
}

function read(g: Generator, parts: Parts): string {
  const count = g.read(parts.size as Node);
  g.checkCount(count);
  const least = `${count} * ${parts.key.min + parts.value.min}`;
  g.if(`pos + ${least} > end`, () => g.step(`cursor.expect(${least})`));
  const progress = {
    object: g.const("object", "{}"),
    seen: g.let("seen", "0"),
  };
  withOneScope(g, [parts.key, parts.value], () => {
    g.times(count, (index) => readEntry(g, parts, progress, index));
  });
  return progress.object;
}

function write(
  g: Generator,
  { size, key, value }: Parts,
  object: string,
): void {
  g.failIf(
    `!${g.constant(isPlainObject, "isPlainObject")}(${object})`,
    `${g.constant(notPlainObject, "notPlainObject")}(cursor, ${object})`,
  );
  const names = g.const("keys", `Object.keys(${object})`);
  const length = g.const("length", `${names}.length`);
  g.write(size as Node, length);
  function writeEntry(index: string): void {
    const name = g.const("key", `${names}[${index}]`);
    g.at(index, () => g.write(key, name));
    g.at(name, () => g.write(value, g.const("value", `${object}[${name}]`)));
  }
  withOneScope(g, [key, value], () => g.times(length, writeEntry));
}

/** `written` has the parts as they are encoded. */
export function objectShape(parts: Parts, written: Parts): Shape {
  return {
    isOrderFree: true,
    read: (g) => read(g, parts),
    write: (g, object) => write(g, written, object),
  };
}
