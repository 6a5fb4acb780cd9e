import { checkRange } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { consumed, readBack } from "../_engine/aside.ts";
import { writeFramed } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { limitOf } from "../_engine/cursor.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { frame, readSize, writeSize } from "./_frame.ts";
import { aligned, gap } from "./aligned.ts";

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
  if (!options) return nodeOf(size);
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
    nodeOf(size),
    (stored) => checked(stored - sizePadding, stored - sizePadding),
    (count: number) => checked(count, count + sizePadding),
  );
}

/** {@linkcode variableSizeBytes}, in bits. */
export function variableSizeBits<A>(
  size: Codec<number>,
  codec: Codec<A>,
  options?: SizeOptions,
): Codec<A> {
  return codecOf(
    frame("variableSizeBits", bodySize(size, options), nodeOf(codec), 1),
  );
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
  return codecOf(
    frame("variableSizeBytes", bodySize(size, options), nodeOf(codec), 8),
  );
}

function prefixed<A, B>(
  name: string,
  size: Node<number>,
  prefix: Node<A>,
  body: Node<B>,
  unit: number,
): Codec<[A, B]> {
  return codecOf(
    new Node<[A, B]>({
      name,
      args: [size, prefix, body],
      min: size.min + prefix.min + body.min,
      max: size.max + prefix.max + body.max,
      read(r) {
        const count = readSize(r, size);
        const first = count === FAIL ? FAIL : r.read(prefix);
        if (first === FAIL) return FAIL;
        const second = r.within(count as number * unit, body);
        return second === FAIL ? FAIL : [first, second];
      },
      write(w, pair) {
        if (!Array.isArray(pair) || pair.length !== 2) {
          return w.refuse(pair, "a pair", "expected an array of 2");
        }
        const start = w.reserve(size.min);
        if (w.write(prefix, pair[0])) return FAIL;
        const middle = w.pos;
        if (writeFramed(w, body, pair[1])) return FAIL;
        return writeSize(w, start, size, w.pos - middle, unit);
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
  const count = bodySize(size, options);
  return prefixed(
    "variableSizePrefixedBits",
    count,
    nodeOf(prefix),
    nodeOf(codec),
    1,
  );
}

/** {@linkcode variableSizePrefixedBits}, in bytes. */
export function variableSizePrefixedBytes<A, B>(
  size: Codec<number>,
  prefix: Codec<A>,
  codec: Codec<B>,
  options?: SizeOptions,
): Codec<[A, B]> {
  const count = bodySize(size, options);
  return prefixed(
    "variableSizePrefixedBytes",
    count,
    nodeOf(prefix),
    nodeOf(codec),
    8,
  );
}

function paddedVar<A>(
  name: string,
  size: Node<number>,
  body: Node<A>,
  multiple: number,
  unit: number,
): Codec<A> {
  const step = checkRange("a multiple", multiple, undefined, 1) * unit;
  return codecOf(
    new Node<A>({
      name,
      args: [size, body, multiple],
      min: size.min + aligned(body.min, step),
      max: size.max + aligned(body.max, step),
      isUnit: body.isUnit,
      isFrame: true,
      read(r) {
        const count = readSize(r, size);
        if (count === FAIL) return FAIL;
        const padding = gap(count * unit, step);
        if (!r.has(count * unit + padding)) {
          return r.short(count * unit + padding);
        }
        const value = r.within(count * unit, body);
        r.pos += padding;
        return value;
      },
      write(w, value) {
        const start = w.reserve(size.min);
        if (writeFramed(w, body, value)) return FAIL;
        const bits = w.pos - start - size.min;
        if (writeSize(w, start, size, bits, unit)) return FAIL;
        w.zeros(gap(bits, step));
      },
    }),
  );
}

/** A size in bits, the body, and uncounted zeros that bring the body to a `multiple`. */
export function paddedVarAlignedBits<A>(
  size: Codec<number>,
  codec: Codec<A>,
  multiple: number,
): Codec<A> {
  return paddedVar(
    "paddedVarAlignedBits",
    nodeOf(size),
    nodeOf(codec),
    multiple,
    1,
  );
}

/** {@linkcode paddedVarAlignedBits}, in bytes. */
export function paddedVarAlignedBytes<A>(
  size: Codec<number>,
  codec: Codec<A>,
  multiple: number,
): Codec<A> {
  return paddedVar(
    "paddedVarAlignedBytes",
    nodeOf(size),
    nodeOf(codec),
    multiple,
    8,
  );
}

function rawFrame(
  name: string,
  size: Node<number>,
  unit: number,
): Codec<BitVector> {
  const node: Node<BitVector> = new Node({
    name,
    args: [size],
    min: size.min,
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
      w.put(value);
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
  return rawFrame("peekVariableSizeBits", bodySize(size, options), 1);
}

/** {@linkcode peekVariableSizeBits}, with the size in bytes. */
export function peekVariableSizeBytes(
  size: Codec<number>,
  options?: SizeOptions,
): Codec<BitVector> {
  return rawFrame("peekVariableSizeBytes", bodySize(size, options), 8);
}
