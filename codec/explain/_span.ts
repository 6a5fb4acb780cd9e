// What a trace is made of. The public fields, the dump and the page are views of it.

import type { BitVector } from "../../bits/mod.ts";
import type { Key } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { CodecError } from "../codec_error.ts";

/** The bits that a range counts in: the input, or what a filter gave. */
export interface Space {
  readonly bits: BitVector;
  readonly isFiltered: boolean;
}

/**
 * - `field`: a step in the path, or the root.
 * - `omitted`: a run of fields that came after the limit.
 * - `target`: what a pointer in the parent leads to.
 * - `unread`: a target that is lazy, or that lies outside its region.
 * - `filtered`: what a filter in the parent gave.
 */
export type SpanKind = "field" | "omitted" | "target" | "unread" | "filtered";

export interface Span {
  readonly kind: SpanKind;
  readonly key: Key | undefined;
  readonly node: Node;
  readonly space: Space;
  readonly start: number;
  end: number;
  /** Where its own last offset or filtered part ends, or its start if it has none. */
  ownEnd: number;
  /** Inside `lsbFirst`, the bit of a byte at which its bytes start. Otherwise -1. */
  readonly lsbPhase: number;
  ok: boolean;
  value: unknown;
  children: Span[];
  /** How many fields it stands for, or holds, that the limit left out. */
  omitted: number;
}

export interface Trace {
  readonly root: Span;
  readonly error: CodecError | undefined;
  /** The limit, if it left anything out. */
  readonly reachedLimit: number | undefined;
  /** Whether the limit may have left out a target. */
  readonly hasLostTargets: boolean;
}

/** Whether it lies where its parent was reading, and not at an offset or in other bits. */
export function isInPlace({ kind }: Span): boolean {
  return kind === "field" || kind === "omitted";
}

export function isTarget({ kind }: Span): boolean {
  return kind === "target" || kind === "unread";
}

/** How many fields `spans` stand for. */
export function countOf(spans: readonly Span[]): number {
  let count = 0;
  for (const span of spans) count += span.kind === "omitted" ? span.omitted : 1;
  return count;
}
