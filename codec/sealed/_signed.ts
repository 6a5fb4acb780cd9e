// Signed content and its signature, as they stand in the input.
//
// Content is encoded alone, so its bit order is the usual one even inside `lsbFirst`.
// There a partial byte lies at the other end of its byte, where it cannot be found
// before the content's size is known. So content of varying size takes whole bytes.

import type { BitVector, ByteVector } from "../../bits/mod.ts";
import { consumed, readFrom } from "../_engine/aside.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { recordOf } from "../_engine/region.ts";
import { OPEN } from "../_engine/window.ts";

const FIRST_LOOK_BITS = 2048;

/** Reads content that is `reserved` bits short of the end, from inside `lsbFirst`. */
function readInUsualOrder(
  r: Reader,
  body: Node,
  reserved: number,
): BitVector | Fail {
  if (!r.has(body.min + reserved)) return r.short(body.min + reserved);
  if (body.min === body.max) {
    const content = r.takeBits(body.min);
    return readFrom(r, content, body) === FAIL ? FAIL : content;
  }
  const { pos } = r;
  const most = Math.floor((r.left - reserved) / 8) * 8;
  // The bits may have to be copied, so it looks at more only as it needs to.
  for (let look = FIRST_LOOK_BITS;; look *= 2) {
    const ahead = r.takeBits(Math.min(look, most));
    r.pos = pos;
    const isPart = look < most || r.isOpen;
    const size = readFrom(r, ahead, measuring(body, isPart));
    if (size !== FAIL) {
      r.pos = pos + Math.ceil(size / 8) * 8;
      return ahead.take(size);
    }
    if (r.fault.kind !== "starved") return FAIL;
    if (look >= most) return r.short(most + 8 + reserved);
  }
}

/** Gives the size of `body`. If `isPart`, it starves rather than meets the end. */
function measuring(body: Node, isPart: boolean): Node<number> {
  return new Node({
    name: "measuring",
    read(r) {
      const { pos } = r;
      if (isPart) r.open(r.end, OPEN);
      return r.read(recordOf(body)) === FAIL ? FAIL : r.pos - pos;
    },
    write() {},
  });
}

function readContent(
  r: Reader,
  body: Node,
  reserved: number,
): BitVector | Fail {
  if (r.lsb >= 0) return readInUsualOrder(r, body, reserved);
  const { pos } = r;
  if (r.shortOf(reserved, recordOf(body)) === FAIL) return FAIL;
  return consumed(r, pos);
}

export function signedNode(
  name: string,
  body: Node,
  trailer: Node<ByteVector>,
): Node<[BitVector, ByteVector]> {
  const isFixed = body.min === body.max;
  return new Node({
    name,
    args: [body, trailer],
    min: body.min + trailer.min,
    max: (isFixed ? body.max : Math.ceil(body.max / 8) * 8) + trailer.max,
    read(r) {
      // The body is decoded here only to find its end. Its value is dropped.
      const { scope } = r;
      r.scope = undefined;
      const content = readContent(r, body, trailer.min);
      r.scope = scope;
      if (content === FAIL) return FAIL;
      const signature = r.read(trailer);
      return signature === FAIL ? FAIL : [content, signature];
    },
    write(w, [content, signature]) {
      w.put(w.lsb < 0 || isFixed ? content : content.toUint8Array());
      return w.write(trailer, signature);
    },
  });
}
