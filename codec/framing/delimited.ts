import { type BinaryInput, BitVector } from "../../bits/mod.ts";
import { readBack, readFrom, writeAside } from "../_engine/aside.ts";
import { putInput } from "../_engine/bulk.ts";
import { endFrame } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, leastBitsOf, Node } from "../_engine/node.ts";
import { readWithin } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import { specialisable } from "../_specialise/policy.ts";
import { noProgress, notArray } from "../arrays/_checks.ts";
import { delimitedShape, type Splitting } from "../arrays/_delimited_shape.ts";
import type { Codec } from "../types.ts";
import { patternOf } from "../values/constants.ts";
import { Delimiter, terminated } from "./_delimiter.ts";

/** Where a delimiter may stand. */
export interface DelimiterOptions {
  /**
   * It is looked for every this many bits from the start of the value. The
   * default is 8, or 1 if the delimiter is not whole bytes.
   */
  readonly stepBits?: number;
}

/** `codec` up to `delimiter`, a byte or up to 256 bytes. A value that holds it is refused. */
export function variableSizeDelimited<A>(
  delimiter: number | BinaryInput,
  codec: Codec<A>,
  { stepBits }: DelimiterOptions = {},
): Codec<A> {
  const end = new Delimiter(patternOf([delimiter]), stepBits);
  return codecOf(terminated("variableSizeDelimited", end, nodeOf(codec)));
}

function splitting(between: Delimiter, element: Node): Splitting {
  return {
    delimiterBits: between.size,
    isEmpty(r) {
      if (r.waitForEnd()) return FAIL;
      const isAtEnd = r.isAtEnd(leastBitsOf(element));
      if (isAtEnd !== true || r.left === 0 || element.min > 0) return isAtEnd;
      // Padding is zeros. Other bits are one short element, if they decode.
      const { pos } = r;
      const isSet = r.small(r.left) > 0;
      r.pos = pos;
      const isElement = isSet && r.attempt(element) !== FAIL;
      r.pos = pos;
      return !isElement;
    },
    measure: (r) => between.indexIn(r, 0, r.left),
    close(w, start, claims, index, length) {
      if (endFrame(w, start, claims)) return FAIL;
      if (index + 1 < length) return between.close(w, start);
      const bits = w.pos - start;
      if (length === 1 && bits === 0) {
        return w.invalid(
          "Cannot encode one empty element: it would decode as none",
        );
      }
      // The quick test: a delimiter after it would be the first.
      const isClear = !between.close(w, start);
      w.pos = start + bits;
      if (isClear) return;
      if (readBack(w, start, (r) => between.indexIn(r, 0, bits)) < 0) return;
      return w.invalid("Cannot encode the value: it holds the delimiter");
    },
  };
}

/**
 * Elements to the end of the input, with `delimiter` between them. It splits as
 * `String.prototype.split` does, except that no input is no elements.
 */
export function arrayDelimited<A>(
  delimiter: number | BinaryInput,
  codec: Codec<A>,
  { stepBits }: DelimiterOptions = {},
): Codec<A[]> {
  const between = new Delimiter(patternOf([delimiter]), stepBits);
  const element = nodeOf(codec);
  const piece = nodeOf(codec.complete());
  const steps = splitting(between, piece);

  return codecOf(specialisable(
    new Node<A[]>({
      name: "arrayDelimited",
      args: [between, element],
      traits: GREEDY,
      shape: delimitedShape(element, steps),
      read(r) {
        const values: A[] = [];
        const isEmpty = steps.isEmpty(r);
        if (isEmpty === FAIL) return FAIL;
        if (isEmpty) return values;
        while (true) {
          const bits = steps.measure(r);
          // The last piece keeps the edge of the input, since it may end in padding.
          const value = bits < 0
            ? r.read(piece, values.length)
            : readWithin(r, bits, piece, values.length);
          if (value === FAIL) return FAIL;
          values.push(value);
          if (bits < 0) return values;
          r.pos += between.size;
        }
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        for (let i = 0, { length } = values; i < length; i++) {
          const start = w.pos;
          const claims = w.claims.length;
          if (w.write(element, values[i], i)) return FAIL;
          if (steps.close(w, start, claims, i, length)) {
            return w.blame(i, start);
          }
        }
      },
    }),
  ));
}

type Split = (input: BitVector) => BitVector[];

/** Refuses `all` unless `split` gives back the `pieces` that it was made of. */
function checkSplit(
  w: Writer,
  split: Split,
  all: BitVector,
  pieces: BitVector[],
): Fail | undefined {
  let rest = all;
  for (const [index, piece] of pieces.entries()) {
    const parts = rest.isEmpty ? undefined : w.call(split, rest);
    if (parts === FAIL) return FAIL;
    if (!parts?.[0].equals(piece) || parts[1].size >= rest.size) {
      w.invalid("Cannot encode the element: demux would not give it back");
      return w.blame(index, w.pos);
    }
    rest = parts[1];
  }
  if (rest.isEmpty) return;
  return w.invalid("Cannot encode the array: demux would find more elements");
}

/**
 * Elements to the end of the input, combined in any way. `mux` adds an element's
 * bits to those so far. `demux` splits off the next element's bits from the rest.
 * Encoding refuses elements that `demux` would not give back.
 */
export function arrayMultiplexed<A>(
  mux: (soFar: BitVector, next: BitVector) => BitVector,
  demux: (input: BitVector) => readonly [next: BitVector, rest: BitVector],
  codec: Codec<A>,
): Codec<A[]> {
  const element = nodeOf(codec.complete());
  const split: Split = (input) => demux(input).map(BitVector.view);

  return codecOf(
    new Node<A[]>({
      name: "arrayMultiplexed",
      args: [nodeOf(codec)],
      traits: GREEDY,
      read(r) {
        if (r.waitForEnd()) return FAIL;
        const values: A[] = [];
        for (let input = r.takeBits(r.left); !input.isEmpty;) {
          const parts = r.call(split, input);
          if (parts === FAIL) return FAIL;
          const [piece, rest] = parts;
          if (rest.size >= input.size) {
            return r.invalid("Cannot split the input: demux left all of it");
          }
          const value = readFrom(r, piece, element, values.length, {
            offset: r.offset - input.size,
            size: input.size - rest.size,
            isVerbatim: input.startsWith(piece),
          });
          if (value === FAIL) return FAIL;
          values.push(value);
          input = rest;
        }
        return values;
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        let all: BitVector | Fail = BitVector.empty;
        const pieces: BitVector[] = [];
        for (let i = 0; i < values.length; i++) {
          const bits = writeAside(w, element, values[i], i);
          if (bits === FAIL) return FAIL;
          pieces.push(bits);
          all = i ? w.call((all) => BitVector.view(mux(all, bits)), all) : bits;
          if (all === FAIL) return FAIL;
        }
        if (values.length && all.isEmpty) return noProgress(w);
        if (checkSplit(w, split, all, pieces)) return FAIL;
        putInput(w, all);
      },
    }),
  );
}
