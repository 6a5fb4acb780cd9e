// The fast path of derived fields on encode.

import { exactly } from "../_engine/exact.ts";
import type { Key } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import { Deferred } from "../_engine/scope.ts";
import type { Generator } from "../_specialise/generator.ts";
import { flatShape } from "../_specialise/run.ts";
import { type DeferredShape, type Field, fill } from "./_fields.ts";

/** The run stays open. */
function reserve(g: Generator, { node, otherwise }: Field): string {
  const bits = node.min;
  const type = g.constant(Deferred, "Deferred");
  const args = `${g.here()}, ${g.constant(otherwise, "otherwise")}, ${
    bits === 0 ? "cursor.marks.length" : 0
  }`;
  const deferred = g.pure("deferred", `new ${type}(${args})`);
  const room = new Node({
    name: "room",
    shape: flatShape({ bits, lsb: "bytes" }),
    read() {},
    write: (w) => void w.reserve(bits),
  });
  if (bits > 0) g.write(room, "undefined");
  return deferred;
}

const PLAIN_LEAF = /^(bool|u?(big)?int|float|ignore$|constant\()/;

/** Whether writing it touches no byte beyond its own, so that it can be done in place. */
export function isPlain(node: Node): boolean {
  if (node.min !== node.max) return false;
  if (node.name !== "map") return PLAIN_LEAF.test(node.name) && !!node.shape;
  const inner = node.args?.[0];
  return inner instanceof Node && isPlain(inner);
}

/** Emits `write`, and puts back what it clears in the byte where it ends, at `stop`. */
function sparing(g: Generator, stop: string, emit: () => void): void {
  const spare = g.const("spare", `(0 - ${stop}) & 7`);
  const last = g.const("last", `(${stop} + ${spare}) / 8 - 1`);
  const mask = g.const("mask", `(1 << ${spare}) - 1`);
  const after = g.const("after", `view.getUint8(${last}) & ${mask}`);
  emit();
  const own = `view.getUint8(${last}) & ~${mask}`;
  g.statement(`view.setUint8(${last}, (${own}) | ${after})`);
}

function write(
  g: Generator,
  field: Field,
  deferred: string,
  distance: number,
): void {
  const { key, node, isPlain: isInPlace = isPlain(node) } = field;
  const start = g.const("start", `${deferred}.start`);
  const value = g.const("supplied", `${deferred}.decide()`);

  function byCall(): void {
    const args = `cursor, ${g.constant(field, "field")}, ${deferred}`;
    g.stepFor(node, `${g.constant(fill, "fill")}(${args})`);
  }

  function inPlace(): void {
    const resume = g.const("resume", "pos");
    g.assign("pos", start);
    g.phase = (g.phase - distance) & 7;
    const name = key === undefined ? undefined : g.constant(key);
    g.at(name, () => g.write(node, value));
    g.assign("pos", resume);
  }

  if (g.isLsbFirst || !isInPlace) return byCall();
  const isReady = `${value} !== FAIL && !cursor.isDraft`;
  if (node.min === 0) g.if(isReady, inPlace, byCall);
  else if (node.min % 8 === 0) {
    g.if(`${isReady} && (${start} & 7) === 0`, inPlace, byCall);
  } else {
    const stop = `(${start} + ${node.min})`;
    g.if(isReady, () => sparing(g, stop, inPlace), byCall);
  }
}

export const deferredShape: DeferredShape = { reserve, write };

/** A field that a later one supplies on encode. */
export function deferredField(
  key: Key | undefined,
  node: Node,
  otherwise?: unknown,
): Field {
  return {
    key,
    node: exactly(node),
    isKept: false,
    isDeferred: true,
    otherwise,
    deferredShape,
  };
}
