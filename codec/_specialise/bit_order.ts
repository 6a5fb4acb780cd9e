// How a run's bits lie in bytes, and how it is moved when it is not where it was expected.

import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { replay } from "./failure.ts";
import type { Shape } from "./generator.ts";
import type { Flat } from "./run.ts";

/** The most bits in a run. */
export const MAX_RUN = 2048;

/** Holds a run from its bit `phase`, with room for that and for a whole last word. */
export const scratch: DataView = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(264),
);

export interface BitOrder {
  readonly isLsbFirst: boolean;
  /** Whether every write goes through `commit`. */
  readonly isStaged: boolean;
  readonly replay: typeof replay;
  /** The shape of `node`, if it holds in this order. */
  shapeOf(node: Node): Shape | undefined;
  /** The `span` of a leaf, or a quicker way to it. */
  spanOf(node: Node): Node["span"];
  /** `flat`, with its pieces as they lie in this order. */
  adapt(flat: Flat): Flat;
  /** Copies the `bits` at `pos` to `scratch`, and returns that. */
  stage(r: Reader, pos: number, phase: number, bits: number): DataView;
  /** Writes the `bits` in `scratch` at `pos`. */
  commit(w: Writer, pos: number, phase: number, bits: number): void;
}

export const MSB_FIRST: BitOrder = {
  isLsbFirst: false,
  isStaged: false,
  replay,
  shapeOf: (node) => node.shape,
  spanOf: (node) => node.span,
  adapt: (flat) => flat,

  stage({ bytes }, pos, phase, bits) {
    const shift = (pos - phase) & 7;
    let from = (pos - phase - shift) / 8;
    // Bytes outside the input count as zeros, and no field looks at them.
    for (let to = 0; to * 8 < phase + bits; to += 4, from += 4) {
      const word = (bytes[from] << 24) | (bytes[from + 1] << 16) |
        (bytes[from + 2] << 8) | bytes[from + 3];
      scratch.setInt32(to, (word << shift) | (bytes[from + 4] >> (8 - shift)));
    }
    return scratch;
  },

  commit(w, pos, phase, bits) {
    w.pos = pos;
    for (let byte = 0; bits > 0; byte += 3, bits -= 24) {
      const width = Math.min(bits, 24);
      w.small(scratch.getInt32(byte) >> (32 - phase - width), width);
    }
  },
};
