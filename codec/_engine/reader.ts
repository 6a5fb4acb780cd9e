import { bitVectorOf, copyBits } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import type { DecodeOptions } from "../types.ts";
import { limitOf, MAX_DEPTH } from "./cursor.ts";
import { FAIL, type Fail, type Key } from "./fault.ts";
import type { Node } from "./node.ts";
import type { Region } from "./region.ts";
import { load } from "./view_types.ts";
import { Window } from "./window.ts";

const MAX_EMPTY_ELEMENTS = 65536;
const MAX_REREAD_BYTES = 16777216;
/** Copying an input this small costs a fraction of making a DataView for it. */
const MIRROR_BYTES = 1024;

/**
 * The array that `loadShared` last saw, until the next microtask. A WeakMap would
 * keep every chunk of a stream until a full collection.
 */
let shared: { bytes: Uint8Array; length: number; view: DataView } | undefined;

function forgetShared(): void {
  shared = undefined;
}

/** Stands between a codec and its children, which then run as closures. */
export interface Observer {
  read(node: Node, key: Key | undefined): unknown;
  /** Stands in for `read` at the target of a pointer, where the reader now is. */
  follow?(node: Node): unknown;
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

/** What a record has counted so far, which a retry must not count again. */
export interface Tally {
  readonly empties: number;
  readonly reach: number;
  readonly furthest: number;
  readonly reread: number;
}

/** Reads bits from its window. */
export class Reader extends Window {
  maxEmpty = MAX_EMPTY_ELEMENTS;
  /** How many elements have been read from no bits. */
  empties = 0;
  region: Region | undefined = undefined;
  /** The offset up to which the targets of `region` have been read. */
  reach = 0;
  /** The same for every region of the record. */
  furthest = 0;
  /** How many more bits the record's targets have taken than they span. */
  reread = 0;
  maxRereadBytes = MAX_REREAD_BYTES;
  /** Whether byte fields are copied rather than viewed. */
  copies = false;
  /** Set while the key of an object is read: a quicker way to text that was seen before. */
  knownText:
    | ((bytes: Uint8Array, start: number, length: number) => string | undefined)
    | undefined = undefined;
  observer: Observer | undefined = undefined;
  /** Where a stream collects records in bulk. */
  batch: Batch = undefined!;

  #mirror = this.bytes;
  #mirrorView = this.view;

  /** `view` is a view of `bytes`, if the caller has one. */
  load(bytes: Uint8Array, view?: DataView): void {
    this.bytes = bytes;
    if (view) this.view = view;
    else if (bytes.length > MIRROR_BYTES) {
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    } else {
      this.#mirror.set(bytes);
      this.view = this.#mirrorView;
    }
  }

  /** Like `load`, for an array of which other parts are likely to be decoded too. */
  loadShared(bytes: Uint8Array): void {
    const { length } = bytes;
    // An array on a resizable buffer may have changed its length.
    if (shared?.bytes === bytes && shared.length === length) {
      this.bytes = bytes;
      this.view = shared.view;
      return;
    }
    this.load(bytes);
    if (length <= MIRROR_BYTES) return;
    if (!shared) queueMicrotask(forgetShared);
    shared = { bytes, length, view: this.view };
  }

  /** Lets go of the input. */
  unload(): void {
    this.bytes = this.#mirror;
    this.view = this.#mirrorView;
  }

  override unwind(): void {
    super.unwind();
    this.copies = false;
    this.knownText = undefined;
    this.region = undefined;
  }

  setLimits(options: DecodeOptions = {}): void {
    this.maxDepth = limitOf("maxDepth", options.maxDepth, MAX_DEPTH);
    this.maxEmpty = limitOf(
      "maxEmptyElements",
      options.maxEmptyElements,
      MAX_EMPTY_ELEMENTS,
    );
    this.maxRereadBytes = limitOf(
      "maxRereadBytes",
      options.maxRereadBytes,
      MAX_REREAD_BYTES,
    );
  }

  tally(): Tally {
    const { empties, reach, furthest, reread } = this;
    return { empties, reach, furthest, reread };
  }

  restoreTally({ empties, reach, furthest, reread }: Tally): void {
    this.empties = empties;
    this.reach = reach;
    this.furthest = furthest;
    this.reread = reread;
  }

  /** Counts elements that took no bits, since the input does not bound those. */
  countEmpty(count: number): Fail | undefined {
    this.empties += count;
    if (this.empties <= this.maxEmpty) return;
    return this.fail(
      "limit-exceeded",
      `Cannot read more than ${this.maxEmpty} empty elements: see the maxEmptyElements option`,
    );
  }

  /** Reads a child. `key` is its step in the path, if it has one. */
  read<A>(node: Node<A>, key?: Key): A | Fail {
    const start = this.pos;
    const { code, min } = node;
    let value: A | Fail;
    if (this.observer) value = this.observer.read(node, key) as A | Fail;
    else if (this.lsb >= 0) value = node.read(this);
    else if (code !== 0 && (start & 7) === 0 && start + min <= this.end) {
      this.pos = start + min;
      return load(this.view, start / 8, code) as A;
    } else value = node.fastRead(this);
    return value === FAIL && key !== undefined ? this.blame(key, start) : value;
  }

  /** Like `read`, but a failure leaves the reader as it was. */
  readOrRewind<A>(node: Node<A>, key?: Key): A | Fail {
    const { pos, end, edge, scope, depth, copies, lsb, reach } = this;
    const value = this.read(node, key);
    if (value !== FAIL) return value;
    // Generated code returns from inside its frames.
    this.leave(end, edge);
    this.pos = pos;
    this.scope = scope;
    this.depth = depth;
    this.copies = copies;
    this.lsb = lsb;
    this.reach = reach;
    return FAIL;
  }

  /** `readOrRewind`, for a caller that has another way to go if `node` fails. */
  attempt<A>(node: Node<A>, key?: Key): A | Fail {
    this.alternatives++;
    const value = this.readOrRewind(node, key);
    this.alternatives--;
    return value;
  }

  // The methods below leave the bounds check to the caller.

  /** Reads 1 to 24 bits, or 1 to 8 inside `lsbFirst`. */
  small(width: number): number {
    const { bytes, pos, lsb } = this;
    this.pos = pos + width;
    if (lsb < 0) return bitsAt(bytes, pos, width);
    const used = (pos - lsb) & 7;
    const low = bitsAt(bytes, pos - used, 8);
    const high = used + width > 8 ? bitsAt(bytes, pos - used + 8, 8) : 0;
    return (((high << 8) | low) >> used) & ((1 << width) - 1);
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
    if (this.copies) return false;
    return this.lsb < 0 || ((this.pos - this.lsb) % 8 === 0 && bits % 8 === 0);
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
        bytes[i] = this.small(width) << (8 - width);
      }
    }
    return bytes;
  }

  /** Reads whole bytes, as a view if it can. */
  take(bits: number): Uint8Array {
    const { pos } = this;
    if ((pos & 7) !== 0 || !this.isViewable(bits)) return this.copy(bits);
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

function bitsAt(bytes: Uint8Array, pos: number, width: number): number {
  const used = pos & 7;
  let index = (pos - used) / 8;
  let word = bytes[index] & (0xff >> used);
  let held = 8 - used;
  for (; held < width; held += 8) word = (word << 8) | bytes[++index];
  return word >> (held - width);
}
