import { putInput } from "../_engine/bulk.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { rest, sized } from "../framing/_frame.ts";
import { isPlain } from "../numbers/_bytes.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";

/** A typed array's constructor, such as `Float32Array`. */
export interface TypedArrayType<T extends ArrayBufferView> {
  /** The type of its instances. */
  readonly prototype: T;
  /** The size of an element. */
  readonly BYTES_PER_ELEMENT: number;
  /** Its name. */
  readonly name: string;
  /** Makes a view of all of `buffer`. */
  new (buffer: ArrayBuffer): ArrayBufferView;
}

/** The layout of a typed array. */
export interface TypedArrayOptions {
  /** The number of elements. By default they run to the end. */
  readonly count?: Size;
  /** Lowest byte first. The default is false. */
  readonly littleEndian?: boolean;
}

/** An array of another realm fails `instanceof`, but has the same tag. */
function isInstance(
  value: unknown,
  type: TypedArrayType<ArrayBufferView>,
): boolean {
  if (value instanceof type) return true;
  return ArrayBuffer.isView(value) &&
    Reflect.get(value, Symbol.toStringTag) === type.name;
}

/** Reverses each `width` bytes from `start` up to `end`. */
function reverseEach(
  bytes: Uint8Array,
  start: number,
  end: number,
  width: number,
): void {
  for (let first = start; first < end; first += width) {
    for (let i = first, j = first + width - 1; i < j; i++, j--) {
      const byte = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = byte;
    }
  }
}

/**
 * Numbers as a typed array, copied in bulk.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const samples = c.typedArray(Int16Array, { count: c.uint8, littleEndian: true });
 * assert.deepEqual(samples.decode(hex`02 0100 feff`), Int16Array.of(1, -2));
 * ```
 */
export function typedArray<T extends ArrayBufferView>(
  type: TypedArrayType<T>,
  { count, littleEndian = false }: TypedArrayOptions = {},
): Codec<T> {
  const width = type.BYTES_PER_ELEMENT;
  if (!width) throw new RangeError(`Cannot use ${type.name} as a typed array`);
  const isHostLittle = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const isSwapped = width > 1 && littleEndian !== isHostLittle;

  function read(r: Reader, bits: number): T {
    const bytes = r.copy(bits);
    if (isSwapped) reverseEach(bytes, 0, bytes.length, width);
    return new type(bytes.buffer as ArrayBuffer) as T;
  }

  function write(w: Writer, value: T): Fail | void {
    if (!isInstance(value, type)) {
      return w.refuse(value, type.name, "it is not one");
    }
    const { buffer, byteOffset, byteLength } = value;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    if (!isSwapped) return putInput(w, bytes);
    if (isPlain(w)) {
      putInput(w, bytes);
      return reverseEach(w.bytes, w.pos / 8 - byteLength, w.pos / 8, width);
    }
    const swapped = bytes.slice();
    reverseEach(swapped, 0, byteLength, width);
    putInput(w, swapped);
  }

  const body = rest<T>(type.name, width * 8, read, write);
  return sized(body, width * 8, count);
}
