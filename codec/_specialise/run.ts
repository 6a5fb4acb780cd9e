// A run of fixed-width fields: one bounds check, and one access for adjacent bit
// fields. Its bytes are those of the DataView `data`, from the index `at`.
//
// Its offsets are static, since the generator guesses its phase: how far into a byte
// it starts. Where the guess is wrong, the run goes through a scratch buffer.

import type { Node } from "../_engine/node.ts";
import { MAX_RUN, scratch } from "./bit_order.ts";

import type { Generator, Shape } from "./generator.ts";

/** Some bits of a field: their offset in it, their width, and an expression for them. */
export type Piece = [offset: number, width: number, bits: string];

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
  /** The pieces of `value`. The bits above a piece's width are dropped. */
  store?(value: string): Piece[];
  /** What a DataView is given for `value`, if not that itself. */
  stored?(value: string): string;
  /** Whether `load` gives a condition. The field then has no value. */
  readonly isCheck?: boolean;
  /** A condition on a value to write. To throw, as `1n & 1` does, is to refuse it. */
  accepts?(value: string): string;
  /**
   * What it is inside `lsbFirst`. Without this, its closures run there.
   *
   * - `"bytes"`: each piece is what `r.uint(width, false)` gives, and `type` holds.
   * - `"unsigned"`, `"signed"`: a `number` whose low bits come first.
   */
  readonly lsb?: "bytes" | "unsigned" | "signed";
}

export interface Slot {
  readonly node: Node;
  readonly flat: Flat;
  readonly value: string;
  readonly place: string;
  /** Counted from the start of the run's first byte. */
  readonly offset: number;
}

export interface Run {
  readonly slots: Slot[];
  readonly phase: number;
  bits: number;
}

export function flatShape(flat: Flat): Shape | undefined {
  if (flat.bits > MAX_RUN) return undefined;
  return {
    isOrderFree: flat.lsb !== undefined,
    read(g, node) {
      const value = g.flat(node, flat);
      return flat.isCheck ? "undefined" : value;
    },
    write(g, value, node) {
      g.flat(node, flat, value);
    },
  };
}

/** Points `data` and `at` at the run, or else at the DataView `staged`. */
function selectData(g: Generator, isInPlace: string, run: Run, staged: string) {
  const index = run.phase > 0 ? `(pos - ${run.phase}) / 8` : "pos / 8";
  g.line(`if (${isInPlace}) data = view, at = ${index};`);
  g.line(`else data = ${staged}, at = 0;`);
}

function moveCall(g: Generator, move: "stage" | "commit", run: Run): string {
  const name = g.constant(g.order[move], move);
  return `${name}(cursor, pos, ${run.phase}, ${run.bits})`;
}

/** A statement that finds the run's fault with the closures, and returns it. */
function replayOf(g: Generator, { slots }: Run, values?: string): string {
  const nodes = g.constant(slots.map((slot) => slot.node), "nodes");
  const places = `[${slots.map((slot) => slot.place).join(", ")}]`;
  const args = values ? `${places}, ${values}` : places;
  return `return ${
    g.constant(g.order.replay, "replay")
  }(cursor, pos, ${nodes}, ${args})`;
}

function getter(type: string, byte: number, isLittle?: boolean): string {
  return `data.get${type}(at + ${byte}${isLittle ? ", true" : ""})`;
}

function setter(type: string, byte: number, value: string, isLittle?: boolean) {
  return `data.set${type}(at + ${byte}, ${value}${isLittle ? ", true" : ""})`;
}

function isDirect({ flat, offset }: Slot): boolean {
  return flat.type !== undefined && offset % 8 === 0;
}

function maskOf(width: number): string {
  return `0x${(2 ** width - 1).toString(16)}`;
}

/** Gives expressions for bits of a run of `size` bytes, loading up to four at a time. */
function pieceLoader(
  g: Generator,
  size: number,
): (start: number, width: number) => string {
  const { isLsbFirst } = g;
  const length = Math.min(size, 4);
  let word = { name: "", start: 0, end: 0 };

  function load(byte: number): string {
    if (length !== 3) return getter(`Int${length * 8}`, byte, isLsbFirst);
    const high = getter("Uint16", isLsbFirst ? 1 : 0, isLsbFirst);
    return `(${high} << 8) | ${getter("Uint8", isLsbFirst ? 0 : 2)}`;
  }

  return (start, width) => {
    if (start < word.start || start + width > word.end) {
      const byte = Math.min(Math.floor(start / 8), size - length);
      const name = g.const("word", load(byte));
      word = { name, start: byte * 8, end: (byte + length) * 8 };
    }
    const shift = isLsbFirst ? start - word.start : word.end - start - width;
    return `((${word.name} >> ${shift}) & ${maskOf(width)})`;
  };
}

