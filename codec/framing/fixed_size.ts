import { checkRange } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { endFrame } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail, sizeText } from "../_engine/fault.ts";
import { Node, wrapping } from "../_engine/node.ts";
import { readAtMost } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";
import { currentSize } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { frame, sizeNode } from "./_frame.ts";
import { type CloseFrame, emitReadSize, unitName } from "./_frame_shape.ts";
import { emitFixedZeros } from "./_padding.ts";

function overflow(w: Writer, bits: number, room: number): Fail {
  return w.invalid(
    `Cannot fit ${sizeText(bits)} into a field of ${sizeText(room)}`,
  );
}

function fixed<A>(
  name: string,
  size: number | Ref<number>,
  unit: number,
  inner: Node<A>,
  pad?: Node<void>,
): Codec<A> {
  const count = currentSize(size);
  const exact = typeof size === "number" ? size : undefined;
  if (pad && !pad.min) {
    throw new RangeError(`Cannot pad with ${pad}: it may be empty`);
  }

  const body = !pad ? inner : wrapping<A>(inner, "padded", {
    args: [inner, pad],
    read(r) {
      const value = r.read(inner);
      if (value === FAIL) return FAIL;
      while (r.left > 0) if (r.read(pad) === FAIL) return FAIL;
      return value;
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const value = g.read(inner);
        g.while("pos < end", () => g.read(pad));
        return value;
      },
      write: (g, value) => g.write(inner, value),
    },
  });

  const close: CloseFrame = (w, start, claims) => {
    const units = count.get(w);
    if (units === FAIL) return FAIL;
    const end = start + units * unit;
    if (w.pos > end) return overflow(w, w.pos - start, end - start);
    if (!pad) putZeros(w, end - w.pos);
    else while (w.pos < end) if (w.write(pad, undefined)) return FAIL;
    if (w.pos > end) {
      return w.invalid(
        `Cannot fill the field with ${pad}: it does not fit evenly`,
      );
    }
    return endFrame(w, start, claims);
  };

  function emit(g: Generator, start: string): void {
    if (exact === undefined) return;
    const room = exact * unit;
    if (pad) {
      const fits = `pos - ${start} + ${pad.max} <= ${room}`;
      g.while(fits, () => g.write(pad, "undefined"));
    } else if (inner.min === inner.max && inner.min < room) {
      emitFixedZeros(g, room - inner.min);
    }
  }

  const node = frame(name, count.node, body, unit, exact, { close, emit });
  if (exact === undefined) node.max = Infinity;
  return codecOf(node);
}

/** `codec` in exactly `size` bits. Encoding pads with zeros, and decoding skips what is left. */
export function fixedSizeBits<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
): Codec<A> {
  return fixed("fixedSizeBits", size, 1, nodeOf(codec));
}

/** {@linkcode fixedSizeBits}, in bytes. */
export function fixedSizeBytes<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
): Codec<A> {
  return fixed("fixedSizeBytes", size, 8, nodeOf(codec));
}

/** `codec` in exactly `size` bits, the rest filled with repeats of `padding`, which are checked. */
export function paddedFixedSizeBits<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
  padding: Codec<void>,
): Codec<A> {
  return fixed("paddedFixedSizeBits", size, 1, nodeOf(codec), nodeOf(padding));
}

/** {@linkcode paddedFixedSizeBits}, in bytes. */
export function paddedFixedSizeBytes<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
  padding: Codec<void>,
): Codec<A> {
  return fixed("paddedFixedSizeBytes", size, 8, nodeOf(codec), nodeOf(padding));
}

function unpadded<A>(
  name: string,
  size: number,
  unit: number,
  codec: Codec<A>,
): Codec<A> {
  const count = sizeNode(checkRange("a size", size), unitName(unit));
  // A leaf that takes all it is given can leave nothing over.
  const body = nodeOf(nodeOf(codec).span ? codec : codec.complete());
  return codecOf(frame(name, count, body, unit, size));
}

/** `codec` in exactly `size` bits, with no padding. Too few is an error in both directions. */
export function exactSizeBits<A>(size: number, codec: Codec<A>): Codec<A> {
  return unpadded("exactSizeBits", size, 1, codec);
}

/** {@linkcode exactSizeBits}, in bytes. */
export function exactSizeBytes<A>(size: number, codec: Codec<A>): Codec<A> {
  return unpadded("exactSizeBytes", size, 8, codec);
}

function limited<A>(
  name: string,
  size: number | Ref<number>,
  unit: number,
  inner: Node<A>,
): Codec<A> {
  const count = currentSize(size);
  const most = typeof size === "number" ? size * unit : Infinity;

  const close: CloseFrame = (w, start, claims) => {
    const units = count.get(w);
    if (units === FAIL) return FAIL;
    const bits = w.pos - start;
    if (bits > units * unit) return overflow(w, bits, units * unit);
    // Short of the limit, the body sees what follows it.
    if (bits === units * unit) return endFrame(w, start, claims);
  };

  return codecOf(
    new Node<A>({
      name,
      args: [count.node, inner],
      min: Math.min(inner.min, most),
      max: Math.min(inner.max, most),
      isUnit: inner.isUnit,
      read(r) {
        const units = count.get(r);
        if (units === FAIL) return FAIL;
        return readAtMost(r, units * unit, inner);
      },
      write(w, value) {
        const start = w.pos;
        const claims = w.claims.length;
        if (w.write(inner, value)) return FAIL;
        return close(w, start, claims);
      },
      shape: {
        isOrderFree: true,
        read(g) {
          const bits = emitReadSize(g, count.node, unit);
          const value = g.let("value");
          g.if(`pos + ${bits} < end || !cursor.isOpen`, () => {
            const outerEnd = g.const("outerEnd", "end");
            const outerEdge = g.const("outerEdge", "cursor.edge");
            // A limit at or past the end leaves that end, and its padding, as it is.
            g.if(`pos + ${bits} < end`, () => {
              g.assign("end", `pos + ${bits}`);
              g.statement("cursor.enter(end)");
            });
            g.assign(value, g.read(inner));
            g.assign("end", outerEnd);
            g.statement(`cursor.leave(end, ${outerEdge})`);
          }, () => {
            const read = g.constant(readAtMost, "readAtMost");
            const args = `cursor, ${bits}, ${g.constant(inner, "node")}`;
            g.assign(value, g.stepFor(inner, `${read}(${args})`));
          });
          return value;
        },
        write(g, value) {
          const start = g.const("start", "pos");
          const claims = g.const("claims", "cursor.claims.length");
          g.write(inner, value);
          const name = g.constant(close, "close");
          g.if(`pos - ${start} >= ${most < Infinity ? most : 0}`, () => {
            g.stepFor(count.node, `${name}(cursor, ${start}, ${claims})`);
          });
        },
      },
    }),
  );
}

/** `codec` in at most `size` bits. Nothing is padded or skipped. */
export function limitedSizeBits<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
): Codec<A> {
  return limited("limitedSizeBits", size, 1, nodeOf(codec));
}

/** {@linkcode limitedSizeBits}, in bytes. */
export function limitedSizeBytes<A>(
  size: number | Ref<number>,
  codec: Codec<A>,
): Codec<A> {
  return limited("limitedSizeBytes", size, 8, nodeOf(codec));
}
