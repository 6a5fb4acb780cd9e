// The blocks of a DEFLATE stream, RFC 1951.

import { dataViewOf } from "../_kernels/copy.ts";
import { type BlockCodes, fixedCodes, readCodes } from "./block_codes.ts";
import {
  END_OF_BLOCK,
  extraBitsOf,
  INVALID,
  lengthOf,
  LITERAL,
  lookUpLong,
  valueOf,
} from "./huffman.ts";
import { type Input, type Reading, wordAt } from "./input.ts";
import type { Output } from "./output.ts";

const STORED = 0;
const FIXED = 1;
const DYNAMIC = 2;

/** The bytes that are loaded for one match, at the most. */
const MAX_SYMBOL_BYTES = 9;

/** Inflates one stream, and stops at the byte after it. */
export function* readDeflate(input: Input, output: Output): Reading {
  const origin = output.size;
  let isLast = false;
  while (!isLast) {
    const header = yield* input.whole(() => input.bits(3));
    isLast = (header & 1) === 1;
    const type = header >> 1;
    if (type === STORED) {
      yield* readStored(input, output);
    } else if (type === FIXED) {
      yield* readCompressed(input, output, fixedCodes(), origin);
    } else if (type === DYNAMIC) {
      const codes = yield* input.whole(() => readCodes(input));
      if (!codes) return input.fail("bad code");
      yield* readCompressed(input, output, codes, origin);
    } else input.fail("bad block type");
  }
  input.alignToByte();
}

function* readStored(input: Input, output: Output): Reading {
  input.alignToByte();
  const [length, complement] = yield* input.whole(
    () => [input.bits(16), input.bits(16)],
  );
  if (length + complement !== 0xffff) input.fail("bad block length");
  const start = input.at;
  yield* input.skipBytes(length);
  output.append(input.bytes, start, length);
}

function* readCompressed(
  input: Input,
  output: Output,
  codes: BlockCodes,
  origin: number,
): Reading {
  while (true) {
    const stop = readSymbols(input, output, codes, origin);
    if (stop === "end of block") return;
    if (stop === "no room") output.reserve(0);
    else if (stop === "no input") yield;
    else input.fail(stop);
  }
}

type Stop =
  | "end of block"
  | "no room"
  | "no input"
  | "bad code"
  | "bad back-reference";

/**
 * The inner loop, with all of its state in local variables. A match may reach
 * back to the output byte `origin`.
 */
function readSymbols(
  input: Input,
  output: Output,
  { literals, distances }: BlockCodes,
  origin: number,
): Stop {
  const literalTable = literals.table;
  const literalMask = literalTable.length - 1;
  const distanceTable = distances.table;
  const distanceMask = distanceTable.length - 1;
  // Counting from here lets engines keep `at` as an integer: Bun is three times as fast.
  const start = input.at;
  const source = input.bytes.subarray(start);
  const sourceWords = dataViewOf(source);
  const end = source.length;
  const { bytes, isKept, room } = output;
  const words = dataViewOf(bytes);
  let { size } = output;

  // The next symbol starts `used` bits into the byte `at`.
  let at = 0;
  let used = input.position & 7;
  let stop: Stop = "no room";
  while (size <= room) {
    const isNearEnd = at + MAX_SYMBOL_BYTES > end;
    let word = isNearEnd ? wordAt(source, at) : sourceWords.getInt32(at, true);
    let bits = word >> used;
    const entry = literalTable[bits & literalMask] ||
      lookUpLong(literals, bits);
    let next = used + lengthOf(entry);

    let length = 0;
    let distance = 0;
    // What the symbol turns out to be: a match may still have a bad distance.
    let kind = entry;
    if (!(entry & (LITERAL | END_OF_BLOCK | INVALID))) {
      length = valueOf(entry) + lowBits(word >> next, extraBitsOf(entry));
      next += extraBitsOf(entry);

      let from = at + (next >> 3);
      word = isNearEnd
        ? wordAt(source, from)
        : sourceWords.getInt32(from, true);
      bits = word >> (next & 7);
      kind = distanceTable[bits & distanceMask] || lookUpLong(distances, bits);
      next += lengthOf(kind);

      from = at + (next >> 3);
      word = isNearEnd
        ? wordAt(source, from)
        : sourceWords.getInt32(from, true);
      distance = valueOf(kind) + lowBits(word >> (next & 7), extraBitsOf(kind));
      next += extraBitsOf(kind);
    }

    if (isNearEnd && next > (end - at) * 8) {
      stop = "no input";
      break;
    }
    at += next >> 3;
    used = next & 7;

    if (kind & LITERAL) {
      if (isKept) bytes[size] = valueOf(entry);
      size++;
    } else if (kind & (END_OF_BLOCK | INVALID)) {
      stop = kind & INVALID ? "bad code" : "end of block";
      break;
    } else if (distance > size - origin) {
      stop = "bad back-reference";
      break;
    } else {
      if (isKept) copyMatch(bytes, words, size, length, distance);
      size += length;
    }
  }
  input.position = (start + at) * 8 + used;
  output.size = size;
  return stop;
}

function lowBits(word: number, count: number): number {
  return word & ((1 << count) - 1);
}

/** It may write up to 7 bytes too many. */
function copyMatch(
  bytes: Uint8Array,
  words: DataView,
  to: number,
  length: number,
  distance: number,
): void {
  const end = to + length;
  if (distance < 4) {
    for (; to < end; to++) bytes[to] = bytes[to - distance];
    return;
  }
  do {
    words.setInt32(to, words.getInt32(to - distance, true), true);
    words.setInt32(to + 4, words.getInt32(to + 4 - distance, true), true);
    to += 8;
  } while (to < end);
}
