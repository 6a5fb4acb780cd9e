import { bitVectorOf, copyBits } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import type { DecodeOptions } from "../types.ts";
import { Cursor, limitOf, MAX_DEPTH } from "./cursor.ts";
import { FAIL, type Fail, type Key } from "./fault.ts";
import type { Node } from "./node.ts";
import { load } from "./view_types.ts";

/** Nothing follows `end`. */
export const HARD = 0;
/** Nothing follows `end`, and up to 7 bits before it may be padding. */
export const PADDED = 1;
/** A stream may bring more. */
export const OPEN = 2;

const MAX_EMPTY_ELEMENTS = 65536;

/** Stands between a codec and its children, which then run as closures. */
export interface Observer {
  read(node: Node, key: Key | undefined): unknown;
  /** The state that this loop last saved, with the position restored. */
  resume?(): unknown;
  /** Saves a loop's state, so that it need not start over when input arrives. */
  save?(state: unknown): void;
}

/** Records read in one go. `pos` is the end of the last, and `room` the most to hold. */
export interface Batch {
  values: unknown[];
  count: number;
  room: number;
  pos: number;
}

export class Reader extends Cursor {
  edge = HARD;
  /** At an open edge, where the input is known to stop. */
  horizon = Infinity;
  /** After starving, how far the input must reach for a retry to get further. */
  need = 0;
  maxEmpty = MAX_EMPTY_ELEMENTS;
  /** How many elements have been read from no bits. */
  empties = 0;
  /** Whether byte fields are copied rather than viewed. */
  copies = false;
  observer: Observer | undefined = undefined;
  /** Where a stream collects records in bulk. */
  batch: Batch = undefined!;
  // Copying a small input here costs a fraction of making a DataView for it.
  #mirror = this.bytes;
  #mirrorView = this.view;

  load(bytes: Uint8Array): void {
    this.bytes = bytes;
    if (bytes.length > 1024) {
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    } else {
      this.#mirror.set(bytes);
      this.view = this.#mirrorView;
    }
  }

  /** Lets go of the input. */
  unload(): void {
    this.bytes = this.#mirror;
    this.view = this.#mirrorView;
  }

  override unwind(): void {
    super.unwind();
    this.copies = false;
  }

  setLimits(options: DecodeOptions = {}): void {
    this.maxDepth = limitOf("maxDepth", options.maxDepth, MAX_DEPTH);
    this.maxEmpty = limitOf(
      "maxEmptyElements",
      options.maxEmptyElements,
      MAX_EMPTY_ELEMENTS,
    );
  }

  /** Reads a child. `key` is its step in the path, if it has one. */
  read<A>(node: Node<A>, key?: Key): A | Fail {
    const start = this.pos;
    const { code, min } = node;
    if (
      code && !(start & 7) && start + min <= this.end && this.lsb < 0 &&
      !this.observer
    ) {
      this.pos = start + min;
      return load(this.view, start / 8, code) as A;
    }
    const value = this.observer
      ? this.observer.read(node, key) as A | Fail
      : this.lsb < 0
      ? node.fastRead(this)
      : node.read(this);
    return value === FAIL && key !== undefined ? this.blame(key, start) : value;
  }

  /** Like `read`, but a failure leaves the reader as it was. */
  attempt<A>(node: Node<A>, key?: Key): A | Fail {
    const { pos, end, edge, horizon, scope, depth, copies, lsb } = this;
    const value = this.read(node, key);
    if (value === FAIL) {
      this.pos = pos;
      this.end = end;
      this.edge = edge;
      this.horizon = horizon;
      this.scope = scope;
      this.depth = depth;
      this.copies = copies;
      this.lsb = lsb;
    }
    return value;
  }

  /** Reads `node` from the next `bits` alone, and skips what it leaves. */
  within<A>(bits: number, node: Node<A>, key?: Key): A | Fail {
    const { end, edge } = this;
    const stop = this.pos + bits;
    if (stop > end) return this.short(bits);
    this.end = stop;
    this.edge = HARD;
    const value = this.read(node, key);
    this.pos = stop;
    this.end = end;
    this.edge = edge;
    return value;
  }

