import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import type { CodecError } from "../codec_error.ts";
import type { DecodeOptions, Decoder } from "../types.ts";
import { dump } from "./_dump.ts";
import { fieldOf } from "./_fields.ts";
import { trace } from "./_tracer.ts";

const MAX_ELEMENTS = 16;

/** A field that was read, or that was being read when decoding failed. */
export interface ExplainedField {
  /** The names and indices that lead to it. */
  readonly path: readonly (string | number)[];
  /** Its first bit, from the start of the input, or of `filteredBits` if that is set. */
  readonly bitOffset: number;
  /** Its size. For a pointer that is its offset's. If it failed, it ends with its last child. */
  readonly bitLength: number;
  /** Whether it lies inside `lsbFirst`, where bits count from the low end of a byte. */
  readonly isLsbFirst: boolean;
  /** Whether it was decoded. */
  readonly ok: boolean;
  /** Its value, if it was. */
  readonly value: unknown;
  /** The fields within it, with those of its targets and its filtered bits. */
  readonly children: readonly ExplainedField[];
  /** If it holds a pointer, where that leads. A pointer to a pointer has two. */
  readonly targets?: readonly ExplainedTarget[];
  /** Set inside `filtered`: the bits that its range counts in, which are not the input. */
  readonly filteredBits?: BitVector;
  /** How many of its children `maxFields` left out, if any. */
  readonly omitted?: number;
}

/** Where a pointer leads. */
export interface ExplainedTarget {
  /** Its first bit, from the start of the input, or of `filteredBits` if that is set. */
  readonly bitOffset: number;
  /** Its size, or `undefined` if it is lazy or lies outside its region. */
  readonly bitLength: number | undefined;
  /** Set inside `filtered`: the bits that its range counts in, which are not the input. */
  readonly filteredBits?: BitVector;
}

/** The limits of {@linkcode explain}. */
export interface ExplainOptions extends DecodeOptions {
  /**
   * How many fields to record. The default is 20,000. The rest of the input is still
   * decoded, and the way to a failure is kept, with the named fields beside it.
   */
  readonly maxFields?: number;
}

/** How much an explanation prints. */
export interface ExplanationFormat {
  /** The most elements to show of one array, beside one that failed. The default is 16. */
  readonly maxElements?: number;
}

/** What {@linkcode explain} found. */
export interface Explanation {
  /** The whole input as one field. */
  readonly root: ExplainedField;
  /** Why decoding failed, if it did. */
  readonly error: CodecError | undefined;
  /** An annotated hex dump. */
  toString(format?: ExplanationFormat): string;
}

/**
 * Decodes `input` and records where each field lies. Bad input does not throw: the
 * result shows everything up to the failure, and marks the place.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({ version: c.uint(4), flags: c.uint(4), id: c.uint16 });
 * const explanation = c.explain(header, hex`45 0102`);
 * console.log(`${explanation}`);
 * assert.equal(explanation.root.children[2].bitOffset, 8);
 * ```
 */
export function explain(
  codec: Decoder<unknown>,
  input: BinaryInput,
  options?: ExplainOptions,
): Explanation {
  const found = trace(codec, input, options);
  return {
    root: fieldOf(found.root),
    error: found.error,
    toString: ({ maxElements = MAX_ELEMENTS } = {}) => dump(found, maxElements),
  };
}
