// Where the input ends. Nothing outside this file assigns `end`, `edge` or `horizon`.

import { Cursor } from "./cursor.ts";
import { FAIL, type Fail, type Key, sizeText } from "./fault.ts";
import { GREEDY, type Node } from "./node.ts";

/** Nothing follows `end`. */
export const HARD = 0;
/** Nothing follows `end`, and up to 7 bits before it may be padding. */
export const PADDED = 1;
/** A stream may bring more. */
export const OPEN = 2;
/** Nothing more may be read. It is `PADDED` if the stream ends here, and else `HARD`. */
const UNSURE = 3;

export type Edge = typeof HARD | typeof PADDED | typeof OPEN | typeof UNSURE;

/** Some bytes, and how the input ends in them. */
export interface Extent {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly origin: number;
  readonly end: number;
  readonly edge: Edge;
  readonly horizon: number;
}

/**
 * The part of the input that a codec may read. Each function below that narrows
 * it reads one node there, and puts it back.
 */
export abstract class Window extends Cursor {
  /** Where the bits that may be read stop. */
  end = 0;
  edge: Edge = HARD;
  /** At an open edge, where the input is known to stop. */
  horizon = Infinity;
  /** How many enclosing codecs would go on after a failure here. */
  protected alternatives = 0;
  /** After starving, how far the input must reach for a retry to get further. */
  need = 0;
  /** Whether the record cannot do without `need`. An alternative might. */
  isNeedCertain = true;
  /** Up to here a failure is not final, so `expect` does not wait. A stream sets it. */
  tentativeEnd = 0;

  abstract read<A>(node: Node<A>, key?: Key): A | Fail;

  /** Says how the input ends, before a record is read. */
  open(end: number, edge: Edge, horizon = Infinity): void {
    this.end = end;
    this.edge = edge;
    this.horizon = horizon;
    this.alternatives = 0;
  }

  get left(): number {
    return this.end - this.pos;
  }

  /** Whether a stream may bring more. */
  get isOpen(): boolean {
    return this.edge === OPEN;
  }

  /** Whether this is the end of all the input, and not of a part that was cut from it. */
  get isFinal(): boolean {
    return this.edge !== OPEN && this.horizon === Infinity;
  }

  /** Whether the position and every end lie on bytes. */
  get isInWholeBytes(): boolean {
    // Making an integer of Infinity is slow.
    const horizon = this.horizon === Infinity ? 0 : this.horizon;
    return ((this.pos | this.end | horizon) & 7) === 0;
  }

  has(bits: number): boolean {
    return this.pos + bits <= this.end;
  }

  /**
   * The one test for the end. `least` is the size of what would come next: at the
   * end of byte input, fewer bits than that, and than 8, are padding.
   */
  isAtEnd(least: number): boolean | Fail {
    const { left, edge } = this;
    if (left >= Math.min(least, 8)) return false;
    if (edge === PADDED) return true;
    if (edge === HARD) return left <= 0;
    const isClosed = edge === UNSURE || this.pos >= this.horizon;
    if (isClosed && left <= 0) return true;
    return this.#starve(this.end + 1);
  }

  /** Waits for the end, and counts the bits left, less any padding after whole bytes. */
  restInBytes(): number | Fail {
    if (this.waitForEnd()) return FAIL;
    const { pos, left } = this;
    const spare = left & 7;
    this.pos = this.end - spare;
    const isPadding = this.isAtEnd(8);
    this.pos = pos;
    if (isPadding === FAIL) return FAIL;
    return isPadding ? left - spare : left;
  }

  /** Fails unless the input is used up. */
  finish(): Fail | undefined {
    const isAtEnd = this.isAtEnd(8);
    if (isAtEnd === FAIL) return FAIL;
    if (isAtEnd) return;
    const verb = this.left === 1 || this.left === 8 ? "is" : "are";
    const reason = `Cannot finish: ${sizeText(this.left)} ${verb} left over`;
    this.fail("trailing-bits", reason);
    this.fault.offset = this.offset;
    return FAIL;
  }

