// Runs of generated code, with bits taken from the low end of each byte. They are
// used only in an `lsbFirst` that starts on a byte.

import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { type BitOrder, scratch } from "../_specialise/bit_order.ts";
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

function shapeOf({ shape }: Node): Shape | undefined {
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

/** The byte's worth of `scratch` from its bit `start`. */
function stagedByte(start: number): number {
  return (scratch.getUint16(start >> 3, true) >> (start & 7)) & 0xff;
}

/** Bytes are written as they will stay, so no closure may write among them. */
export const LSB_FIRST: BitOrder = {
  isLsbFirst: true,
  isStaged: false,
  shapeOf,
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
  adapt,
  stage,
  isStaged: true,
  commit(w, pos, phase, bits) {
    w.pos = pos;
    for (let done = 0; done < bits; done += 8) {
      w.small(stagedByte(phase + done), Math.min(bits - done, 8));
    }
  },
};
