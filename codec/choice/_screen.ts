// Spares `choice` a fault for each alternative that the first byte rules out.

import type { Cursor } from "../_engine/cursor.ts";
import { FAIL } from "../_engine/fault.ts";
import { type Node, PLACED, SCOPED } from "../_engine/node.ts";
import { Reader } from "../_engine/reader.ts";
import { OPEN } from "../_engine/window.ts";

/** Uses before it starts to learn, so that a codec built for one value pays nothing. */
const WARM = 32;
const UNKNOWN_YET = -1;

/** What fails on the start of a stream would fail whatever came next. */
function failsOn(node: Node, byte: number): boolean {
  if (node.traits & (SCOPED | PLACED)) return false;
  const r = new Reader();
  r.load(Uint8Array.of(byte));
  r.open(8, OPEN);
  return r.attempt(node) === FAIL && !r.fault.isFatal;
}

export class Screen {
  #nodes: readonly Node[];
  #uses = 0;
  #skips: Int32Array | undefined;

  constructor(nodes: readonly Node[]) {
    this.#nodes = nodes;
  }

  /** How many alternatives, from the first, fail on the whole byte at `pos`. */
  skipsAt({ bytes, lsb }: Cursor, pos: number): number {
    if ((pos & 7) !== 0 || lsb >= 0) return 0;
    if (!this.#skips && ++this.#uses < WARM) return 0;
    const skips = this.#skips ??= new Int32Array(256).fill(UNKNOWN_YET);
    const byte = bytes[pos / 8];
    if (skips[byte] === UNKNOWN_YET) {
      const first = this.#nodes.findIndex((node) => !failsOn(node, byte));
      skips[byte] = first < 0 ? this.#nodes.length : first;
    }
    return skips[byte];
  }
}
