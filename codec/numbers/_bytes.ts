// Single bytes, for leaves that find their own end.

import type { Cursor } from "../_engine/cursor.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";

/** Whether the next bytes stand in `cursor.bytes` as they are. */
export function isPlain(cursor: Cursor): boolean {
  return (cursor.pos & 7) === 0 && cursor.lsb < 0;
}

/** The caller checks that the byte is there. */
export function readByte(r: Reader): number {
  if (!isPlain(r)) return r.small(8);
  const { pos } = r;
  r.pos = pos + 8;
  return r.bytes[pos / 8];
}

/** Writes the low 8 bits of `byte`. */
export function writeByte(w: Writer, byte: number): void {
  if (!isPlain(w)) return w.small(byte, 8);
  const index = w.reserve(8) / 8;
  w.bytes[index] = byte;
}

let spare: DataView | undefined;

/** Eight bytes through which a number changes its type. */
export function scratch(): DataView {
  return spare ??= new DataView(new ArrayBuffer(8));
}
