import { checkRange } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { readBack } from "../_engine/aside.ts";
import { putInput } from "../_engine/bulk.ts";
import { writeFramed } from "../_engine/claims.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail, sizeText } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { readWithin } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import { emitFramed, emitWithin } from "./_frame_shape.ts";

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
    const { pos } = r;
    if (this.#isInBytes(r, pos)) return this.#scan(r.bytes, pos, from, to);
    const { size, step } = this;
    const pattern = this.#bytes;
    let at = from;
    for (; at + size <= to; at += step) {
      r.pos = pos + at;
      const isMatch = pattern.every((byte, i) => {
        const width = Math.min(size - i * 8, 8);
        return r.small(width) === byte >> (8 - width);
      });
      if (isMatch) break;
    }
    r.pos = pos;
    return at + size <= to ? at : -1;
  }

  #isInBytes(cursor: Cursor, pos: number): boolean {
    return ((pos | this.size | this.step) & 7) === 0 && cursor.lsb < 0;
  }

  /** `indexIn`, for whole bytes counted from `pos`. */
  #scan(bytes: Uint8Array, pos: number, from: number, to: number): number {
    const pattern = this.#bytes;
    const first = pattern[0];
    const stride = this.step / 8;
    const last = Math.floor((pos + to - this.size) / 8);
    for (let i = (pos + from) / 8; i <= last; i += stride) {
      if (bytes[i] !== first) continue;
      let same = 1;
      while (same < pattern.length && bytes[i + same] === pattern[same]) same++;
      if (same === pattern.length) return i * 8 - pos;
    }
    return -1;
  }

  /** Writes the delimiter after a body that began at `start`, and must not hold it. */
  close(w: Writer, start: number): Fail | void {
    if (this.#isInBytes(w, w.pos)) {
      const pattern = this.#bytes;
      const index = w.reserve(this.size) / 8;
      for (let i = 0; i < pattern.length; i++) w.bytes[index + i] = pattern[i];
    } else putInput(w, this.pattern);
    return this.checkWritten(w, start);
  }

  /** Fails unless the delimiter just written is the first since `start`. */
  checkWritten(w: Writer, start: number): Fail | void {
    const bits = w.pos - start;
    const index = this.#isInBytes(w, start)
      ? this.#scan(w.bytes, start, 0, bits)
      : readBack(w, start, (r) => this.indexIn(r, 0, bits));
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

  function notFound(r: Reader): Fail {
    const { left } = r;
    if (r.isOpen) {
      const next = Math.max(Math.floor((left - size) / step) + 1, 0) * step;
      r.observer?.save?.(next);
      return r.wait(next + size)!;
    }
    return r.fail(
      "insufficient-bits",
      () =>
        `Cannot find the delimiter ${delimiter} in the ${sizeText(left)} left`,
    );
  }

  return new Node<A>({
    name,
    args: [delimiter, body],
    min: body.min + size,
    max: body.max + size,
    isUnit: body.isUnit,
    isFrame: true,
    read(r) {
      const from = r.observer?.resume?.() as number ?? 0;
      const bits = delimiter.indexIn(r, from, r.left);
      if (bits < 0) return notFound(r);
      const value = body.span ? body.span(r, bits) : readWithin(r, bits, body);
      if (value !== FAIL) r.pos += size;
      return value;
    },
    write(w, value) {
      const start = w.pos;
      if (writeFramed(w, body, value)) return FAIL;
      return delimiter.close(w, start);
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const name = g.constant(delimiter, "delimiter");
        const bits = g.step(`${name}.indexIn(cursor, 0, end - pos)`);
        g.failIf(`${bits} < 0`, `${g.constant(notFound, "notFound")}(cursor)`);
        const value = emitWithin(g, bits, body);
        g.statement(`pos += ${size}`);
        return value;
      },
      write(g, value) {
        const bits = emitFramed(g, body, value);
        const name = g.constant(delimiter, "delimiter");
        g.step(`${name}.close(cursor, pos - ${bits})`);
      },
    },
  });
}
