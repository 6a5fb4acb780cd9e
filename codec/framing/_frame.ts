// A body whose size is known before it is read.

import { checkRange } from "../../bits/_internal.ts";
import { endFrame } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { exactly } from "../_engine/exact.ts";
import { FAIL, type Fail, sizeText } from "../_engine/fault.ts";
import { GREEDY, Node, type NodeInit } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { readWithin } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { provided } from "../values/provide.ts";
import { type Filler, frameShape, uneven, unitName } from "./_frame_shape.ts";

export { unitName };

export function sizeNode(size: Size, noun: string): Node<number> {
  if (typeof size === "object") return exactly(nodeOf(size));
  return provided(
    checkRange("a size", size),
    `${size}`,
    (given) => `Cannot encode ${given} ${noun}: expected ${size}`,
  );
}

/** Reads a size or count. */
export function readSize(r: Reader, size: Node<number>): number | Fail {
  const count = r.read(size);
  return count === FAIL ? FAIL : r.checkCount(count) ?? count;
}

/** Writes the size of a body of `bits` into the room that was reserved at `start`. */
export function writeSize(
  w: Writer,
  start: number,
  size: Node<number>,
  bits: number,
  unit: number,
): Fail | void {
  if (bits % unit) return uneven(w, bits, unit);
  return size.max
    ? w.patch(start, size.min, size, bits / unit)
    : w.write(size, bits / unit);
}

/**
 * `size`, counted in `unit` bits, and then `body` in that much room. `exact` is
 * the size if it never varies. With `filler`, no size is written.
 */
export function frame<A>(
  name: string,
  size: Node<number>,
  body: Node<A>,
  unit: number,
  exact?: number,
  filler?: Filler,
): Node<A> {
  const { span } = body;
  return new Node<A>({
    name,
    args: [size, body],
    min: exact === undefined ? size.min + body.min : exact * unit,
    max: exact === undefined ? size.max + body.max : exact * unit,
    isUnit: body.isUnit,
    isFrame: !(size.traits & GREEDY),
    shape: frameShape(size, body, unit, exact, filler),
    read(r) {
      const count = readSize(r, size);
      if (count === FAIL) return FAIL;
      const bits = count * unit;
      return span && r.has(bits) ? span(r, bits) : readWithin(r, bits, body);
    },
    write(w, value) {
      const start = w.reserve(size.min);
      const claims = w.claims.length;
      if (w.write(body, value)) return FAIL;
      if (filler) return filler.close(w, start, claims);
      const first = start + size.min;
      if (endFrame(w, first, claims)) return FAIL;
      return writeSize(w, start, size, w.pos - first, unit);
    },
  });
}

/** A leaf that takes all of its input, which must be whole `unit`s. */
export function rest<A>(
  name: string,
  unit: number,
  take: (r: Reader, bits: number) => A | Fail,
  write: NodeInit<A>["write"],
): Node<A> {
  const span = (r: Reader, bits: number) =>
    bits % unit
      ? r.fail(
        "insufficient-bits",
        `Cannot read ${name} from ${sizeText(bits)}: expected a multiple of ${
          sizeText(unit)
        }`,
      )
      : take(r, bits);
  return new Node<A>({
    name,
    traits: GREEDY,
    span,
    write,
    read(r) {
      if (r.waitForEnd()) return FAIL;
      const bits = unit === 1 ? r.left : r.restInBytes();
      return bits === FAIL ? FAIL : span(r, bits);
    },
  });
}

/** `body` to the end, or in `size` units. */
export function sized<A>(body: Node<A>, unit: number, size?: Size): Codec<A> {
  if (size === undefined) return codecOf(body);
  const exact = typeof size === "number" ? size : undefined;
  const node = frame(
    body.name,
    sizeNode(size, unitName(unit)),
    body,
    unit,
    exact,
  );
  node.args = node.args!.slice(0, 1);
  return codecOf(node);
}
