// The two codes of a compressed block: RFC 1951, sections 3.2.5 to 3.2.7.

import {
  type Code,
  codeOf,
  END_OF_BLOCK,
  entryOf,
  INVALID,
  lengthOf,
  LITERAL,
  lookUp,
  valueOf,
} from "./huffman.ts";
import type { Input } from "./input.ts";

export interface BlockCodes {
  /** Literals, the end of the block, and the lengths of matches. */
  readonly literals: Code;
  readonly distances: Code;
}

const END_SYMBOL = 256;
const LITERAL_SYMBOLS = 286;
const DISTANCE_SYMBOLS = 30;
const MIN_MATCH = 3;
const MAX_MATCH = 258;

// The symbols of the code in which the other codes' lengths are written.
const REPEAT_LAST = 16;
const FEW_ZEROS = 17;
const MANY_ZEROS = 18;
// deno-fmt-ignore
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Lengths and distances both double their step every `period` symbols. */
function rangeEntry(index: number, period: number, least: number): number {
  const extraBits = Math.max(Math.floor(index / period) - 1, 0);
  const value = (index - extraBits * period) << extraBits;
  return entryOf(0, least + value, extraBits);
}

function literalMeaning(symbol: number): number {
  if (symbol < END_SYMBOL) return entryOf(LITERAL, symbol);
  if (symbol === END_SYMBOL) return END_OF_BLOCK;
  if (symbol >= LITERAL_SYMBOLS) return INVALID;
  if (symbol === LITERAL_SYMBOLS - 1) return entryOf(0, MAX_MATCH);
  return rangeEntry(symbol - END_SYMBOL - 1, 4, MIN_MATCH);
}

function distanceMeaning(symbol: number): number {
  return symbol < DISTANCE_SYMBOLS ? rangeEntry(symbol, 2, 1) : INVALID;
}

function bySymbol(count: number, f: (symbol: number) => number): number[] {
  return Array.from({ length: count }, (_, symbol) => f(symbol));
}

let literalMeanings: number[] | undefined;
let distanceMeanings: number[] | undefined;
let fixed: BlockCodes | undefined;

function literalCode(lengths: number[]): Code | undefined {
  return codeOf(lengths, literalMeanings ??= bySymbol(288, literalMeaning));
}

function distanceCode(lengths: number[]): Code | undefined {
  return codeOf(lengths, distanceMeanings ??= bySymbol(32, distanceMeaning));
}

export function fixedCodes(): BlockCodes {
  return fixed ??= {
    literals: literalCode(
      bySymbol(288, () => 8).fill(9, 144, 256).fill(7, 256, 280),
    )!,
    distances: distanceCode(bySymbol(32, () => 5))!,
  };
}

/** The codes that a block's header describes, or `undefined` if it is damaged. */
export function readCodes(input: Input): BlockCodes | undefined {
  const literalCount = input.bits(5) + 257;
  const distanceCount = input.bits(5) + 1;
  if (literalCount > LITERAL_SYMBOLS) return undefined;
  if (distanceCount > DISTANCE_SYMBOLS) return undefined;
  const lengths = readLengths(input, literalCount + distanceCount);
  if (!lengths) return undefined;
  const literals = literalCode(lengths.slice(0, literalCount));
  const distances = distanceCode(lengths.slice(literalCount));
  return literals && distances && { literals, distances };
}

function readLengths(input: Input, count: number): number[] | undefined {
  const ownLengths = LENGTH_ORDER.map(() => 0);
  for (const symbol of LENGTH_ORDER.slice(0, input.bits(4) + 4)) {
    ownLengths[symbol] = input.bits(3);
  }
  // The first literals stand for their own numbers, as these symbols do.
  const code = literalCode(ownLengths);
  if (!code) return undefined;

  const lengths: number[] = [];
  while (lengths.length < count) {
    const entry = lookUp(code, input.peek());
    input.position += lengthOf(entry);
    if (entry & INVALID) return undefined;
    const symbol = valueOf(entry);
    if (symbol === REPEAT_LAST && !lengths.length) return undefined;

    let length = 0;
    let run = 1;
    if (symbol === MANY_ZEROS) run = input.bits(7) + 11;
    else if (symbol === FEW_ZEROS) run = input.bits(3) + 3;
    else if (symbol === REPEAT_LAST) {
      length = lengths[lengths.length - 1];
      run = input.bits(2) + 3;
    } else length = symbol;
    for (let i = 0; i < run; i++) lengths.push(length);
  }
  return lengths.length === count ? lengths : undefined;
}
