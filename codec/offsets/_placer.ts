// Gives the targets of a region their places.
//
// An offset may be a varint, or lie under a checksum, so it cannot be patched in
// later. Each pass writes the offsets that the last one found, until none changes.

import { copyWritten, putInput, putZeros } from "../_engine/bulk.ts";
import { writeFramed } from "../_engine/claims.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Placement } from "../_engine/region.ts";
import { attemptWrite, type Mark, type Writer } from "../_engine/writer.ts";
import { aligned } from "../framing/_padding.ts";
import { Shelf } from "./_shelf.ts";

/** Far more than offsets of varying width need. Only a layout that flaps gets here. */
const MAX_PASSES = 32;

/** What a pointer asks for. Every number is in bytes, from the start of the region. */
export interface Request {
  readonly order: number;
  readonly align: number;
  /** The target does not start before this. */
  readonly floor?: number;
  /** Spare bytes that must come before it. */
  readonly lead?: number;
  /** Its place, if that is not for us to choose. */
  readonly at?: number;
  /** The same, counted back from the end. */
  readonly fromEnd?: number;
  /** A test of the finished region. */
  readonly verify?: (w: Writer, start: number) => Fail | undefined;
}

class Target {
  readonly request: Request;
  /** The place that this pass wrote in its offset. */
  readonly guess: number;
  start = 0;
  bytes: Uint8Array = undefined!;

  constructor(request: Request, guess: number) {
    this.request = request;
    this.guess = guess;
  }
}

/** Where a target, or else the body, is being written. */
interface Segment {
  readonly target: Target | undefined;
  readonly pos: number;
}

/** A `position` or a `padTo`. Its numbers are bits. */
class Position implements Mark {
  readonly segment: Segment;
  /** Where it was written. A size field that grows may move `pos` on from there. */
  readonly written: number;
  readonly guess: number;
  pos: number;

  constructor(segment: Segment, w: Writer, shift: number) {
    const pos = w.pos - w.displacement;
    this.segment = segment;
    this.written = pos;
    this.pos = w.pos;
    this.guess = (segment.target?.guess ?? 0) * 8 + pos - segment.pos + shift;
  }

  get actual(): number {
    const { target, pos } = this.segment;
    return (target?.start ?? 0) * 8 + this.pos - pos;
  }
}

export class Placer implements Placement {
  slots: (Target | Position | Placer)[] = [];
  isGuessing = false;
  /** The slots of the last pass, and the size that it came to. */
  #known: Placer["slots"] = [];
  #size = 0;
  #usesSize = false;
  #segment: Segment | undefined;
  #shelf = new Shelf();
  #passes = 0;
  /** Set once a target that we place has run into one with a place of its own. */
  #avoidsPinned = false;

  static of(w: Writer): Placer {
    w.placement ??= new Placer();
    return w.placement as Placer;
  }

