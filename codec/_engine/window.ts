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
 * The part of the input that a codec may read. Each method that narrows or moves
 * it reads one node there, and puts it back.
 */
export abstract class Window extends Cursor {
  /** Where the bits that may be read stop. */
  end = 0;
  protected edge: Edge = HARD;
  /** At an open edge, where the input is known to stop. */
  protected horizon = Infinity;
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

  /** Starts a frame that ends at `stop`. For generated code: closures use `within`. */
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

  /** Reads `node` from the next `bits` alone, and skips what it leaves. */
  within<A>(bits: number, node: Node<A>, key?: Key): A | Fail {
    if (!this.has(bits)) return this.short(bits);
    const { end } = this;
    const stop = this.pos + bits;
    const edge = this.enter(stop);
    const value = this.read(node, key);
    this.leave(end, edge);
    this.pos = stop;
    return value;
  }

  #narrowed<A>(
    end: number,
    edge: Edge,
    horizon: number,
    node: Node<A>,
  ): A | Fail {
    const { end: outerEnd, edge: outerEdge, horizon: outerHorizon } = this;
    this.end = end;
    this.edge = edge;
    this.horizon = horizon;
    const value = this.read(node);
    this.leave(outerEnd, outerEdge);
    this.horizon = outerHorizon;
    return value;
  }

  /** Reads `node` from no more than the next `bits`, which need not all be there. */
  atMost<A>(bits: number, node: Node<A>): A | Fail {
    const { end, edge, horizon } = this;
    const stop = this.pos + bits;
    if (stop < end) return this.#narrowed(stop, HARD, horizon, node);
    if (stop === end && edge === OPEN) {
      return this.#narrowed(stop, UNSURE, horizon, node);
    }
    return this.#narrowed(end, edge, Math.min(horizon, stop), node);
  }

  /** Reads `node`, keeping it from the last `bits` of the input if it might take them. */
  shortOf<A>(bits: number, node: Node<A>): A | Fail {
    if (!(node.traits & GREEDY)) return this.read(node);
    if (!this.has(bits)) return this.short(bits);
    return this.#narrowed(
      this.end - bits,
      this.edge,
      this.horizon - bits,
      node,
    );
  }

  /** Reads `node` with bit fields packed from the low end of each byte. */
  inLsbOrder<A>(node: Node<A>): A | Fail {
    if (this.lsb >= 0) return this.read(node);
    const { pos, end, edge, horizon } = this;
    // A field's bits lie at the far end of their byte, so only whole bytes will do.
    const wholeEnd = end - ((end - pos) & 7);
    const wholeHorizon = horizon - ((horizon - pos) & 7);
    this.lsb = pos;
    const value = this.#narrowed(wholeEnd, edge, wholeHorizon, node);
    this.lsb = -1;
    return value;
  }

  /** The window as it is now, to come back to with `moveTo`. */
  extent(): Extent {
    const { bytes, view, origin, end, edge, horizon } = this;
    return { bytes, view, origin, end, edge, horizon };
  }

  /** Moves the window to `extent`, and the position to `offset` in the whole input. */
  moveTo(extent: Extent, offset: number): void {
    this.bytes = extent.bytes;
    this.view = extent.view;
    this.origin = extent.origin;
    this.end = extent.end;
    this.edge = extent.edge;
    this.horizon = extent.horizon;
    this.pos = offset - extent.origin;
  }
}

function shortfall(bits: number, left: number): string {
  // Up to 24 bits are as likely to be bit fields as bytes.
  if (bits <= 24 || bits % 8 !== 0 || left % 8 !== 0) {
    return `Cannot read ${bits} bits: only ${left} are left`;
  }
  const verb = left === 8 ? "is" : "are";
  return `Cannot read ${sizeText(bits)}: only ${left / 8} ${verb} left`;
}