  #starve(need: number): Fail {
    this.need = need;
    this.isNeedCertain = this.alternatives === 0;
    return this.fail("starved", "");
  }

  /** Starves if the next `bits` are not here and more input may come. */
  wait(bits: number): Fail | undefined {
    if (this.edge !== OPEN || this.has(bits)) return;
    return this.#starve(Math.min(this.pos + bits, this.horizon));
  }

  waitForEnd(): Fail | undefined {
    return this.wait(Infinity);
  }

  /** Like `wait`, for a value that may fail sooner, and so hold up an alternative. */
  expect(bits: number): Fail | undefined {
    if (this.alternatives > 0 || this.pos + bits <= this.tentativeEnd) return;
    return this.wait(bits);
  }

  /** The failure for wanting `bits` that are not here. */
  short(bits: number): Fail {
    const left = (this.edge === OPEN ? this.horizon : this.end) - this.pos;
    if (bits <= left) return this.#starve(this.pos + bits);
    return this.fail("insufficient-bits", () => shortfall(bits, left));
  }

  skip(bits: number): Fail | undefined {
    if (!this.has(bits)) return this.short(bits);
    this.pos += bits;
  }

  /** Starts a frame that ends at `stop`. For generated code: closures use `readWithin`. */
  enter(stop: number): Edge {
    const { edge } = this;
    this.end = stop;
    this.edge = HARD;
    return edge;
  }

  /** Undoes `enter`, given the end before it and the edge that it returned. */
  leave(end: number, edge: Edge): void {
    this.end = end;
    this.edge = edge;
  }

  /** The window as it is now, to come back to with `moveWindow`. */
  extent(): Extent {
    const { bytes, view, origin, end, edge, horizon } = this;
    return { bytes, view, origin, end, edge, horizon };
  }
}

/** Reads `node` from the next `bits` alone, and skips what it leaves. */
export function readWithin<A>(
  r: Window,
  bits: number,
  node: Node<A>,
  key?: Key,
): A | Fail {
  if (!r.has(bits)) return r.short(bits);
  const { end } = r;
  const stop = r.pos + bits;
  const edge = r.enter(stop);
  const value = r.read(node, key);
  r.leave(end, edge);
  r.pos = stop;
  return value;
}

function narrowed<A>(
  r: Window,
  end: number,
  edge: Edge,
  horizon: number,
  node: Node<A>,
): A | Fail {
  const { end: outerEnd, edge: outerEdge, horizon: outerHorizon } = r;
  r.end = end;
  r.edge = edge;
  r.horizon = horizon;
  const value = r.read(node);
  r.leave(outerEnd, outerEdge);
  r.horizon = outerHorizon;
  return value;
}

/** Reads `node` from no more than the next `bits`, which need not all be there. */
export function readAtMost<A>(
  r: Window,
  bits: number,
  node: Node<A>,
): A | Fail {
  const { end, edge, horizon } = r;
  const stop = r.pos + bits;
  if (stop < end) return narrowed(r, stop, HARD, horizon, node);
  if (stop === end && edge === OPEN) {
    return narrowed(r, stop, UNSURE, horizon, node);
  }
  return narrowed(r, end, edge, Math.min(horizon, stop), node);
}

/** Reads `node`, keeping it from the last `bits` of the input if it might take them. */
export function readShortOf<A>(
  r: Window,
  bits: number,
  node: Node<A>,
): A | Fail {
  if (!(node.traits & GREEDY)) return r.read(node);
  if (!r.has(bits)) return r.short(bits);
  return narrowed(r, r.end - bits, r.edge, r.horizon - bits, node);
}

/** Reads `node` with bit fields packed from the low end of each byte. */
export function readInLsbOrder<A>(r: Window, node: Node<A>): A | Fail {
  if (r.lsb >= 0) return r.read(node);
  const { pos, end, edge, horizon } = r;
  // A field's bits lie at the far end of their byte, so only whole bytes will do.
  const wholeEnd = end - ((end - pos) & 7);
  const wholeHorizon = horizon - ((horizon - pos) & 7);
  r.lsb = pos;
  const value = narrowed(r, wholeEnd, edge, wholeHorizon, node);
  r.lsb = -1;
  return value;
}

/** Moves the window to `extent`, and the position to `offset` in the whole input. */
export function moveWindow(r: Window, extent: Extent, offset: number): void {
  r.bytes = extent.bytes;
  r.view = extent.view;
  r.origin = extent.origin;
  r.end = extent.end;
  r.edge = extent.edge;
  r.horizon = extent.horizon;
  r.pos = offset - extent.origin;
}

function shortfall(bits: number, left: number): string {
  // Up to 24 bits are as likely to be bit fields as bytes.
  if (bits <= 24 || bits % 8 !== 0 || left % 8 !== 0) {
    return `Cannot read ${bits} bits: only ${left} are left`;
  }
  const verb = left === 8 ? "is" : "are";
  return `Cannot read ${sizeText(bits)}: only ${left / 8} ${verb} left`;
}
