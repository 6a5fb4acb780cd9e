// A run of fixed-width fields: one bounds check, and one access for adjacent bit
// fields. Its bytes are those of the DataView `data`, from the index `at`. A run that
// starts inside a byte goes through a scratch buffer, so its offsets are always static.

import { copyBits } from "../../bits/_internal.ts";
import type { Node } from "../_engine/node.ts";
import { replay } from "./failure.ts";
import type { Generator, Shape } from "./generator.ts";

export const MAX_RUN = 2048;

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
  readonly offset: number;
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

let scratch: { bytes: Uint8Array; view: DataView } | undefined;

function scratchOf(g: Generator): { bytes: string; view: string } {
  if (!scratch) {
    const bytes = new Uint8Array(MAX_RUN / 8);
    scratch = { bytes, view: new DataView(bytes.buffer) };
  }
  return {
    bytes: g.constant(scratch.bytes, "scratchBytes"),
    view: g.constant(scratch.view, "scratchView"),
  };
}

/** Points `data` and `at` at the run. `fill` emits what the scratch buffer needs first. */
function selectData(g: Generator, fill?: () => void): void {
  g.if("(pos & 7) === 0", () => {
    g.assign("data", "view");
    g.assign("at", "pos / 8");
  }, () => {
    fill?.();
    g.assign("data", scratchOf(g).view);
    g.assign("at", "0");
  });
}

function copyCall(g: Generator, ...args: (string | number)[]): string {
  return `${g.constant(copyBits, "copyBits")}(${args.join(", ")})`;
}

/** A statement that finds the run's fault with the closures, and returns it. */
function replayOf(g: Generator, run: Slot[], values?: string): string {
  const nodes = g.constant(run.map((slot) => slot.node), "nodes");
  const places = `[${run.map((slot) => slot.place).join(", ")}]`;
  const args = values ? `${places}, ${values}` : places;
  return `return ${
    g.constant(replay, "replay")
  }(cursor, pos, ${nodes}, ${args})`;
}

function access(method: string, byte: number, ...args: unknown[]): string {
  return `data.${method}(${[`at + ${byte}`, ...args].join(", ")})`;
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
  let word = { name: "", start: 0, end: 0 };
  return (start, width) => {
    if (start < word.start || start + width > word.end) {
      const length = Math.min(size, 4);
      const byte = Math.min(Math.floor(start / 8), size - length);
      const load = length === 3
        ? `(${access("getUint16", 0)} << 8) | ${access("getUint8", 2)}`
        : access(`getInt${length * 8}`, byte);
      const name = g.const("word", load);
      word = { name, start: byte * 8, end: (byte + length) * 8 };
    }
    return `((${word.name} >> ${word.end - start - width}) & ${maskOf(width)})`;
  };
}

export function readRun(g: Generator, run: Slot[], bits: number): void {
  const replayed = replayOf(g, run);
  g.if(`pos + ${bits} > end`, () => g.statement(replayed));
  selectData(g, () => {
    g.statement(
      copyCall(g, "cursor.bytes", "pos", scratchOf(g).bytes, 0, bits),
    );
  });

  const piece = pieceLoader(g, Math.ceil(bits / 8));
  for (const slot of run) {
    const { flat, value, offset } = slot;
    const load = isDirect(slot)
      ? access(`get${flat.type}`, offset / 8, flat.isLittle ?? false)
      : flat.load?.((start, width) => piece(offset + start, width));
    g.statement(`const ${value} = ${load}`);
  }

  const checks = run.filter(({ flat }) => flat.isCheck).map(({ value }) =>
    value
  );
  if (checks.length > 0) {
    g.if(`!(${checks.join(" && ")})`, () => g.statement(replayed));
  }
  g.statement(`pos += ${bits}`);
}

/** Stores the bytes `from` to `to` of a run, up to four at a time. */
function storePieces(
  g: Generator,
  pieces: Piece[],
  from: number,
  to: number,
): void {
  for (let byte = from; byte < to;) {
    const length = [4, 2, 1].find((length) => byte + length <= to)!;
    const stop = (byte + length) * 8;
    const terms = pieces
      .filter(([start, width]) => start < stop && start + width > byte * 8)
      .map(([start, width, value]) => {
        const shift = stop - start - width;
        const moved = shift < 0 ? `>> ${-shift}` : `<< ${shift}`;
        return `(((${value}) & ${maskOf(width)}) ${moved})`;
      });
    g.statement(access(`setInt${length * 8}`, byte, terms.join(" | ") || 0));
    byte += length;
  }
}

function checkValues(g: Generator, run: Slot[]): void {
  const conditions = run.flatMap(({ flat, value }) =>
    flat.accepts?.(value) ?? []
  );
  if (conditions.length === 0) return;
  const values = `[${run.map((slot) => slot.value).join(", ")}]`;
  const label = g.name("check");
  g.block(`${label}:`, () => {
    // A `try` is free, where a `typeof` for each integer costs a sixth of the time.
    g.tryCatch(
      () => g.if(conditions.join(" && "), () => g.statement(`break ${label}`)),
      () => {},
    );
    g.statement(replayOf(g, run, values));
  });
}

export function writeRun(g: Generator, run: Slot[], bits: number): void {
  checkValues(g, run);
  if (bits === 0) return;
  g.room(bits);
  selectData(g);

  let pieces: Piece[] = [];
  let stored = 0;
  for (const slot of run) {
    const { flat, value, offset } = slot;
    if (isDirect(slot)) {
      storePieces(g, pieces, stored, offset / 8);
      const argument = flat.stored?.(value) ?? value;
      g.statement(
        access(`set${flat.type}`, offset / 8, argument, flat.isLittle ?? false),
      );
      pieces = [];
      stored = (offset + flat.bits) / 8;
    } else {
      for (const [start, width, bits] of flat.store?.(value) ?? []) {
        pieces.push([offset + start, width, bits]);
      }
    }
  }
  storePieces(g, pieces, stored, Math.ceil(bits / 8));

  g.if("(pos & 7) !== 0", () => {
    g.statement(
      copyCall(g, scratchOf(g).bytes, 0, "cursor.bytes", "pos", bits),
    );
  });
  g.statement(`pos += ${bits}`);
}
