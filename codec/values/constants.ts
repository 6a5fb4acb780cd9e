import { checkRange, show, showContent } from "../../bits/_internal.ts";
import { type BinaryInput, BitVector, ByteVector } from "../../bits/mod.ts";
import { putZeros } from "../_engine/bulk.ts";
import { BaseCodec, codecOf, nodeOf } from "../_engine/codec.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node, wrapping } from "../_engine/node.ts";
import { flatShape } from "../_specialise/run.ts";
import { current, currentSize, RefCodec } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { Codec, Encoder } from "../types.ts";

/** A private copy of the bits that the arguments of `constant` stand for. */
export function patternOf(args: unknown[]): BitVector {
  const [first, value] = args;
  if (first instanceof BaseCodec) {
    try {
      return first.encodeBits(value);
    } catch (cause) {
      throw new RangeError((cause as Error).message, { cause });
    }
  }
  return typeof first === "number"
    ? ByteVector.from(args as number[]).toBitVector()
    : BitVector.from(first as BinaryInput);
}

function describe(pattern: BitVector): string {
  const start = pattern.take(128);
  const digits = pattern.size & 3 ? `0b${start.toBin()}` : `0x${start.toHex()}`;
  return pattern.size > 128 ? `${digits}…` : digits;
}

const patterns = /* @__PURE__ */ new WeakMap<Node, BitVector>();

/** The bits that `node` insists on, if it is a constant. */
export function constantBits(node: Node): BitVector | undefined {
  return patterns.get(node);
}

function fixed(pattern: BitVector, isChecked: boolean): Codec<void> {
  const bits = pattern.size;
  const text = describe(pattern);
  const pieces = Array.from(pattern.toUint8Array(), (byte, i) => {
    const width = Math.min(bits - i * 8, 8);
    return { offset: i * 8, width, value: byte >> (8 - width) };
  });

  function mismatch(found: number, offset: number, width: number): string {
    const what = width < 8
      ? `0b${found.toString(2).padStart(width, "0")}`
      : `0x${found.toString(16).padStart(2, "0")}`;
    const where = bits > 8 ? ` at its byte ${offset / 8}` : "";
    return `Cannot match the constant ${text}: found ${what}${where}`;
  }

  const node = new Node<void>({
    name: `constant${isChecked ? "" : "Lenient"}(${text})`,
    min: bits,
    max: bits,
    isUnit: true,
    shape: flatShape({
      bits,
      isCheck: true,
      lsb: "bytes",
      load(piece) {
        if (!isChecked || bits === 0) return "true";
        return pieces.map(({ offset, width, value }) =>
          `${piece(offset, width)} === ${value}`
        ).join(" && ");
      },
      store: () =>
        pieces.map(({ offset, width, value }) => [offset, width, `${value}`]),
    }),
    // A byte at a time, so that a stream fails at the first one that differs.
    read(r) {
      for (const { offset, width, value } of pieces) {
        if (!r.has(width)) return r.short(width);
        const found = r.small(width);
        if (found === value || !isChecked) continue;
        return r.invalid(() => mismatch(found, offset, width));
      }
    },
    write(w) {
      for (const { width, value } of pieces) w.small(value, width);
    },
  });
  if (isChecked) patterns.set(node, pattern);
  return codecOf(node);
}

function required<A>(ref: Codec<A>, value: A): Codec<void> {
  const options = { expected: `${nodeOf(ref)} to be ${show(value)}` };
  return ref.downcast((found) => isEqual(value, found), options).unit(value);
}

function repeated<A>(codec: Codec<A>, ref: Ref<A>): Codec<void> {
  const inner = nodeOf(codec);
  const source = current(ref);
  return codecOf(wrapping<A, void>(inner, "constant", {
    args: [inner, source.node],
    isUnit: true,
    read(r) {
      const found = r.read(inner);
      if (found === FAIL) return FAIL;
      const expected = source.get(r);
      if (expected === FAIL) return FAIL;
      if (isEqual(expected, found)) return;
      return r.invalid(() =>
        `Cannot match ${source.node}: expected ${
          showContent(expected)
        }, found ${showContent(found)}`
      );
    },
    write(w) {
      const value = source.get(w);
      return value === FAIL ? FAIL : w.write(inner, value);
    },
  }));
}

/**
 * Bytes that are always the same. It has no value, so a struct drops it.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({
 *   sync: c.constant(0x47),
 *   magic: c.constant(hex`cafe`),
 *   version: c.constant(c.uint(4), 6),
 *   flags: c.uint(4),
 * });
 * assert.deepEqual(header.decode(hex`47 cafe 61`), { flags: 1 });
 * ```
 */
export function constant(byte: number, ...bytes: number[]): Codec<void>;
/** Bits that are always the same. */
export function constant(bits: BinaryInput): Codec<void>;
/** The encoding of `value`, always. With a `Ref` as the codec, that field has to be `value`. */
export function constant<A>(codec: Encoder<A>, value: NoInfer<A>): Codec<void>;
/** An earlier field again, such as a length that closes a block as well. */
export function constant<A>(codec: Codec<A>, value: Ref<A>): Codec<void>;
export function constant(...args: unknown[]): Codec<void> {
  if (args[0] instanceof RefCodec) return required(args[0], args[1]);
  return args[1] instanceof BaseCodec
    ? repeated(args[0] as Codec<unknown>, args[1] as never)
    : fixed(patternOf(args), true);
}

/** Writes what {@linkcode constant} does, and skips as many bits unchecked. */
export function constantLenient(byte: number, ...bytes: number[]): Codec<void>;
/** Writes `bits`, and skips as many unchecked. */
export function constantLenient(bits: BinaryInput): Codec<void>;
/** Writes the encoding of `value`, and skips as many bits unchecked. */
export function constantLenient<A>(
  codec: Encoder<A>,
  value: NoInfer<A>,
): Codec<void>;
export function constantLenient(...args: unknown[]): Codec<void> {
  return fixed(patternOf(args), false);
}

/** Skips a number of bits, and writes them as zeros. */
export function ignore(bits: number | Ref<number>): Codec<void> {
  const known = typeof bits === "number"
    ? checkRange("a size", bits)
    : undefined;
  const size = currentSize(bits);
  return codecOf(
    new Node<void>({
      name: "ignore",
      args: [size.node],
      min: known,
      max: known,
      isUnit: true,
      shape: known === undefined
        ? undefined
        : flatShape({ bits: known, lsb: "bytes" }),
      read(r) {
        const count = size.get(r);
        if (count === FAIL) return FAIL;
        return r.skip(count);
      },
      write(w) {
        const count = size.get(w);
        return count === FAIL ? FAIL : putZeros(w, count);
      },
    }),
  );
}

/** Always fails, with `reason`. */
export function fail<A = never>(reason: string): Codec<A> {
  return codecOf(
    new Node<A>({
      name: `fail(${show(reason)})`,
      max: 0,
      read: (r) => r.invalid(reason),
      write: (w) => w.invalid(reason),
    }),
  );
}
