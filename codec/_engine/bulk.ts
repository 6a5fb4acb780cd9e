// Writing, and copying back, any number of bits at once.

import { copyBits, flatten, mirror } from "../../bits/_internal.ts";
import type { BinaryInput } from "../../bits/mod.ts";
import type { Writer } from "./writer.ts";

/** Up to here, a loop beats a call into the runtime. */
const SHORT_BYTES = 32;

export function putZeros(w: Writer, bits: number): void {
  const head = Math.min((0 - w.pos) & 7, bits);
  if (head > 0) w.small(0, head);
  if (bits === head) return;
  const first = w.reserve(bits - head) / 8;
  const stop = Math.ceil(w.pos / 8);
  const { bytes } = w;
  if (stop - first > SHORT_BYTES) bytes.fill(0, first, stop);
  else for (let i = first; i < stop; i++) bytes[i] = 0;
}

export function putInput(w: Writer, input: BinaryInput): void {
  if (input instanceof Uint8Array) putRange(w, input, 0, input.length * 8);
  else {
    const { bytes, start, end } = flatten(input);
    putRange(w, bytes, start, end - start);
  }
}

function putRange(
  w: Writer,
  source: Uint8Array,
  start: number,
  bits: number,
): void {
  if (w.lsb < 0) {
    const pos = w.reserve(bits);
    return copyBits(source, start, w.bytes, pos, bits);
  }
  for (const byte = new Uint8Array(1); bits > 0; bits -= 8, start += 8) {
    const width = Math.min(bits, 8);
    copyBits(source, start, byte, 8 - width, width);
    w.small(byte[0], width);
  }
}

/** A copy of the bits from `start` on, as a reader would take them. */
export function copyWritten(w: Writer, start: number): Uint8Array<ArrayBuffer> {
  const bits = w.pos - start;
  const bytes = new Uint8Array(Math.ceil(bits / 8));
  copyBits(w.bytes, start, bytes, 0, bits);
  for (let i = 0; w.lsb >= 0 && i < bytes.length; i++) {
    bytes[i] = mirror(bytes[i]) << Math.max(i * 8 + 8 - bits, 0);
  }
  return bytes;
}
