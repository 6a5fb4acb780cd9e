import { checkRange } from "../../bits/_internal.ts";
import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import { putInput } from "../_engine/bulk.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { type Cursor, limitOf } from "../_engine/cursor.ts";
import { FAIL, type Fail, UNFETCHED } from "../_engine/fault.ts";
import { Node, UNKNOWN } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec, Decoder, Encoder } from "../types.ts";

/** The input of a {@linkcode primitive}. A call that fails does not return. */
export interface BitReader {
  /** Reads an unsigned big-endian integer of 0 to 53 bits. */
  uint(bits: number): number;
  /** Reads a number of bits, as a view. */
  bits(count: number): BitVector;
  /** Reads a number of bytes, as a view if they start on a byte. */
  bytes(count: number): Uint8Array;
  /** Reads with another codec. */
  read<A>(decoder: Decoder<A>): A;
  /**
   * Whether the input or frame is used up. If `decode` then runs short in the last
   * bits of byte input, it starts over, with those taken for padding.
   */
  isAtEnd(): boolean;
  /** Fails with `invalid-value`. */
  fail(reason: string): never;
}

/** The output of a {@linkcode primitive}. A call that fails does not return. */
export interface BitWriter {
  /** Writes an unsigned big-endian integer of 0 to 53 bits, which must fit. */
  uint(value: number, bits: number): void;
  /** Writes bits or bytes as they are. */
  put(input: BinaryInput): void;
  /** Writes with another codec. */
  write<A>(encoder: Encoder<A>, value: A): void;
  /** Fails with `invalid-value`. */
  fail(reason: string): never;
}

/** A codec of your own. */
export interface PrimitiveDefinition<A> {
  /** Its description. */
  readonly name: string;
  /** The fewest bits that it takes. The default is 0. */
  readonly minBits?: number;
  /** The most bits that it takes. There is no bound by default. */
  readonly maxBits?: number;
  /** Reads a value. In a stream it starts over when it has had to wait. */
  decode(input: BitReader): A;
  /** Writes a value. */
  encode(output: BitWriter, value: A): void;
}

/** Leaves the user's function at the first failure, and remembers it in case that is caught. */
class Port<C extends Cursor> {
  cursor: C;
  isFailed = false;

  constructor(cursor: C) {
    this.cursor = cursor;
  }

  step<T>(run: (cursor: C) => T | Fail): T {
    const result = this.isFailed ? FAIL : run(this.cursor);
    if (result !== FAIL) return result;
    this.isFailed = true;
    throw FAIL;
  }

  fail(reason: string): never {
    return this.step<never>((cursor) => cursor.invalid(reason));
  }
}

class Input extends Port<Reader> implements BitReader {
  /** Whether `isAtEnd` has taken the last few bits of a byte for data. */
  hasSeenSpareBits = false;
  /** What `isAtEnd` expects to be read next. */
  #nextBits: number;

  constructor(r: Reader, nextBits: number) {
    super(r);
    this.#nextBits = nextBits;
  }

  #take<T>(bits: number, take: (r: Reader) => T): T {
    return this.step((r) => {
      if (r.checkCount(bits)) return FAIL;
      return r.has(bits) ? take(r) : r.short(bits);
    });
  }

  uint(bits: number): number {
    checkRange("a width", bits, 53);
    return this.#take(bits, (r) => bits && r.uint(bits, r.lsb >= 0));
  }

  bits(count: number): BitVector {
    return this.#take(count, (r) => r.takeBits(count));
  }

  bytes(count: number): Uint8Array {
    this.step((r) => r.checkCount(count));
    return this.#take(count * 8, (r) => r.take(count * 8));
  }

  read<A>(decoder: Decoder<A>): A {
    return this.step((r) => {
      const value = r.readOrRewind(nodeOf(decoder));
      return value === UNFETCHED ? r.fail("starved", "") : value;
    });
  }

  isAtEnd(): boolean {
    const { left } = this.cursor;
    if (left > 0 && left < 8) this.hasSeenSpareBits = true;
    return this.step((r) => r.isAtEnd(this.#nextBits));
  }
}

class Output extends Port<Writer> implements BitWriter {
  uint(value: number, bits: number): void {
    const count = 2 ** checkRange("a width", bits, 53);
    this.step((w) => {
      if (!Number.isInteger(value) || value < 0 || value >= count) {
        return w.refuse(
          value,
          `uint(${bits})`,
          `the range is 0 to ${count - 1}`,
        );
      }
      if (bits) w.uint(value, bits, w.lsb >= 0);
    });
  }

  put(input: BinaryInput): void {
    this.step((w) => putInput(w, input));
  }

  write<A>(encoder: Encoder<A>, value: A): void {
    this.step((w) => w.write(nodeOf(encoder), value));
  }
}

/**
 * A codec written by hand, for what the combinators cannot say. It works at any
 * bit offset and in streams, as the built-in ones do.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * // A run of ones, and then a zero.
 * const unary = c.primitive<number>({
 *   name: "unary",
 *   minBits: 1,
 *   decode(input) {
 *     let count = 0;
 *     while (input.uint(1) === 1) count++;
 *     return count;
 *   },
 *   encode(output, count) {
 *     if (!Number.isInteger(count) || count < 0) output.fail("Expected a count");
 *     for (let i = 0; i < count; i++) output.uint(1, 1);
 *     output.uint(0, 1);
 *   },
 * });
 * assert.equal(unary.encodeBits(3).toBin(), "1110");
 * assert.equal(unary.decode(unary.encodeBits(3)), 3);
 * ```
 */
export function primitive<A>(definition: PrimitiveDefinition<A>): Codec<A> {
  const { name, minBits = 0, maxBits = Infinity } = definition;
  checkRange("minBits", minBits, limitOf("maxBits", maxBits, 0));

  function run<T>(port: Port<Cursor>, body: () => T): T | Fail {
    const { cursor } = port;
    const start = cursor.pos;
    if (cursor.descend()) return FAIL;
    try {
      const result = body();
      if (port.isFailed) return FAIL;
      cursor.ascend();
      // Arrays and frames rely on the bounds.
      const bits = cursor.pos - start;
      if (bits >= minBits && bits <= maxBits) return result;
      return cursor.fail(
        "callback-failed",
        `Cannot use ${bits} bits for ${name}: it declares ${minBits} to ${maxBits}`,
      );
    } catch (error) {
      return port.isFailed ? FAIL : cursor.threw(error);
    }
  }

  return codecOf(
    new Node<A>({
      name,
      min: minBits,
      max: maxBits,
      traits: UNKNOWN,
      read(r) {
        const { pos, depth } = r;
        const input = new Input(r, 1);
        const value = run(input, () => definition.decode(input));
        const mayBePadding = value === FAIL && input.hasSeenSpareBits &&
          r.fault.kind === "insufficient-bits";
        if (!mayBePadding) return value;
        r.pos = pos;
        r.depth = depth;
        const again = new Input(r, 8);
        return run(again, () => definition.decode(again));
      },
      write(w, value) {
        const output = new Output(w);
        return run(output, () => void definition.encode(output, value));
      },
    }),
  );
}
