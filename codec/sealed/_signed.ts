// Signed content and its signature, as they stand in the input.
//
// Content is encoded alone, so its bit order is the usual one even inside `lsbFirst`.
// There the bits that give its size may be misread, and may even read as other
// content. Stored data has no sign of which is meant, so content that would be
// misread is written after a mark, and padded to whole bytes.

import type { BitVector, ByteVector } from "../../bits/mod.ts";
import { consumed, readBack, readFrom } from "../_engine/aside.ts";
import { putInput } from "../_engine/bulk.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { recordOf } from "../_engine/region.ts";
import { OPEN, readShortOf } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";

const FIRST_LOOK_BITS = 2048;

/** Random, so that no content starts with it by chance. */
const MARK = [0x03, 0xe2, 0xf7, 0x4c, 0x29, 0xdc, 0x92, 0x55];

/** Skips the mark if it is next. It waits only while the input looks like it. */
function skipMark(r: Reader): boolean | Fail {
  const { pos } = r;
  for (const byte of MARK) {
    if (r.wait(8)) return FAIL;
    if (!r.has(8) || r.small(8) !== byte) {
      r.pos = pos;
      return false;
    }
  }
  return true;
}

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
    if (look >= most && r.wait(most + 8 + reserved)) return FAIL;
  }
}

/** Content with no mark: its size reads the same in both bit orders. */
function unmarked(body: Node, reserved: number): Node<BitVector> {
  return new Node({
    name: "unmarked",
    read(r) {
      const { pos } = r;
      if (readShortOf(r, reserved, recordOf(body)) === FAIL) return FAIL;
      const content = consumed(r, pos);
      if (r.lsb < 0) return content;
      const size = readFrom(r, content, measuring(body, false));
      if (size === FAIL) return FAIL;
      return size === content.size ? content : r.invalid("The sizes differ");
    },
    write() {},
  });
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

export function signedNode(
  name: string,
  body: Node,
  trailer: Node<ByteVector>,
): Node<[BitVector, ByteVector]> {
  const isFixed = body.min === body.max;
  const plain = unmarked(body, trailer.min);

  function readContent(r: Reader): BitVector | Fail {
    if (r.lsb < 0) return r.read(plain);
    if (isFixed) return readInUsualOrder(r, body, trailer.min);
    const isMarked = skipMark(r);
    if (isMarked === FAIL) return FAIL;
    if (!isMarked) {
      const content = r.attempt(plain);
      if (content !== FAIL || r.fault.kind === "starved") return content;
    }
    // Whole bytes: those after the mark, or those that release 0.1.0 wrote with none.
    return readInUsualOrder(r, body, trailer.min);
  }

  function readUnmarked(r: Reader): BitVector | Fail {
    if (skipMark(r)) return r.invalid("The content starts like the mark");
    return r.read(plain);
  }

  /** Whether `read` finds `content`, and then the signature, in what follows `start`. */
  function isFound(
    w: Writer,
    start: number,
    content: BitVector,
    read: (r: Reader) => BitVector | Fail,
  ): boolean {
    return readBack(w, start, (r) => {
      r.scope = undefined;
      const found = read(r);
      if (found === FAIL || !found.equals(content)) return false;
      return r.read(trailer) !== FAIL && r.left === 0;
    });
  }

  const mostMarked = (MARK.length + Math.ceil(body.max / 8)) * 8;
  return new Node({
    name,
    args: [body, trailer],
    min: body.min + trailer.min,
    max: (isFixed ? body.max : mostMarked) + trailer.max,
    read(r) {
      // The body is decoded here only to find its end. Its value is dropped.
      const { scope } = r;
      r.scope = undefined;
      const content = readContent(r);
      r.scope = scope;
      if (content === FAIL) return FAIL;
      const signature = r.read(trailer);
      return signature === FAIL ? FAIL : [content, signature];
    },
    write(w, [content, signature]) {
      const start = w.pos;
      putInput(w, content);
      if (w.write(trailer, signature)) return FAIL;
      if (w.lsb < 0 || isFixed) return;
      if (isFound(w, start, content, readUnmarked)) return;

      w.pos = start;
      for (const byte of MARK) w.small(byte, 8);
      putInput(w, content.padRight(Math.ceil(content.size / 8) * 8));
      if (w.write(trailer, signature)) return FAIL;
      if (isFound(w, start, content, readContent)) return;
      return w.invalid(
        "Cannot encode the content inside lsbFirst: its end would not be found",
      );
    },
  });
}
