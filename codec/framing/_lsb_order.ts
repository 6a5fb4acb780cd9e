// Runs of generated code, with bits taken from the low end of each byte. They are
// used only in an `lsbFirst` that starts on a byte.

import { mirror } from "../../bits/_internal.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { type BitOrder, scratch } from "../_specialise/bit_order.ts";
import { replay } from "../_specialise/failure.ts";
import type { Shape } from "../_specialise/generator.ts";
import type { Flat, Piece } from "../_specialise/run.ts";

/** The offsets and widths that cut `bits` into parts of at most `most`. */
function cut(bits: number, most: number): [offset: number, width: number][] {
  return Array.from(
    { length: Math.ceil(bits / most) },
    (_, i) => [i * most, Math.min(bits - i * most, most)],
  );
}

/** An integer whose low bits come first. */
function asBitField(flat: Flat): Flat {
  const { bits } = flat;
  const parts = cut(bits, 24);
  return {
    ...flat,
    isLittle: true,
    load: (piece) =>
      parts.map(([offset, width]) => {
        const isTop = flat.lsb === "signed" && offset + width === bits;
        const term = isTop
          ? `((${piece(offset, width)} << ${32 - width}) >> ${32 - width})`
          : piece(offset, width);
        return offset === 0 ? term : `${term} * ${2 ** offset}`;
      }).join(" + "),
    store: (value) =>
      parts.map(([offset, width]) => {
        const part = offset === 0
          ? value
          : `Math.floor(${value} / ${2 ** offset})`;
        return [offset, width, part];
      }),
  };
}

/** A field that keeps its byte order: each piece is some bytes, the highest first. */
function asBytes(flat: Flat): Flat {
  const { load, store } = flat;
  return {
    ...flat,
    load: load && ((piece) =>
      load((start, bits) => {
        const terms = cut(bits, 8).map(([offset, width]) =>
          `(${piece(start + offset, width)} << ${bits - offset - width})`
        );
        return `(${terms.join(" | ")})`;
      })),
    store: store &&
      ((value) =>
        store(value).flatMap(([start, bits, whole]) =>
          cut(bits, 8).map(([offset, width]): Piece => {
            const part = `(${whole}) >> ${bits - offset - width}`;
            return [start + offset, width, part];
          })
        )),
  };
}

function adapt(flat: Flat): Flat {
  const isBitField = flat.lsb === "signed" || flat.lsb === "unsigned";
  return isBitField ? asBitField(flat) : asBytes(flat);
}

// On a byte, text and bytes are the same in both orders. So a leaf that takes all it
// is given is spared the slow way that it has for `lsbFirst`.

function spanOf(node: Node): Node["span"] {
  const span = node.span!;
  return (r, bits) => {
    const { lsb } = r;
    if (((r.pos | bits) & 7) === 0) r.lsb = -1;
    const value = span(r, bits);
    r.lsb = lsb;
    return value;
  };
}

export function mirrorBytes({ bytes, pos }: Writer, start: number): void {
  for (let i = start / 8; i < pos / 8; i++) bytes[i] = mirror(bytes[i]);
}

function writeLeaf(w: Writer, leaf: Node, value: unknown): Fail | void {
  const { lsb, pos } = w;
  if ((pos & 7) === 0) {
    w.lsb = -1;
    const failed = leaf.write(w, value);
    w.lsb = lsb;
    if (failed) return FAIL;
    if ((w.pos & 7) === 0) return mirrorBytes(w, pos);
    w.pos = pos;
  }
  return leaf.write(w, value);
}

const LEAF: Shape = {
  read: (g, node) => g.readByClosure(node),
  write(g, value, node) {
    const args = `cursor, ${g.constant(node, "leaf")}, ${value}`;
    g.step(`${g.constant(writeLeaf, "writeLeaf")}(${args})`);
  },
};

function shapeOf({ shape, span }: Node): Shape | undefined {
  if (span) return LEAF;
  return shape?.isOrderFree ? shape : undefined;
}

function stage({ bytes }: Reader, pos: number, phase: number, bits: number) {
  const shift = (pos - phase) & 7;
  let from = (pos - phase - shift) / 8;
  for (let to = 0; to * 8 < phase + bits; to += 4, from += 4) {
    const rest = bytes[from + 1] | (bytes[from + 2] << 8) |
      (bytes[from + 3] << 16) | (bytes[from + 4] << 24);
    const word = (rest << (8 - shift)) | (bytes[from] >> shift);
    scratch.setInt32(to, word, true);
  }
  return scratch;
}

/** Code that calls no closure leaves `lsb` unset until it fails. Any byte will do for it. */
const replayInOrder: typeof replay = (cursor, ...rest) => {
  cursor.lsb = Math.max(cursor.lsb, 0);
  return replay(cursor, ...rest);
};

/** The byte's worth of `scratch` from its bit `start`. */
function stagedByte(start: number): number {
  return (scratch.getUint16(start >> 3, true) >> (start & 7)) & 0xff;
}

/** Bytes are written as they will stay, so no closure may write among them. */
export const LSB_FIRST: BitOrder = {
  isLsbFirst: true,
  isStaged: false,
  replay: replayInOrder,
  shapeOf,
  spanOf,
  adapt,
  stage,
  commit({ bytes }, pos, phase, bits) {
    const used = pos & 7;
    let index = (pos - used) / 8;
    let held = bytes[index] & ((1 << used) - 1);
    for (let done = 0; done < bits; done += 8) {
      const mask = (1 << Math.min(bits - done, 8)) - 1;
      held |= (stagedByte(phase + done) & mask) << used;
      bytes[index++] = held;
      held >>= 8;
    }
    if (index * 8 < pos + bits) bytes[index] = held;
  },
};

/** Writes as the closures do, mirrored until the end, so that the two can be mixed. */
export const LSB_MIRRORED: BitOrder = {
  isLsbFirst: true,
  shapeOf,
  spanOf,
  adapt,
  stage,
  isStaged: true,
  replay,
  commit(w, pos, phase, bits) {
    w.pos = pos;
    for (let done = 0; done < bits; done += 8) {
      w.small(stagedByte(phase + done), Math.min(bits - done, 8));
    }
  },
};
