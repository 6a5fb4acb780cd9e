import { type BinaryInput, BitVector } from "../../bits/mod.ts";
import { readBack, readFrom, writeAside } from "../_engine/aside.ts";
import { writeFramed } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { GREEDY, leastBitsOf, Node } from "../_engine/node.ts";
import { noProgress, notArray } from "../arrays/_checks.ts";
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
  const element = nodeOf(codec.complete());

  return codecOf(
    new Node<A[]>({
      name: "arrayDelimited",
      args: [between, nodeOf(codec)],
      traits: GREEDY,
      read(r) {
        if (r.waitForEnd()) return FAIL;
        const values: A[] = [];
        const isEmpty = r.isAtEnd(leastBitsOf(element));
        if (isEmpty) return isEmpty === FAIL ? FAIL : values;
        for (;; r.pos += between.size) {
          const bits = between.indexIn(r, 0, r.left);
          // The last piece keeps the edge of the input, since it may end in padding.
          const value = bits < 0
            ? r.read(element, values.length)
            : r.within(bits, element, values.length);
          if (value === FAIL) return FAIL;
          values.push(value);
          if (bits < 0) return values;
        }
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        for (let i = 0; i < values.length; i++) {
          const start = w.pos;
          if (writeFramed(w, element, values[i], i)) return FAIL;
          const bits = w.pos - start;
          let failed: Fail | void = undefined;
          if (i + 1 < values.length) {
            w.put(between.pattern);
            failed = between.checkWritten(w, start);
          } else if (!i && !bits) {
            failed = w.invalid(
              "Cannot encode one empty element: it would decode as none",
            );
          } else if (
            readBack(w, start, (r) => between.indexIn(r, 0, bits)) >= 0
          ) {
            failed = w.invalid(
              "Cannot encode the value: it holds the delimiter",
            );
          }
          if (failed) return w.blame(i, start);
        }
      },
    }),
  );
}

/**
 * Elements to the end of the input, combined in any way. `mux` adds an element's
 * bits to those so far. `demux` splits off the next element's bits from the rest.
 */
export function arrayMultiplexed<A>(
  mux: (soFar: BitVector, next: BitVector) => BitVector,
  demux: (input: BitVector) => readonly [next: BitVector, rest: BitVector],
  codec: Codec<A>,
): Codec<A[]> {
  const element = nodeOf(codec.complete());
  const split = (input: BitVector) => demux(input).map(BitVector.view);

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
          if (parts[1].size >= input.size) {
            return r.invalid("Cannot split the input: demux left all of it");
          }
          const value = readFrom(r, parts[0], element, values.length);
          if (value === FAIL) return FAIL;
          values.push(value);
          input = parts[1];
        }
        return values;
      },
      write(w, values) {
        if (!Array.isArray(values)) return notArray(w, values);
        let all: BitVector | Fail = BitVector.empty;
        for (let i = 0; i < values.length; i++) {
          const bits = writeAside(w, element, values[i], i);
          if (bits === FAIL) return FAIL;
          all = i ? w.call((all) => BitVector.view(mux(all, bits)), all) : bits;
          if (all === FAIL) return FAIL;
        }
        if (values.length && all.isEmpty) return noProgress(w);
        w.put(all);
      },
    }),
  );
}
