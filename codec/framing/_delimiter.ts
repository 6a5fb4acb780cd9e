import { checkRange } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { readBack } from "../_engine/aside.ts";
import { writeFramed } from "../_engine/claims.ts";
import { FAIL, type Fail, sizeText } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";

/** A pattern that is looked for every `step` bits from the start of a field. */
export class Delimiter {
  readonly pattern: BitVector;
  readonly size: number;
  readonly step: number;
  #bytes: Uint8Array;

  constructor(pattern: BitVector, step: number = pattern.size & 7 ? 1 : 8) {
    this.pattern = pattern;
    this.size = checkRange("a delimiter's size in bits", pattern.size, 2048, 1);
    this.step = checkRange("a step", step, undefined, 1);
    this.#bytes = pattern.toUint8Array();
  }

  /** The first match that lies between `from` and `to` bits ahead, or -1. */
  indexIn(r: Reader, from: number, to: number): number {
    const { pos, bytes } = r;
    const { size, step } = this;
    const pattern = this.#bytes;
    if (!((pos | size | step) & 7) && r.lsb < 0) {
      const last = (pos + to - size) / 8;
      for (let i = (pos + from) / 8; i <= last; i += step / 8) {
        let same = 0;
        while (same < pattern.length && bytes[i + same] === pattern[same]) {
          same++;
        }
        if (same === pattern.length) return i * 8 - pos;
      }
      return -1;
    }
    let at = from;
    for (; at + size <= to; at += step) {
      r.pos = pos + at;
      const isMatch = pattern.every((byte, i) => {
        const width = Math.min(size - i * 8, 8);
        return r.small(width) === byte >> 8 - width;
      });
      if (isMatch) break;
    }
    r.pos = pos;
    return at + size <= to ? at : -1;
  }

  /** Fails unless the delimiter just written is the first since `start`. */
  checkWritten(w: Writer, start: number): Fail | void {
    const bits = w.pos - start;
    const index = readBack(w, start, (r) => this.indexIn(r, 0, bits));
    if (index === bits - this.size) return;
    return w.invalid(
      index < 0
        ? `Cannot delimit ${
          bits - this.size
        } bits: expected a multiple of ${this.step}`
        : `Cannot encode the value: it holds the delimiter at its bit ${index}`,
    );
  }

  toString(): string {
    return `0x${this.pattern.toHex()}`;
  }
}

/** `body` up to the delimiter, which is consumed. */
export function terminated<A>(
  name: string,
  delimiter: Delimiter,
  body: Node<A>,
): Node<A> {
  const { size, step } = delimiter;
  return new Node<A>({
    name,
    args: [delimiter, body],
    min: body.min + size,
    max: body.max + size,
    isUnit: body.isUnit,
    isFrame: true,
    read(r) {
      const left = r.left;
      const from = r.observer?.resume?.() as number ?? 0;
      const bits = delimiter.indexIn(r, from, left);
      if (bits < 0) {
        if (!r.isOpen) {
          const reason = `Cannot find the delimiter ${delimiter} in the ${
            sizeText(left)
          } left`;
          return r.fail("insufficient-bits", reason);
        }
        const next = Math.max(Math.floor((left - size) / step) + 1, 0) * step;
        r.observer?.save?.(next);
        return r.wait(next + size)!;
      }
      const value = body.span ? body.span(r, bits) : r.within(bits, body);
      r.pos += size;
      return value;
    },
    write(w, value) {
      const start = w.pos;
      if (writeFramed(w, body, value)) return FAIL;
      w.put(delimiter.pattern);
      return delimiter.checkWritten(w, start);
    },
  });
}
