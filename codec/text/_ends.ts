// Text that ends at a NUL, or fills a field.

import { encodeText, show } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { readBack } from "../_engine/aside.ts";
import { putZeros } from "../_engine/bulk.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { type Node, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { Delimiter, terminated } from "../framing/_delimiter.ts";
import { frame, rest, sizeNode } from "../framing/_frame.ts";
import { isPlain, writeByte } from "../numbers/_bytes.ts";
import { type Encoding, textNode, unitOf } from "./_text.ts";

/** Past this many bytes, the runtime's search repays the view that it needs. */
const NEAR = 128;

/** How many bits come before a zero byte among the next `bits`, or -1. */
function findZeroByte({ bytes, pos }: Reader, bits: number): number {
  const start = pos / 8;
  const end = start + Math.floor(bits / 8);
  const near = Math.min(end, start + NEAR);
  for (let i = start; i < near; i++) {
    if (bytes[i] === 0) return (i - start) * 8;
  }
  const far = near < end ? bytes.subarray(near, end).indexOf(0) : -1;
  return far < 0 ? -1 : (NEAR + far) * 8;
}

function nulOf(unit: number): Delimiter {
  return new Delimiter(BitVector.low(unit), unit);
}

export function nulTerminated(encoding: Encoding): Node<string> {
  const body = textNode(encoding);
  const unit = unitOf(encoding);
  const general = terminated("nulTerminatedString", nulOf(unit), body);
  if (unit !== 8 || typeof encoding !== "string") return general;
  const span = body.span!;

  return wrapping<string>(general, general.name, {
    args: general.args,
    isFrame: true,
    read(r) {
      // A stream that has had to wait remembers how far it has searched.
      const bits = isPlain(r) && !r.observer ? findZeroByte(r, r.left) : -1;
      if (bits < 0) return general.read(r);
      const text = span(r, bits);
      r.pos += 8;
      return text;
    },
    write(w, text) {
      if (typeof text !== "string" || text.includes("\0")) {
        return general.write(w, text);
      }
      if (body.write(w, text)) return FAIL;
      writeByte(w, 0);
    },
  });
}

function misread(w: Writer, text: string): Fail {
  return w.refuse(text, "padded text", "part of it would be read as padding");
}

/** Text that ends at the first NUL of its `size` bytes. */
function nulPadded(size: number, encoding: Encoding): Node<string> {
  const body = textNode(encoding);
  const span = body.span!;
  const unit = unitOf(encoding);
  const nul = nulOf(unit);

  /** An encoding of the user's own may write zeros for any character. */
  function holdsNul(w: Writer, start: number, text: string): boolean {
    if (typeof encoding === "string") return text.includes("\0");
    return readBack(w, start, (r) => nul.indexIn(r, 0, r.left)) >= 0;
  }

  return rest<string>(body.name, unit, (r, bits) => {
    const end = r.pos + bits;
    const used = unit === 8 && isPlain(r)
      ? findZeroByte(r, bits)
      : nul.indexIn(r, 0, bits);
    const text = used === 0 ? "" : span(r, used < 0 ? bits : used);
    if (text !== FAIL) r.pos = end;
    return text;
  }, (w, text) => {
    const start = w.pos;
    if (body.write(w, text)) return FAIL;
    if (holdsNul(w, start, text)) return misread(w, text);
    putZeros(w, Math.max(start + size * 8 - w.pos, 0));
  });
}

/** Text with `pad`, whose bytes are `filler`, trimmed from the end of its `size` bytes. */
function trimmed(
  size: number,
  encoding: Encoding,
  pad: string,
  filler: Uint8Array,
): Node<string> {
  const body = textNode(encoding);
  const span = body.span!;
  return rest<string>(body.name, unitOf(encoding), (r, bits) => {
    const text = span(r, bits);
    if (text === FAIL) return FAIL;
    let { length } = text;
    while (length > 0 && text.endsWith(pad, length)) length -= pad.length;
    return text.slice(0, length);
  }, (w, text) => {
    const end = w.pos + size * 8;
    if (body.write(w, text)) return FAIL;
    if (text.endsWith(pad)) return misread(w, text);
    for (let i = 0; w.pos < end; i++) writeByte(w, filler[i % filler.length]);
  });
}

export function padded(
  size: number,
  encoding: Encoding,
  pad: string,
): Node<string> {
  const unitBytes = unitOf(encoding) / 8;
  const filler = pad === "\0"
    ? new Uint8Array(unitBytes)
    : encodeText(pad, encoding);
  if (pad === "" || filler.length !== unitBytes || size % unitBytes) {
    const name = typeof encoding === "string" ? encoding : encoding.name;
    throw new RangeError(
      `Cannot pad ${size} bytes of ${name} with ${show(pad)}`,
    );
  }
  const body = pad === "\0"
    ? nulPadded(size, encoding)
    : trimmed(size, encoding, pad, filler);
  return frame("paddedString", sizeNode(size, "bytes"), body, 8, size);
}
