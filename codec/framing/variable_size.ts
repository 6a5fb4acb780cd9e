import { checkRange } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { consumed, readBack } from "../_engine/aside.ts";
import { putInput } from "../_engine/bulk.ts";
import { writeFramed } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { limitOf } from "../_engine/cursor.ts";
import { exactly } from "../_engine/exact.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import { readWithin } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec } from "../types.ts";
import { frame, readSize, writeSize } from "./_frame.ts";
import {
  emitFramed,
  emitNeed,
  emitReadSize,
  emitReserve,
  emitWithin,
  emitWriteSize,
} from "./_frame_shape.ts";

/** How a size field relates to its body. Each number is in the unit of the size. */
export interface SizeOptions {
  /** What the field counts beside the body, such as itself. The default is 0. */
  readonly sizePadding?: number;
  /** The smallest body to accept. The default is 0. */
  readonly min?: number;
  /** The largest body to accept. It is checked before the body is read. */
  readonly max?: number;
}

/** The size of the body alone. */
function bodySize(size: Codec<number>, options?: SizeOptions): Node<number> {
  if (!options) return exactly(nodeOf(size));
  const { sizePadding = 0 } = options;
  checkRange(
    "a size padding",
    sizePadding,
    undefined,
    -Number.MAX_SAFE_INTEGER,
  );
  const max = limitOf("a largest size", options.max, Number.MAX_SAFE_INTEGER);
  const min = checkRange("a smallest size", options.min ?? 0, max);
  const range = options.max === undefined
    ? `at least ${min}`
    : `${min} to ${max}`;
  const checked = (count: number, result: number) =>
    count >= min && count <= max
      ? result
      : invalid(`Cannot accept a size of ${count}: expected ${range}`);
  return mapped(
    exactly(nodeOf(size)),
    (stored) => checked(stored - sizePadding, stored - sizePadding),
    (count: number) => checked(count, count + sizePadding),
  );
}

/** The least and most bits of a body, as far as `options` narrow them. */
function bodyBounds(
  body: { min: number; max: number },
  unit: number,
  options: SizeOptions = {},
): { min: number; max: number } {
  const min = Math.max(body.min, (options.min ?? 0) * unit);
  const max = Math.min(body.max, (options.max ?? Infinity) * unit);
  return { min, max: Math.max(min, max) };
}

function variable<A>(
  name: string,
  sizeCodec: Codec<number>,
  body: Node<A>,
  unit: number,
  options?: SizeOptions,
): Codec<A> {
  const size = bodySize(sizeCodec, options);
  const node = frame(name, size, body, unit);
  const { min, max } = bodyBounds(body, unit, options);
  node.min = size.min + min;
  node.max = size.max + max;
  return codecOf(node);
}

/** {@linkcode variableSizeBytes}, in bits. */
export function variableSizeBits<A>(
  size: Codec<number>,
  codec: Codec<A>,
  options?: SizeOptions,
): Codec<A> {
  return variable("variableSizeBits", size, nodeOf(codec), 1, options);
}

/**
 * A size in bytes, and then `codec` in that much room. Decoding skips what it
 * leaves, unless it is `complete()`. The size may be a `Ref` to an earlier field.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const box = c.variableSizeBytes(c.uint8, c.array(c.uint16), { sizePadding: 1 });
 * assert.equal(box.encodeBits([1, 2]).toHex(), "0500010002");
 * ```
 */
export function variableSizeBytes<A>(
  size: Codec<number>,
  codec: Codec<A>,
  options?: SizeOptions,
): Codec<A> {
  return variable("variableSizeBytes", size, nodeOf(codec), 8, options);
}

function notPair(w: Writer, value: unknown): Fail {
  return w.refuse(value, "a pair", "expected an array of 2");
}

