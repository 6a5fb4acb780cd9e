import { copyBits, mirror, show } from "../../bits/_internal.ts";
import { CodecError } from "../codec_error.ts";
import type { Claim } from "./claims.ts";
import { Cursor } from "./cursor.ts";
import { FAIL, type Fail, type Key, sizeText } from "./fault.ts";
import type { Node } from "./node.ts";
import type { Placement } from "./region.ts";
import { saveDeferred } from "./scope.ts";
import { store } from "./view_types.ts";

/** A position that stays with its bits when `patch` moves them. */
export interface Mark {
  pos: number;
}

/**
 * Appends bits to a buffer of its own. What lies past `pos` is arbitrary.
 *
 * Inside `lsbFirst` each piece is written mirrored, and that codec mirrors each
 * byte at the end, so that positions mean the same in both bit orders.
 */
export class Writer extends Cursor {
  /** Where the buffer stops. */
  end: number = this.bytes.length * 8;
  claims: Claim[] = [];
  marks: Mark[] = [];
  /** Where the enclosing region starts. */
  base = 0;
  /** How far past its true place the writer is, while `patch` writes at the end. */
  displacement = 0;
  /** Its targets. The first codec that uses offsets makes this. */
  placement: Placement | undefined = undefined;

  /** Whether this pass only measures, with offsets that may not fit their fields. */
  get isDraft(): boolean {
    return this.placement?.isGuessing ?? false;
  }

  override unwind(): void {
    super.unwind();
    this.claims.length = 0;
    this.marks.length = 0;
    this.placement = undefined;
    this.displacement = 0;
  }

  /** Makes room up to the position `end`. */
  grow(end: number): this {
    if (end <= this.end) return this;
    let bytes;
    try {
      bytes = new Uint8Array(Math.ceil(Math.max(end, this.end * 2) / 8));
    } catch (cause) {
      const bitOffset = this.origin;
      throw new CodecError(
        "limit-exceeded",
        `Cannot hold ${sizeText(end)} of output`,
        { bitOffset, cause },
      );
    }
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.end = bytes.length * 8;
    return this;
  }

  /** Moves past `bits` that are yet to be filled, and returns where they start. */
  reserve(bits: number): number {
    const { pos } = this;
    this.pos = pos + bits;
    if (this.pos > this.end) this.grow(this.pos);
    return pos;
  }

  /** Writes a child. `key` is its step in the path, if it has one. */
  write<A>(node: Node<A>, value: A, key?: Key): Fail | void {
    const start = this.pos;
    const { code, min } = node;
    const isDirect = code !== 0 && (start & 7) === 0 && this.lsb < 0 &&
      start + min <= this.end;
    if (isDirect && store(this.view, start / 8, code, value)) {
      this.pos = start + min;
      return;
    }
    const failed = this.lsb < 0
      ? node.fastWrite(this, value)
      : node.write(this, value);
    return failed && key !== undefined ? this.blame(key, start) : failed;
  }

  refuse(value: unknown, name: unknown, why: string): Fail {
    return this.invalid(() =>
      `Cannot encode ${show(value)} as ${name}: ${why}`
    );
  }

  /** Writes 1 to 24 bits, or 1 to 8 inside `lsbFirst`. */
  small(value: number, width: number): void {
    const pos = this.reserve(width);
    const { bytes } = this;
    const used = pos & 7;
    const index = (pos - used) / 8;
    const bits = this.lsb < 0
      ? value & ((1 << width) - 1)
      : mirror((value << (8 - width)) & 0xff);
    const before = bytes[index] >> (8 - used);
    const spare = (0 - this.pos) & 7;
    let word = ((before << width) | bits) << spare;
    for (let i = (used + width - 1) >> 3; i >= 0; i--) {
      bytes[index + i] = word;
      word >>>= 8;
    }
  }

  /** Writes the low bits of a safe integer, which may be negative. */
  uint(value: number, width: number, little: boolean): void {
    const most = little || this.lsb >= 0 ? 8 : 24;
    if (width <= most) return this.small(value, width);
    for (let done = 0; done < width; done += most) {
      const step = Math.min(width - done, most);
      const below = little ? done : width - done - step;
      this.small(Math.floor(value / 2 ** below), step);
    }
  }

