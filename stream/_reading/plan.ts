// Decides which requests bring a set of ranges.

import type { ByteRange } from "./pieces.ts";

/** A range whose bytes after `need` are only read-ahead. */
export interface Span extends ByteRange {
  readonly need: number;
}

/** A part of a new piece that is not in memory yet. */
export interface Hole extends Span {
  /** Where its bytes go. */
  readonly target: Uint8Array;
}

/** One request, and the holes that it fills. */
export interface Errand extends Span {
  readonly holes: readonly Hole[];
}

/** Ranges this close are fetched as one, and the bytes between them are kept. */
export const NEAR = 16384;
/** With more holes than this, round trips cost more than bytes that are thrown away. */
const MANY = 32;
/** The widest gap that is then crossed. */
const WIDE = 131072;
/** The most that one request brings, unless a single range is larger. */
export const MAX_REQUEST = 4194304;

/** `ranges` in order, with those that lie within `gap` of each other joined. */
function join(ranges: readonly ByteRange[], gap: number): ByteRange[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of ranges) {
    const last = joined.at(-1);
    if (last && start - last.end <= gap) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

function totalOf(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Joins ranges that overlap, and near ones too if the result is within `budget`. */
export function merge(ranges: ByteRange[], budget: number): ByteRange[] {
  ranges.sort((a, b) => a.start - b.start);
  const near = join(ranges, NEAR);
  return totalOf(near) <= budget ? near : join(ranges, 0);
}

/** Groups holes, which are in order, into requests. */
export function errandsFor(holes: readonly Hole[]): Errand[] {
  const gap = holes.length > MANY ? WIDE : 0;
  const groups: Hole[][] = [];
  for (const hole of holes) {
    const group = groups.at(-1);
    const fits = group && hole.start - group.at(-1)!.end <= gap &&
      hole.end - group[0].start <= MAX_REQUEST;
    if (fits) group.push(hole);
    else groups.push([hole]);
  }
  return groups.map((holes) => {
    const { need, end } = holes.at(-1)!;
    return { start: holes[0].start, need, end, holes };
  });
}