  /** Starves if the next `bits` are not here and more input may come. */
  wait(bits: number): Fail | undefined {
    if (this.edge !== OPEN || this.pos + bits <= this.end) return;
    this.need = Math.min(this.pos + bits, this.horizon);
    return this.fail("starved", "");
  }

  /** The failure for wanting `bits` that are not here. */
  short(bits: number): Fail {
    const left = (this.edge === OPEN ? this.horizon : this.end) - this.pos;
    return bits <= left ? this.wait(bits)! : this.fail(
      "insufficient-bits",
      `Cannot read ${bits} bits: only ${left} are left`,
    );
  }

  /** Fails unless the input is used up. */
  finish(): Fail | undefined {
    const left = this.end - this.pos;
    if (left < (this.edge === PADDED ? 8 : 1)) return;
    this.fail("trailing-bits", `Cannot finish: ${left} bits are left over`);
    this.fault.offset = this.pos + this.origin;
    return FAIL;
  }

  // The methods below leave the bounds check to the caller.

  /** Reads 1 to 24 bits, or 1 to 8 inside `lsbFirst`. */
  small(width: number): number {
    const { bytes, pos, lsb } = this;
    this.pos = pos + width;
    if (lsb < 0) return bitsAt(bytes, pos, width);
    const used = pos - lsb & 7;
    const next = used + width > 8 ? bitsAt(bytes, pos - used + 8, 8) : 0;
    return (next << 8 | bitsAt(bytes, pos - used, 8)) >> used &
      (1 << width) - 1;
  }

  /** Reads up to 53 bits. In little-endian order a partial byte comes last. */
  uint(width: number, little: boolean): number {
    const most = little || this.lsb >= 0 ? 8 : 24;
    if (width <= most) return this.small(width);
    let value = 0;
    for (let scale = 1; width > 0; width -= most, scale *= 256) {
      const step = Math.min(width, most);
      const piece = this.small(step);
      value = little ? value + piece * scale : value * (1 << step) + piece;
    }
    return value;
  }

  /** Whether the next bits can be shared with the input as they stand. */
  isViewable(bits: number): boolean {
    return !this.copies &&
      (this.lsb < 0 || !((this.pos - this.lsb | bits) & 7));
  }

  /** Reads bits into new memory, from its first bit. */
  copy(bits: number): Uint8Array {
    const bytes = new Uint8Array(Math.ceil(bits / 8));
    if (this.lsb < 0) {
      copyBits(this.bytes, this.pos, bytes, 0, bits);
      this.pos += bits;
    } else {
      for (let i = 0; bits > 0; i++, bits -= 8) {
        const width = Math.min(bits, 8);
        bytes[i] = this.small(width) << 8 - width;
      }
    }
    return bytes;
  }

  /** Reads whole bytes, as a view if it can. */
  take(bits: number): Uint8Array {
    const { pos } = this;
    if (pos & 7 || !this.isViewable(bits)) return this.copy(bits);
    this.pos += bits;
    // Not `subarray`, which would give a Node Buffer for a Buffer.
    const { buffer, byteOffset } = this.bytes;
    return new Uint8Array(buffer, byteOffset + pos / 8, bits / 8);
  }

  takeBits(bits: number): BitVector {
    if (!this.isViewable(bits)) return bitVectorOf(this.copy(bits), 0, bits);
    this.pos += bits;
    return bitVectorOf(this.bytes, this.pos - bits, bits);
  }
}

/** Counts elements that took no bits, since the input does not bound those. */
export function countEmpty(r: Reader, count = 1): Fail | undefined {
  if ((r.empties += count) <= r.maxEmpty) return;
  return r.fail(
    "limit-exceeded",
    `Cannot read more than ${r.maxEmpty} empty elements: see the maxEmptyElements option`,
  );
}

function bitsAt(bytes: Uint8Array, pos: number, width: number): number {
  const used = pos & 7;
  let index = (pos - used) / 8;
  let word = bytes[index] & 255 >> used;
  let held = 8 - used;
  for (; held < width; held += 8) word = word << 8 | bytes[++index];
  return word >> held - width;
}
