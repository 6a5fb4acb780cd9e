// Zeros that bring a body to a multiple of some size.

import { putZeros } from "../_engine/bulk.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Generator } from "../_specialise/generator.ts";
import { flatShape } from "../_specialise/run.ts";

/** `bits` rounded up to a multiple of `step`. */
export function aligned(bits: number, step: number): number {
  return Math.ceil(bits / step) * step;
}

/** The padding that brings `bits` to a multiple of `step`. */
export function gap(bits: number, step: number): number {
  return aligned(bits, step) - bits;
}

/** With `isOptional`, the input may end anywhere in the padding. */
export function skipPadding(
  r: Reader,
  bits: number,
  isOptional: boolean,
): Fail | undefined {
  if (!isOptional) return r.skip(bits);
  if (r.wait(bits)) return FAIL;
  r.pos += Math.min(bits, r.left);
}

/** Emits `gap`, and names it. */
export function emitGap(g: Generator, bits: string, step: number): string {
  return g.const("gap", `(${step} - (${bits}) % ${step}) % ${step}`);
}

/** Emits `skipPadding`. */
export function emitSkipPadding(
  g: Generator,
  bits: string,
  isOptional: boolean,
): void {
  const skip = g.constant(skipPadding, "skipPadding");
  g.if(
    `pos + ${bits} <= end`,
    () => g.statement(`pos += ${bits}`),
    () => g.step(`${skip}(cursor, ${bits}, ${isOptional})`),
  );
}

/** Emits the padding after `body`, which has just been written in `bits`. */
export function emitZeros(
  g: Generator,
  body: Node,
  bits: string,
  step: number,
): void {
  if (body.min !== body.max) {
    const count = emitGap(g, bits, step);
    const put = g.constant(putZeros, "putZeros");
    return g.if(`${count} > 0`, () => g.step(`${put}(cursor, ${count})`));
  }
  emitFixedZeros(g, gap(body.min, step));
}

/** Emits `count` zeros, as part of the open run. */
export function emitFixedZeros(g: Generator, count: number): void {
  const zeros = new Node<void>({
    name: "padding",
    min: count,
    max: count,
    shape: flatShape({ bits: count, lsb: "bytes" }),
    read: (r) => r.skip(count),
    write: (w) => putZeros(w, count),
  });
  g.write(zeros, "undefined");
}
