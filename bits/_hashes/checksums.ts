// Checksums of a range of plain bytes.

import { dataViewOf } from "../_kernels/copy.ts";

/** The bytes that a CRC takes in one step, each with a table of its own. */
const SLICES = 16;
/** Below this many bytes, making a `DataView` costs more than it saves. */
const MIN_WORDWISE = 128;

/**
 * Sixteen tables of 256 for a reflected CRC of up to 32 bits. Table `k` gives the
 * effect of a byte that is followed by `k` more.
 */
export function crcTables(reflectedPoly: number): Int32Array {
  const tables = new Int32Array(SLICES * 256);
  for (let byte = 0; byte < 256; byte++) {
    let register = byte;
    for (let bit = 0; bit < 8; bit++) {
      register = (register >>> 1) ^ (register & 1 ? reflectedPoly : 0);
    }
    tables[byte] = register;
  }
  for (let i = 256; i < tables.length; i++) {
    const before = tables[i - 256];
    tables[i] = (before >>> 8) ^ tables[before & 255];
  }
  return tables;
}

/** Feeds the bytes from `start` to `end` to a register that takes them at its low end. */
export function crcUpdate(
  tables: Int32Array,
  register: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  let i = start;
  if (end - start >= MIN_WORDWISE) {
    i = end - (end - start) % SLICES;
    register = crcOfWords(tables, register, dataViewOf(bytes), start, i);
  }
  for (; i + 4 <= end; i += 4) {
    register = tables[0x300 + ((register & 255) ^ bytes[i])] ^
      tables[0x200 + (((register >> 8) & 255) ^ bytes[i + 1])] ^
      tables[0x100 + (((register >> 16) & 255) ^ bytes[i + 2])] ^
      tables[(register >>> 24) ^ bytes[i + 3]];
  }
  for (; i < end; i++) {
    register = (register >>> 8) ^ tables[(register & 255) ^ bytes[i]];
  }
  return register;
}

function crcOfWords(
  tables: Int32Array,
  register: number,
  view: DataView,
  start: number,
  end: number,
): number {
  register |= 0;
  for (let i = start; i < end; i += SLICES) {
    // Only the first word waits for the register, so it comes last.
    register = effectOf(tables, 0x000, view.getInt32(i + 12, true)) ^
      effectOf(tables, 0x400, view.getInt32(i + 8, true)) ^
      effectOf(tables, 0x800, view.getInt32(i + 4, true)) ^
      effectOf(tables, 0xc00, view.getInt32(i, true) ^ register);
  }
  return register;
}

/** What a word does to the register, by the four tables from index `first`. */
function effectOf(tables: Int32Array, first: number, word: number): number {
  return tables[first + 0x300 + (word & 255)] ^
    tables[first + 0x200 + ((word >> 8) & 255)] ^
    tables[first + 0x100 + ((word >> 16) & 255)] ^
    tables[first + (word >>> 24)];
}

let crc32Tables: Int32Array | undefined;
let crc32cTables: Int32Array | undefined;

/** The CRC-32 of a range, carrying on from the CRC of what came before. */
export function crc32Of(
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
  previous = 0,
): number {
  crc32Tables ??= crcTables(0xedb88320);
  return ~crcUpdate(crc32Tables, ~previous, bytes, start, end) >>> 0;
}

/** The CRC-32C of a range. */
export function crc32cOf(
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
): number {
  crc32cTables ??= crcTables(0x82f63b78);
  return ~crcUpdate(crc32cTables, ~0, bytes, start, end) >>> 0;
}

const ADLER_MODULUS = 65521;
/** The sums stay under 2^31 for this many bytes. */
const ADLER_RUN = 2048;

/** The Adler-32 of a range. */
export function adler32Of(
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
): number {
  let low = 1;
  let high = 0;
  for (let i = start; i < end;) {
    const runEnd = Math.min(i + ADLER_RUN, end);
    for (; i + 4 <= runEnd; i += 4) {
      const first = (low + bytes[i]) | 0;
      const second = (first + bytes[i + 1]) | 0;
      const third = (second + bytes[i + 2]) | 0;
      low = (third + bytes[i + 3]) | 0;
      high = (high + first + second + third + low) | 0;
    }
    for (; i < runEnd; i++) {
      low += bytes[i];
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}
