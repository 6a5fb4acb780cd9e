// A run of fixed-width fields: one bounds check, and one access for adjacent bit
// fields. A run that starts inside a byte goes through a scratch buffer, so the
// offsets within a run are always static.

import { copyBits } from "../../bits/_internal.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { type Generator, locate, type Place, type Shape } from "./generator.ts";

export const MAX_RUN = 2048;

/** A field of fixed width that calls no user code. */
export interface Flat {
  readonly bits: number;
  /** Whether it has to start on a byte of the run. */
  readonly isAligned?: boolean;
  /** The DataView type that holds it, such as `Uint16`. */
  readonly type?: string;
  readonly isLittle?: boolean;
  /** The value, from expressions for pieces of up to 24 bits. */
  load?(piece: (offset: number, width: number) => string): string;
  /** The pieces of `value`: offset, width, and an expression for the low bits. */
  store?(value: string): [number, number, string][];
  /** A condition on what `load` gave. The field then has no value. */
  readonly isCheck?: boolean;
  /** A condition on a value to write. To throw, as `1n & 1` does, is to refuse it. */
  accepts?(value: string): string;
}

export interface Slot {
  readonly node: Node;
  readonly flat: Flat;
  readonly value: string;
  readonly place: string;
  readonly offset: number;
}

export function flatShape(flat: Flat): Shape | undefined {
  return flat.bits > MAX_RUN ? undefined : {
    read(g, node) {
      const value = g.flat(node, flat);
      return flat.isCheck ? "undefined" : value;
    },
    write: (g, value, node) => void g.flat(node, flat, value),
  };
}

let scratch: [Uint8Array, DataView] | undefined;

function scratchOf(): [Uint8Array, DataView] {
  if (scratch) return scratch;
  const bytes = new Uint8Array(MAX_RUN / 8);
  return scratch = [bytes, new DataView(bytes.buffer)];
}

/** Goes through a run that has failed with the closures, for their exact fault. */
function replay(
  cursor: Reader & Writer,
  nodes: Node[],
  places: Place[],
  values?: unknown[],
): Fail {
  const index = nodes.findIndex((node, i) =>
    (values ? node.write(cursor, values[i]) : node.read(cursor)) === FAIL
  );
  return locate(cursor, places[index]);
}

function replayCall(g: Generator, run: Slot[], values: string): string {
  const nodes = g.constant(run.map((slot) => slot.node));
  const places = run.map((slot) => slot.place);
  return `return c.pos=p,${
    g.constant(replay)
  }(c,${nodes},[${places}]${values})`;
}

function access(verb: string, type: string, byte: number, rest = ""): string {
  return `d.${verb}${type}(i+${byte}${rest})`;
}

function isDirect({ flat, offset }: Slot): boolean {
  return !!flat.type && !(offset & 7);
}

export function readRun(g: Generator, run: Slot[], bits: number): string {
  const [bytes, view] = scratchOf().map((part) => g.constant(part));
  const size = bits + 7 >> 3;
  const code: string[] = [];
  const conditions = ["true"];
  let word = { name: "", start: 0, end: 0 };

  function piece(start: number, width: number): string {
    if (start < word.start || start + width > word.end) {
      const length = Math.min(size, 4);
      const byte = Math.min(start >> 3, size - length);
      const load = length === 3
        ? "d.getUint16(i)<<8|d.getUint8(i+2)"
        : access("get", `Int${length * 8}`, byte);
      word = { name: g.name(), start: byte * 8, end: (byte + length) * 8 };
      code.push(`var ${word.name}=${load}`);
    }
    return `(${word.name}>>${word.end - start - width}&${2 ** width - 1})`;
  }

  for (const slot of run) {
    const { flat, value, offset } = slot;
    const load = isDirect(slot)
      ? access("get", flat.type!, offset / 8, `,${!!flat.isLittle}`)
      : flat.load?.((start, width) => piece(offset + start, width));
    code.push(`var ${value}=${load}`);
    if (flat.isCheck) conditions.push(value);
  }
  return `run:{if(p+${bits}<=end){` +
    `if(p&7)${
      g.constant(copyBits)
    }(c.bytes,p,${bytes},0,${bits}),d=${view},i=0;` +
    `else d=view,i=p/8;${code.join(";")};` +
    `if(${conditions.join("&&")}){p+=${bits};break run}}${
      replayCall(g, run, "")
    }}`;
}

export function writeRun(g: Generator, run: Slot[], bits: number): string {
  const [bytes, view] = scratchOf().map((part) => g.constant(part));
  const code: string[] = [];
  let pieces: [number, number, string][] = [];
  let byte = 0;

  function storePieces(end: number): void {
    while (byte < end) {
      const length = end - byte > 3 ? 4 : end - byte > 1 ? 2 : 1;
      const stop = (byte + length) * 8;
      const terms = pieces
        .filter(([start, width]) => start < stop && start + width > byte * 8)
        .map(([start, width, value]) => {
          const shift = stop - start - width;
          return `(${value}&${2 ** width - 1})${
            shift < 0 ? `>>${-shift}` : `<<${shift}`
          }`;
        });
      code.push(
        access("set", `Int${length * 8}`, byte, `,${terms.join("|") || 0}`),
      );
      byte += length;
    }
    pieces = [];
  }

  for (const slot of run) {
    const { flat, value, offset } = slot;
    if (isDirect(slot)) {
      storePieces(offset / 8);
      code.push(
        access("set", flat.type!, byte, `,${value},${!!flat.isLittle}`),
      );
      byte += flat.bits / 8;
    } else {
      for (const [start, width, bits] of flat.store?.(value) ?? []) {
        pieces.push([offset + start, width, bits]);
      }
    }
  }
  storePieces(bits + 7 >> 3);
  const conditions = run.map(({ flat, value }) =>
    flat.accepts?.(value) ?? true
  );
  const values = `,[${run.map((slot) => slot.value)}]`;
  // A `try` is free, where a `typeof` for each integer costs a sixth of the time.
  const check = `run:{try{if(${conditions.join("&&")})break run}catch{}${
    replayCall(g, run, values)
  }}`;
  return !bits ? check : check +
    `if(p+${bits}>end)c.grow(p+${bits}),view=c.view,end=c.end;` +
    `if(p&7)d=${view},i=0;else d=view,i=p/8;${code.join(";")};` +
    `if(p&7)${g.constant(copyBits)}(${bytes},0,c.bytes,p,${bits});p+=${bits}`;
}
