// The canonical Huffman codes of RFC 1951.
//
// Looking a symbol up gives an entry, which packs all that the inflater needs:
//
//   bits 0-3    the length of the symbol's code
//   bits 4-7    how many extra bits follow, to be added to the value
//   bits 8-10   LITERAL, END_OF_BLOCK, INVALID, or none for a length or distance
//   bits 16-30  the value

import { mirror } from "../_kernels/bitwise.ts";

export const LITERAL = 0x100;
export const END_OF_BLOCK = 0x200;
export const INVALID = 0x400;

const MAX_LENGTH = 15;
const MAX_TABLE_BITS = 11;

export function entryOf(kind: number, value = 0, extraBits = 0): number {
  return (value << 16) | kind | (extraBits << 4);
}

export function lengthOf(entry: number): number {
  return entry & 15;
}

export function extraBitsOf(entry: number): number {
  return (entry >> 4) & 15;
}

export function valueOf(entry: number): number {
  return entry >> 16;
}

export interface Code {
  /** Entries by the next bits, or 0 where `lookUpLong` is needed. */
  readonly table: Int32Array;
  /** How many symbols have each length. */
  readonly counts: number[];
  /** The entries, by length and then by symbol. */
  readonly entries: number[];
}

/**
 * The code in which each symbol has that length, or `undefined` if there can be
 * none. `meanings` has each symbol's entry, but for its length.
 */
export function codeOf(
  lengths: number[],
  meanings: number[],
): Code | undefined {
  const counts = new Array<number>(MAX_LENGTH + 1).fill(0);
  for (const length of lengths) counts[length]++;

  const starts = [0, 0];
  let unused = 1;
  let longest = 1;
  for (let length = 1; length <= MAX_LENGTH; length++) {
    unused = unused * 2 - counts[length];
    starts.push(starts[length] + counts[length]);
    if (counts[length]) longest = length;
  }
  // Only a code of no symbols, or of one 1-bit symbol, may be incomplete.
  if (unused < 0 || (unused > 0 && longest > 1)) return undefined;

  const entries = new Array<number>(starts[MAX_LENGTH + 1]).fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol];
    if (length) entries[starts[length]++] = meanings[symbol] | length;
  }
  const table = tableOf(entries, Math.min(longest, MAX_TABLE_BITS));
  return { table, counts, entries };
}

function tableOf(entries: number[], tableBits: number): Int32Array {
  const table = new Int32Array(1 << tableBits);
  // The next code, highest bit first, at the top of 16 bits.
  let code = 0;
  for (const entry of entries) {
    const length = lengthOf(entry);
    if (length > tableBits) break;
    const lowestBitFirst = mirror((code >> 8) | ((code & 255) << 8));
    for (let i = lowestBitFirst; i < table.length; i += 1 << length) {
      table[i] = entry;
    }
    code += 0x10000 >> length;
  }
  return table;
}

/** The entry of the symbol that `bits` starts with. */
export function lookUp(code: Code, bits: number): number {
  return code.table[bits & (code.table.length - 1)] || lookUpLong(code, bits);
}

export function lookUpLong({ counts, entries }: Code, bits: number): number {
  // The prefix's place among the prefixes of its length that are still in play.
  let rank = 0;
  let shorter = 0;
  for (let length = 1; length <= MAX_LENGTH; length++) {
    rank = rank * 2 + ((bits >> (length - 1)) & 1);
    if (rank < counts[length]) return entries[shorter + rank];
    rank -= counts[length];
    shorter += counts[length];
  }
  // The first bit already tells that an incomplete code lacks the symbol.
  return INVALID | 1;
}
