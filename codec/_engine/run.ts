// Where a decode or an encode starts and ends.

import {
  bitVectorOf,
  checkRange,
  copyBits,
  flatten,
  isUint8Array,
  show,
} from "../../bits/_internal.ts";
import { type BinaryInput, BitVector } from "../../bits/mod.ts";
import type { DecodeOptions, DecodeResult, EncodeOptions } from "../types.ts";
import { endFrame, type Ending } from "./claims.ts";
import { limitOf, MAX_DEPTH } from "./cursor.ts";
import { FAIL, type Fail, isStackOverflow } from "./fault.ts";
import { type Node, PLACED } from "./node.ts";
import { Reader } from "./reader.ts";
import { readRecord, writeRegion } from "./region.ts";
import { HARD, PADDED } from "./window.ts";
import { Writer } from "./writer.ts";

/** The largest buffer that is kept for the next encode. */
const MAX_IDLE_BYTES = 1048576;
/** From here, a buffer that an encoding fills exactly is returned rather than copied. */
const MIN_GIVEN_BYTES = 65536;

// One cursor of each kind is kept for the next call. A callback that calls a codec
// finds it taken, and makes another.
let idleReader: Reader | undefined;
let idleWriter: Writer | undefined;

export function openReader(
  input: BinaryInput,
  options?: DecodeOptions,
): Reader {
  const r = idleReader ?? new Reader();
  idleReader = undefined;
  if (options) r.setLimits(options);
  if (input instanceof Uint8Array) {
    r.load(input);
    r.pos = 0;
    r.origin = 0;
    r.open(input.length * 8, PADDED);
  } else {
    const { bytes, start, end } = flatten(input);
    // A field that is decoded later is a small part of the chunk that it came in.
    if ((end - start) * 2 < bytes.length * 8) r.loadShared(bytes);
    else r.load(bytes);
    r.pos = start;
    r.origin = 0 - start;
    r.open(end, input instanceof BitVector ? HARD : PADDED);
  }
  return r;
}

function closeReader(r: Reader, options: DecodeOptions | undefined): void {
  if (options) r.setLimits();
  r.unload();
  r.empties = 0;
  idleReader = r;
}

export function overflowed(cursor: Reader | Writer, error: unknown): Fail {
  if (isStackOverflow(error)) return cursor.threw(error);
  throw error;
}

export function readRoot<A>(r: Reader, node: Node<A>): A | Fail {
  try {
    if (node.traits & PLACED) return readRecord(r, node);
    return r.observer ? r.read(node) : node.fastRead(r);
  } catch (error) {
    return overflowed(r, error);
  }
}

function readError(r: Reader, options: DecodeOptions | undefined): Error {
  const error = r.fault.toError(0);
  r.fault = undefined!;
  r.unwind();
  closeReader(r, options);
  return error;
}

export function decode<A>(
  node: Node<A>,
  input: BinaryInput,
  options: DecodeOptions | undefined,
): A {
  const r = openReader(input, options);
  const value = readRoot(r, node);
  if (value === FAIL) throw readError(r, options);
  if (r.pos !== r.end && r.finish()) throw readError(r, options);
  closeReader(r, options);
  return value;
}

export function decodePrefix<A>(
  node: Node<A>,
  input: BinaryInput,
  options: DecodeOptions | undefined,
): DecodeResult<A> {
  const r = openReader(input, options);
  const value = readRoot(r, node);
  if (value === FAIL) throw readError(r, options);
  const remainder = bitVectorOf(r.bytes, r.pos, r.left);
  closeReader(r, options);
  return { value, remainder };
}

export function writeRoot<A>(
  w: Writer,
  node: Node<A>,
  value: A,
  ending: Ending = "frame",
): Fail | void {
  const start = w.pos;
  try {
    const failed = node.traits & PLACED
      ? writeRegion(w, node, value)
      : node.fastWrite(w, value);
    if (failed) return FAIL;
    return endFrame(w, start, 0, ending);
  } catch (error) {
    return overflowed(w, error);
  }
}

/** A writer that holds the encoding. Its content lasts until the next encode. */
function encoded<A>(
  node: Node<A>,
  value: A,
  options: EncodeOptions | undefined,
  ending: Ending,
): Writer {
  const w = idleWriter ?? new Writer();
  idleWriter = undefined;
  w.pos = 0;
  w.maxDepth = options
    ? limitOf("maxDepth", options.maxDepth, MAX_DEPTH)
    : MAX_DEPTH;
  if (writeRoot(w, node, value, ending)) throw w.fault.toError(0);
  const used = w.pos & 7;
  if (used > 0) w.bytes[(w.pos - used) / 8] &= 0xff00 >> used;
  const isGivenAway = w.pos === w.end && w.end >= MIN_GIVEN_BYTES * 8;
  if (w.end <= MAX_IDLE_BYTES * 8 && !isGivenAway) idleWriter = w;
  return w;
}

/** The first `length` bytes of `w`, in memory that the library never touches again. */
function ownBytes(w: Writer, length: number): Uint8Array<ArrayBuffer> {
  const isSpare = w !== idleWriter && w.bytes.length === length;
  return isSpare
    ? w.bytes as Uint8Array<ArrayBuffer>
    : w.bytes.slice(0, length);
}

const POOL_BYTES = 16384;
let pool: Uint8Array<ArrayBuffer> | undefined;
let poolUsed = 0;

export function encode<A>(
  node: Node<A>,
  value: A,
  options: EncodeOptions & { readonly pooled?: boolean } | undefined,
): Uint8Array<ArrayBuffer> {
  const w = encoded(node, value, options, "bytes");
  const length = Math.ceil(w.pos / 8);
  if (!options?.pooled || length > POOL_BYTES / 8) return ownBytes(w, length);
  // A pool that a user has transferred has no length, and is replaced too.
  if (!pool || poolUsed + length >= pool.length) {
    pool = new Uint8Array(POOL_BYTES);
    poolUsed = 0;
  }
  copyBits(w.bytes, 0, pool, poolUsed * 8, length * 8);
  poolUsed += length;
  return pool.subarray(poolUsed - length, poolUsed);
}

export function encodeBits<A>(
  node: Node<A>,
  value: A,
  options: EncodeOptions | undefined,
): BitVector {
  const w = encoded(node, value, options, "bits");
  return bitVectorOf(ownBytes(w, Math.ceil(w.pos / 8)), 0, w.pos);
}

export function encodeInto<A>(
  node: Node<A>,
  value: A,
  target: Uint8Array,
  offset: number,
  options: EncodeOptions | undefined,
): number {
  if (!isUint8Array(target)) {
    throw new TypeError(
      `Cannot encode into ${show(target)}: expected a Uint8Array`,
    );
  }
  checkRange("an offset", offset, target.length);
  const { bytes, pos } = encoded(node, value, options, "bytes");
  const length = Math.ceil(pos / 8);
  if (offset + length > target.length) {
    throw new RangeError(
      `Cannot write ${length} bytes at ${offset}: the target holds ${target.length}`,
    );
  }
  copyBits(bytes, 0, target, offset * 8, length * 8);
  return length;
}
