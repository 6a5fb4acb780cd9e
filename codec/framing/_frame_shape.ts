// The fast path of a body whose size is known before it is read.

import { endFrame } from "../_engine/claims.ts";
import type { Fail } from "../_engine/fault.ts";
import { GREEDY, type Node, PLACED } from "../_engine/node.ts";
import { store } from "../_engine/view_types.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";

export function unitName(unit: number): string {
  return unit === 1 ? "bits" : unit === 8 ? "bytes" : "elements";
}

export function uneven(w: Writer, bits: number, unit: number): Fail {
  return w.invalid(`Cannot give the size of ${bits} bits in ${unitName(unit)}`);
}

/** Emits the read of a size, and names it in bits. */
export function emitReadSize(g: Generator, size: Node, unit: number): string {
  const count = g.read(size);
  g.checkCount(count);
  return g.const("bits", `${count} * ${unit}`);
}

export function emitNeed(g: Generator, bits: string): void {
  g.failIf(`pos + ${bits} > end`, `cursor.short(${bits})`);
}

/** Emits what `read` does, with the input ending after `bits` that are known to be there. */
export function emitNarrowed(
  g: Generator,
  bits: string,
  read: () => string,
): string {
  const outerEnd = g.const("outerEnd", "end");
  g.assign("end", `pos + ${bits}`);
  const outerEdge = g.const("outerEdge", "cursor.enter(end)");
  const value = read();
  g.assign("end", outerEnd);
  g.statement(`cursor.leave(end, ${outerEdge})`);
  return value;
}

/** Emits `readWithin`, for `bits` that are known to be there. */
export function emitWithin(g: Generator, bits: string, body: Node): string {
  if (body.span) {
    const span = g.constant(g.order.spanOf(body), "span");
    return g.step(`${span}(cursor, ${bits})`);
  }
  return emitNarrowed(g, bits, () => {
    const value = g.read(body);
    g.assign("pos", "end");
    return value;
  });
}

/** Emits `Writer.reserve`, and names the start. */
export function emitReserve(g: Generator, bits: number): string {
  const start = g.const("start", "pos");
  if (bits > 0) {
    g.room(bits);
    g.statement(`pos += ${bits}`);
    g.phase = (g.phase + bits) % 8;
  }
  return start;
}

/** Emits `writeFramed`, and names how many bits it wrote. */
export function emitFramed(g: Generator, body: Node, value: string): string {
  const first = g.const("first", "pos");
  // A leaf makes no claims.
  if (body.span) g.write(body, value);
  else {
    const claims = g.const("claims", "cursor.claims.length");
    g.write(body, value);
    g.if(`cursor.claims.length !== ${claims}`, () => {
      g.step(
        `${g.constant(endFrame, "endFrame")}(cursor, ${first}, ${claims})`,
      );
    });
  }
  return g.const("bits", `pos - ${first}`);
}

/** Emits `writeSize`. */
export function emitWriteSize(
  g: Generator,
  start: string,
  size: Node,
  bits: string,
  unit: number,
): void {
  const refusal = `${g.constant(uneven, "uneven")}(cursor, ${bits}, ${unit})`;
  if (unit > 1) g.failIf(`${bits} % ${unit} !== 0`, refusal);
  const count = g.const("count", `${bits} / ${unit}`);
  if (size.max === 0) return g.write(size, count);

  function patch(): void {
    const node = g.constant(size, "size");
    g.stepFor(size, `cursor.patch(${start}, ${size.min}, ${node}, ${count})`);
  }

  if (g.isLsbFirst || size.traits & (PLACED | GREEDY)) return patch();
  if (size.code !== 0) {
    const args = `view, ${start} / 8, ${size.code}, ${count}`;
    const stores = `${g.constant(store, "store")}(${args})`;
    return g.if(`(${start} & 7) !== 0 || !${stores}`, patch);
  }
  g.if("cursor.isDraft", patch, () => {
    const stop = g.const("stop", "pos");
    const claims = g.const("claims", "cursor.claims.length");
    g.write(size, count);
    g.step(`cursor.moveBack(${start}, ${size.min}, ${stop}, ${claims})`);
  });
}

/** Finishes a frame that began at `start`, when the writer had this many `claims`. */
export type CloseFrame = (
  w: Writer,
  start: number,
  claims: number,
) => Fail | void;

/** How a frame whose size takes no bits is brought to that size. */
export interface Filler {
  readonly close: CloseFrame;
  /** Emits some or all of the padding. `close` is called only if there is more to do. */
  emit(g: Generator, start: string): void;
}

/** `exact` is the size if it never varies. */
export function frameShape(
  size: Node,
  body: Node,
  unit: number,
  exact?: number,
  filler?: Filler,
): Shape {
  return {
    isOrderFree: true,

    read(g) {
      const bits = emitReadSize(g, size, unit);
      emitNeed(g, bits);
      return emitWithin(g, bits, body);
    },

    write(g, value) {
      const start = emitReserve(g, size.min);
      if (!filler) {
        return emitWriteSize(g, start, size, emitFramed(g, body, value), unit);
      }
      const claims = g.const("claims", "cursor.claims.length");
      g.write(body, value);
      filler.emit(g, start);
      const isUnfinished = exact === undefined
        ? "true"
        : `pos - ${start} !== ${exact * unit} || ` +
          `cursor.claims.length !== ${claims}`;
      const close = g.constant(filler.close, "close");
      const call = `${close}(cursor, ${start}, ${claims})`;
      g.if(isUnfinished, () => g.stepFor(size, call));
    },
  };
}