  /** What asked at this point of the last pass. */
  get #previous(): unknown {
    return this.#known[this.slots.length];
  }

  /** The size of the region, as far as is known. */
  size(): number {
    this.#usesSize = true;
    return this.#size;
  }

  /** The `order` of the target that is being written. */
  get order(): number {
    return this.#segment?.target?.request.order ?? -Infinity;
  }

  /** For a region within this one. It starts from its last layout, or nesting would cost 2^depth. */
  nested(): Placer {
    const previous = this.#previous;
    const inner = new Placer();
    if (previous instanceof Placer) {
      inner.#known = previous.#known;
      inner.#size = previous.#size;
      inner.#avoidsPinned = previous.#avoidsPinned;
    }
    this.slots.push(inner);
    return inner;
  }

  /** The writer's offset in the region, in bits. */
  position(w: Writer): number {
    const previous = this.#previous;
    const shift = previous instanceof Position
      ? previous.pos - previous.written
      : 0;
    const segment = this.#segment ?? { target: undefined, pos: w.base };
    const position = new Position(segment, w, shift);
    this.slots.push(position);
    w.marks.push(position);
    return position.guess;
  }

  attempt<A>(w: Writer, node: Node<A>, value: A): Fail | void {
    return attemptWrite(w, node, value);
  }

  moveMarksBack(
    { marks }: Writer,
    own: Mark[],
    start: number,
    end: number,
    marksBefore: number,
  ): void {
    for (const mark of own) mark.pos -= end - start;
    let index = marks.length;
    while (index > marksBefore && marks[index - 1].pos > start) index--;
    for (const mark of own.concat(marks.splice(index))) marks.push(mark);
  }

  /** Encodes a target now, while the fields around it can be seen, and gives its place. */
  add<A>(w: Writer, request: Request, node: Node<A>, value: A): number | Fail {
    const previous = this.#previous;
    const isKnown = previous instanceof Target;
    if (!isKnown) this.isGuessing = true;
    const guess = request.at ?? (isKnown ? previous.start : request.floor ?? 0);
    const target = new Target(request, guess);
    this.slots.push(target);

    const { pos, lsb, displacement } = w;
    const outer = this.#segment;
    const marks = w.marks.length;
    w.lsb = -1;
    putZeros(w, -pos & 7);
    const start = w.pos;
    this.#segment = { target, pos: start };
    w.displacement = 0;
    const failed = writeFramed(w, node, value);
    w.displacement = displacement;
    this.#segment = outer;
    if (failed) {
      // An offset in this scratch room would mislead, so the pointer's field gives one.
      w.fault.offset = undefined;
      return FAIL;
    }
    putZeros(w, -w.pos & 7);
    target.bytes = this.#shelf.copy(w.bytes, start / 8, w.pos / 8);
    if (w.marks.length > marks) w.marks.length = marks;
    w.pos = pos;
    w.lsb = lsb;
    return guess;
  }

  /** Sets each target's `start`, and gives the size of the region. */
  #arrange(targets: Target[], bodySize: number): number {
    let pinnedEnd = bodySize;
    let tail = 0;
    const free: Target[] = [];
    for (const target of targets) {
      const { at, fromEnd } = target.request;
      if (at !== undefined) {
        target.start = at;
        pinnedEnd = Math.max(pinnedEnd, at + target.bytes.length);
      } else if (fromEnd !== undefined) tail = Math.max(tail, fromEnd);
      else free.push(target);
    }

    let end = this.#avoidsPinned ? pinnedEnd : bodySize;
    free.sort((a, b) => compare(a.request.order, b.request.order));
    for (const target of free) {
      const { align, floor = 0, lead = 0 } = target.request;
      target.start = aligned(Math.max(end + lead, floor), align);
      end = target.start + target.bytes.length;
    }

    const size = Math.max(end, pinnedEnd) + tail;
    for (const target of targets) {
      const { fromEnd } = target.request;
      if (fromEnd !== undefined) target.start = size - fromEnd;
    }
    return size;
  }

  #isSettled(size: number): boolean {
    if (this.isGuessing) return false;
    if (this.#usesSize && size !== this.#size) return false;
    return this.slots.every((slot) => {
      if (slot instanceof Target) return slot.start === slot.guess;
      return slot instanceof Placer || slot.actual === slot.guess;
    });
  }

  finish(w: Writer): "again" | Fail | undefined {
    const targets = this.slots.filter((slot) => slot instanceof Target);
    const size = this.#arrange(targets, Math.ceil((w.pos - w.base) / 8));
    const isSettled = this.#isSettled(size);
    this.#known = this.slots;
    this.#size = size;
    this.slots = [];
    this.isGuessing = false;

    if (!isSettled) {
      if (++this.#passes < MAX_PASSES) return "again";
      return w.invalid("Cannot place the targets: their offsets do not settle");
    }
    if (targets.length === 0) return;
    const clash = append(w, targets, size);
    if (clash && !this.#avoidsPinned) {
      this.#avoidsPinned = true;
      return "again";
    }
    if (clash) {
      return w.invalid(
        `Cannot write a target at offset ${clash.start}: other bytes are there`,
      );
    }
    for (const { request, start } of targets) {
      if (request.verify?.(w, start)) return FAIL;
    }
  }
}

function compare(a: number, b: number): number {
  return a === b ? 0 : a - b;
}

/** Whether the output already has the start of `target`, up to the offset `end`. */
function isWritten(w: Writer, { start, bytes }: Target, end: number): boolean {
  const { pos } = w;
  w.pos = w.base + Math.min(end, start + bytes.length) * 8;
  const there = copyWritten(w, w.base + start * 8);
  w.pos = pos;
  return there.every((byte, i) => byte === bytes[i]);
}

/** Writes the targets after the body. They may overlap if they agree: it returns one that does not. */
function append(
  w: Writer,
  targets: Target[],
  size: number,
): Target | undefined {
  putZeros(w, (w.base - w.pos) & 7);
  let end = (w.pos - w.base) / 8;
  for (const target of targets.sort((a, b) => a.start - b.start)) {
    const { start, bytes } = target;
    if (start + bytes.length > size) return target;
    if (start < end && !isWritten(w, target, end)) return target;
    if (start > end) putZeros(w, (start - end) * 8);
    putInput(w, start < end ? bytes.subarray(end - start) : bytes);
    end = Math.max(end, start + bytes.length);
  }
  putZeros(w, (size - end) * 8);
}
