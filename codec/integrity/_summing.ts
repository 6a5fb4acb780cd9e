// Computes a checksum over part of the input or output, without a vector if it can.

import {
  copyBits,
  type RangeChecksum,
  rangeFormOf,
} from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import type { Cursor } from "../_engine/cursor.ts";
import type { Fail } from "../_engine/fault.ts";

/** Where a checksum stands inside the bits that it covers. It counts as zeros. */
export interface Hole {
  readonly offset: number;
  readonly bits: number;
}

/** The most that is copied without a new array. */
const SCRATCH_BYTES = 2048;

const rangeForms = /* @__PURE__ */ new WeakMap<
  object,
  RangeChecksum<unknown>
>();
let scratch: Uint8Array | undefined;

/** A `compute` that pads a partial byte with zeros, and whose `range` is used directly. */
export function overBytes<T>(range: RangeChecksum<T>): (bits: BitVector) => T {
  function compute(bits: BitVector): T {
    const bytes = bits.toUint8Array();
    return range(bytes, 0, bytes.length);
  }
  rangeForms.set(compute, range);
  return compute;
}

/** Inside `lsbFirst`, offsets run from the low end of each byte. */
function clearedFromLowEnd(bits: BitVector, hole: Hole): BitVector {
  for (let at = hole.offset; at < hole.offset + hole.bits; at++) {
    const byteEnd = Math.min(at - (at % 8) + 8, bits.size);
    bits = bits.update(byteEnd - 1 - (at % 8), false);
  }
  return bits;
}

export class Summing<T, C extends Cursor> {
  #compute: (bits: BitVector) => T;
  #range: RangeChecksum<T> | undefined;
  #hole: Hole | undefined;
  #bitsOf: (cursor: C, start: number, end: number) => BitVector;

  /** `bitsOf` gives the bits between two positions of a cursor. */
  constructor(
    checksum: { compute(bits: BitVector): T },
    hole: Hole | undefined,
    bitsOf: (cursor: C, start: number, end: number) => BitVector,
  ) {
    const { compute } = checksum;
    this.#compute = (bits) => checksum.compute(bits);
    this.#range = rangeForms.get(compute) as RangeChecksum<T> | undefined ??
      rangeFormOf(compute);
    this.#hole = hole;
    this.#bitsOf = bitsOf;
  }

  /** The bits that the checksum covers. */
  covered(cursor: C, start: number, end: number): BitVector {
    const bits = this.#bitsOf(cursor, start, end);
    const hole = this.#hole;
    if (!hole) return bits;
    if (cursor.lsb >= 0) return clearedFromLowEnd(bits, hole);
    return bits.patch(hole.offset, BitVector.low(hole.bits));
  }

  of(cursor: C, start: number, end: number): T | Fail {
    const range = this.#range;
    const hole = this.#hole;
    const bits = end - start;
    const isBytes = (bits & 7) === 0 &&
      (!hole || ((hole.offset | hole.bits) & 7) === 0);
    if (!range || !isBytes || cursor.lsb >= 0) {
      return cursor.call(this.#compute, this.covered(cursor, start, end));
    }
    if (!hole && (start & 7) === 0) {
      return range(cursor.bytes, start / 8, end / 8);
    }
    const copy = bits / 8 > SCRATCH_BYTES
      ? new Uint8Array(bits / 8)
      : scratch ??= new Uint8Array(SCRATCH_BYTES);
    copyBits(cursor.bytes, start, copy, 0, bits);
    for (let i = 0; hole && i < hole.bits; i += 8) {
      copy[(hole.offset + i) / 8] = 0;
    }
    return range(copy, 0, bits / 8);
  }
}