function prefixed<A, B>(
  name: string,
  sizeCodec: Codec<number>,
  prefix: Node<A>,
  body: Node<B>,
  unit: number,
  options?: SizeOptions,
): Codec<[A, B]> {
  const size = bodySize(sizeCodec, options);
  const { min, max } = bodyBounds(body, unit, options);
  return codecOf(
    new Node<[A, B]>({
      name,
      args: [size, prefix, body],
      min: size.min + prefix.min + min,
      max: size.max + prefix.max + max,
      isFrame: !((size.traits | prefix.traits) & GREEDY),
      read(r) {
        const count = readSize(r, size);
        if (count === FAIL) return FAIL;
        const first = r.read(prefix);
        if (first === FAIL) return FAIL;
        const second = readWithin(r, count * unit, body);
        return second === FAIL ? FAIL : [first, second];
      },
      write(w, pair) {
        if (!Array.isArray(pair) || pair.length !== 2) return notPair(w, pair);
        const start = w.reserve(size.min);
        if (w.write(prefix, pair[0])) return FAIL;
        const middle = w.pos;
        if (writeFramed(w, body, pair[1])) return FAIL;
        return writeSize(w, start, size, w.pos - middle, unit);
      },
      shape: {
        isOrderFree: true,
        read(g) {
          const bits = emitReadSize(g, size, unit);
          const first = g.read(prefix);
          emitNeed(g, bits);
          return g.pure("pair", `[${first}, ${emitWithin(g, bits, body)}]`);
        },
        write(g, pair) {
          g.failIf(
            `!Array.isArray(${pair}) || ${pair}.length !== 2`,
            `${g.constant(notPair, "notPair")}(cursor, ${pair})`,
          );
          const start = emitReserve(g, size.min);
          g.write(prefix, g.pure("prefix", `${pair}[0]`));
          const bits = emitFramed(g, body, g.pure("body", `${pair}[1]`));
          emitWriteSize(g, start, size, bits, unit);
        },
      },
    }),
  );
}

/** A size in bits, a prefix that it does not count, and then the body. */
export function variableSizePrefixedBits<A, B>(
  size: Codec<number>,
  prefix: Codec<A>,
  codec: Codec<B>,
  options?: SizeOptions,
): Codec<[A, B]> {
  const name = "variableSizePrefixedBits";
  return prefixed(name, size, nodeOf(prefix), nodeOf(codec), 1, options);
}

/** {@linkcode variableSizePrefixedBits}, in bytes. */
export function variableSizePrefixedBytes<A, B>(
  size: Codec<number>,
  prefix: Codec<A>,
  codec: Codec<B>,
  options?: SizeOptions,
): Codec<[A, B]> {
  const name = "variableSizePrefixedBytes";
  return prefixed(name, size, nodeOf(prefix), nodeOf(codec), 8, options);
}

function rawFrame(
  name: string,
  sizeCodec: Codec<number>,
  unit: number,
  options?: SizeOptions,
): Codec<BitVector> {
  const size = bodySize(sizeCodec, options);
  const { min, max } = bodyBounds({ min: 0, max: Infinity }, unit, options);
  const node: Node<BitVector> = new Node({
    name,
    args: [size],
    min: size.min + min,
    max: size.max + max,
    read(r) {
      const start = r.pos;
      const count = readSize(r, size);
      if (count === FAIL) return FAIL;
      if (r.skip(count * unit)) return FAIL;
      return consumed(r, start);
    },
    write(w, value) {
      if (!(value instanceof BitVector)) {
        return w.refuse(value, name, "expected a BitVector");
      }
      const start = w.pos;
      putInput(w, value);
      if (readBack(w, start, (r) => node.read(r) !== FAIL && r.left === 0)) {
        return;
      }
      return w.invalid(
        `Cannot encode ${value.size} bits as ${name}: their size field disagrees`,
      );
    },
  });
  return codecOf(node);
}

/** A whole frame, undecoded: a size in bits together with that many bits. */
export function peekVariableSizeBits(
  size: Codec<number>,
  options?: SizeOptions,
): Codec<BitVector> {
  return rawFrame("peekVariableSizeBits", size, 1, options);
}

/** {@linkcode peekVariableSizeBits}, with the size in bytes. */
export function peekVariableSizeBytes(
  size: Codec<number>,
  options?: SizeOptions,
): Codec<BitVector> {
  return rawFrame("peekVariableSizeBytes", size, 8, options);
}