  /** Writes `value` over the `reserved` bits at `start`, moving the rest if it is longer. */
  patch<A>(
    start: number,
    reserved: number,
    node: Node<A>,
    value: A,
    marksBefore = 0,
  ): Fail | void {
    const isDirect = node.code !== 0 && (start & 7) === 0 && this.lsb < 0;
    if (isDirect && store(this.view, start / 8, node.code, value)) return;
    const end = this.pos;
    const marks = this.marks.length;
    const claims = this.claims.length;
    this.displacement += end - start;
    const { isDraft } = this;
    const failed = isDraft
      ? this.placement!.attempt(this, node, value)
      : this.write(node, value);
    this.displacement -= end - start;
    if (failed) return isDraft ? undefined : FAIL;
    const own = this.marks.length > marks
      ? this.marks.splice(marks)
      : undefined;
    this.moveBack(start, reserved, end, claims, marksBefore);
    if (own) this.placement!.moveMarksBack(this, own, start, end, marksBefore);
  }

  /**
   * Moves what has been written since `end` over the `reserved` bits at `start`. It
   * drops all but the first `claims`, as the rest are about bits out of place.
   */
  moveBack(
    start: number,
    reserved: number,
    end: number,
    claims: number,
    marksBefore = 0,
  ): void {
    if (this.claims.length > claims) this.claims.length = claims;
    const bits = this.pos - end;
    const growth = bits - reserved;
    if (growth > 0) this.#openGap(start + reserved, growth, marksBefore);
    this.pos = end + growth;
    const { bytes, pos } = this;
    if (bits === 8 && ((start | pos) & 7) === 0) {
      bytes[start / 8] = bytes[pos / 8];
    } else copyBits(bytes, pos, bytes, start, bits);
  }

  /** Moves everything from the position `from` up by `bits`. */
  #openGap(from: number, bits: number, marksBefore: number): void {
    const moved = this.reserve(bits) - from;
    const first = Math.floor(from / 8);
    const last = Math.ceil((from + moved) / 8);
    if ((bits & 7) === 0 && (from & 7) === 0) {
      this.bytes.copyWithin(first + bits / 8, first, last);
    } else {
      const old = this.bytes.slice(first, last);
      copyBits(old, from & 7, this.bytes, from + bits, moved);
    }
    this.#shiftClaims(from, bits);
    shift(this.marks, marksBefore, from, bits);
  }

  #shiftClaims(from: number, bits: number): void {
    const { claims } = this;
    for (let i = claims.length - 1; i >= 0 && claims[i].pos >= from; i--) {
      claims[i].pos += bits;
      // The start of the enclosing `lsbFirst` is before the gap, and stays.
      if (this.lsb >= 0) claims[i].intoLsb += bits;
    }
  }
}

/** Like `w.write`, but a failure leaves the writer and the derived fields as they were. */
export function attemptWrite<A>(
  w: Writer,
  node: Node<A>,
  value: A,
): Fail | void {
  const { pos, scope, depth, lsb, base, placement } = w;
  const claims = w.claims.length;
  const marks = w.marks.length;
  const slots = placement?.slots.length ?? 0;
  const restoreDeferred = scope && saveDeferred(scope);
  if (!w.write(node, value)) return;
  restoreDeferred?.();
  w.pos = pos;
  w.scope = scope;
  w.depth = depth;
  w.lsb = lsb;
  w.base = base;
  w.placement = placement;
  if (w.claims.length > claims) w.claims.length = claims;
  if (w.marks.length > marks) w.marks.length = marks;
  placement?.slots.splice(slots);
  return FAIL;
}

/** `marks` are in the order of their positions. Those before the index `first` stay. */
function shift(marks: Mark[], first: number, from: number, bits: number): void {
  for (let i = marks.length - 1; i >= first && marks[i].pos >= from; i--) {
    marks[i].pos += bits;
  }
}
