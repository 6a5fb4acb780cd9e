// The fast path of `lsbFirst`, for one that starts on a byte.

import { copyBits } from "../../bits/_internal.ts";
import { copyWritten } from "../_engine/bulk.ts";
import { type Node, SCOPED } from "../_engine/node.ts";
import type { Writer } from "../_engine/writer.ts";
import { type BitOrder, MSB_FIRST } from "../_specialise/bit_order.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import { LSB_FIRST, LSB_MIRRORED, mirrorBytes } from "./_lsb_order.ts";

/** Ends an `lsbFirst` whose whole bytes have been written mirrored. */
export function finishMirrored(w: Writer): void {
  const { bytes, lsb: start, pos } = w;
  if ((start & 7) === 0) mirrorBytes(w, start);
  else copyBits(copyWritten(w, start), 0, bytes, start, pos - start);
  w.lsb = -1;
}

function inOrder(g: Generator, order: BitOrder, emit: () => void): void {
  g.flush();
  g.order = order;
  g.phase = 0;
  emit();
  g.flush();
  g.order = MSB_FIRST;
}

/** A written run has left zeros there. */
function skipToByte(g: Generator): void {
  g.statement("pos += (0 - pos) & 7");
}

/** Whatever calls a closure must then take the position from the cursor. */
function callsNoClosure(line: string): boolean {
  return !/\bpos = cursor\.pos|\bpos,.*} = cursor/.test(line);
}

/** A frame may take more bits than it is written in. */
function readsFixedFields(line: string): boolean {
  return callsNoClosure(line) && !line.includes("cursor.enter");
}

/** `padded` is `body` brought to whole bytes. */
export function lsbShape(body: Node, padded: Node): Shape {
  function write(g: Generator, value: string): void {
    const direct = () => inOrder(g, LSB_FIRST, () => g.write(body, value));
    if (g.attempt(direct, callsNoClosure)) return skipToByte(g);
    g.assign("cursor.lsb", "pos");
    inOrder(g, LSB_MIRRORED, () => g.write(padded, value));
    g.step(`${g.constant(finishMirrored, "finishMirrored")}(cursor)`);
  }

  function readBody(g: Generator, value: string): void {
    inOrder(g, LSB_FIRST, () => g.assign(value, g.read(body)));
  }

  /** Emits a read that leaves the cursor alone, if the body is fixed fields only. */
  function readFixed(g: Generator, value: string, otherwise: () => void) {
    if (body.min !== body.max || body.traits & ~SCOPED) return false;
    let isFixed = false;
    const fits = `(pos & 7) === 0 && pos + ${padded.min} <= end`;
    const emit = () =>
      g.if(fits, () => {
        isFixed = g.attempt(() => readBody(g, value), readsFixedFields);
        g.statement(`pos += ${padded.min - body.min}`);
      }, otherwise);
    return g.attempt(emit, () => isFixed);
  }

  return {
    isOrderFree: true,

    read(g, node) {
      if (g.isLsbFirst) return g.read(padded);
      const value = g.let("value");
      const byClosure = () => g.assign(value, g.readByClosure(node));
      if (readFixed(g, value, byClosure)) return value;
      g.assign("cursor.pos", "pos");
      g.if("cursor.isInWholeBytes", () => {
        g.assign("cursor.lsb", "pos");
        readBody(g, value);
        g.assign("cursor.lsb", "-1");
        skipToByte(g);
      }, byClosure);
      return value;
    },

    write(g, value, node) {
      if (g.isLsbFirst) return g.write(padded, value);
      g.if(
        "(pos & 7) === 0",
        () => write(g, value),
        () => g.writeByClosure(node, value),
      );
    },
  };
}