export function readRun(g: Generator, run: Run): void {
  const { slots, phase, bits } = run;
  const replayed = replayOf(g, run);
  g.when(`pos + ${bits} > end`, replayed);
  selectData(g, `(pos & 7) === ${phase}`, run, moveCall(g, "stage", run));

  const piece = pieceLoader(g, Math.ceil((phase + bits) / 8));
  const checks: string[] = [];
  for (const slot of slots) {
    const { flat, value, offset } = slot;
    const load = isDirect(slot)
      ? getter(flat.type!, offset / 8, flat.isLittle)
      : flat.load?.((start, width) => piece(offset + start, width));
    g.statement(`const ${value} = ${load}`);
    if (flat.isCheck) checks.push(value);
  }
  if (checks.length > 0) g.when(`!(${checks.join(" && ")})`, replayed);
  g.statement(`pos += ${bits}`);
}

/** Stores the bytes `from` to `to` of a run, up to four at a time. */
function storePieces(
  g: Generator,
  pieces: Piece[],
  from: number,
  to: number,
): void {
  const { isLsbFirst } = g;
  for (let byte = from; byte < to;) {
    const length = [4, 2, 1].find((length) => byte + length <= to)!;
    const first = byte * 8;
    const stop = first + length * 8;
    const terms = pieces
      .filter(([start, width]) => start < stop && start + width > first)
      .map(([start, width, value]) => {
        const shift = isLsbFirst ? start - first : stop - start - width;
        const moved = shift < 0 ? `>> ${-shift}` : `<< ${shift}`;
        return `(((${value}) & ${maskOf(width)}) ${moved})`;
      });
    const word = terms.join(" | ") || "0";
    g.statement(setter(`Int${length * 8}`, byte, word, isLsbFirst));
    byte += length;
  }
}

/** Whether a small integer is best stored with its neighbours, as each store checks its bounds. */
function sharesWord(g: Generator, { bits, store, isLittle }: Flat): boolean {
  if (!store) return false;
  return bits === 8 || (bits === 16 && Boolean(isLittle) === g.isLsbFirst);
}

function storeDirect(g: Generator, { flat, value, offset }: Slot): void {
  const store = (argument: string) =>
    setter(flat.type!, offset / 8, argument, flat.isLittle);
  g.statement(store(flat.stored?.(value) ?? value));
  // Every NaN is written as the constant one. A `?:` here would box each float.
  if (flat.type!.startsWith("Float")) {
    g.when(`${value} !== ${value}`, store("NaN"));
  }
}

function checkValues(g: Generator, run: Run): void {
  const { slots } = run;
  const conditions = slots.flatMap(({ flat, value }) =>
    flat.accepts?.(value) ?? []
  );
  if (conditions.length === 0) return;
  const values = `[${slots.map((slot) => slot.value).join(", ")}]`;
  const label = g.name("check");
  g.block(`${label}:`, () => {
    // A `try` is free, where a `typeof` for each integer costs a sixth of the time.
    g.line(`try { if (${conditions.join(" && ")}) break ${label}; } catch {}`);
    g.statement(replayOf(g, run, values));
  });
}

export function writeRun(g: Generator, run: Run): void {
  const { slots, phase, bits } = run;
  checkValues(g, run);
  if (bits === 0) return;
  g.room(bits);
  const isInPlace = g.order.isStaged ? "false" : `(pos & 7) === ${phase}`;
  selectData(g, isInPlace, run, g.constant(scratch, "scratch"));

  let pieces: Piece[] = [];
  if (phase > 0) {
    // What is already in the first byte stays.
    const shift = g.isLsbFirst ? 0 : 8 - phase;
    pieces.push([0, phase, `${getter("Uint8", 0)} >> ${shift}`]);
  }
  let stored = 0;
  for (const slot of slots) {
    const { flat, value, offset } = slot;
    if (isDirect(slot) && !sharesWord(g, flat)) {
      storePieces(g, pieces, stored, offset / 8);
      storeDirect(g, slot);
      pieces = [];
      stored = (offset + flat.bits) / 8;
    } else {
      for (const [start, width, bits] of flat.store?.(value) ?? []) {
        pieces.push([offset + start, width, bits]);
      }
    }
  }
  storePieces(g, pieces, stored, Math.ceil((phase + bits) / 8));

  g.when(`!(${isInPlace})`, moveCall(g, "commit", run));
  g.statement(`pos += ${bits}`);
}
