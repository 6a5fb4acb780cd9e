// Signed content and its signature, as they stand in the input.
//
// Content is encoded alone, so its bit order is the usual one even inside `lsbFirst`.
// There a partial byte lies at the other end of its byte, so the bits that give the
// content's size may be misread. Only content for which that happens is padded.

import { BitVector, type ByteVector } from "../../bits/mod.ts";
import { consumed, readBack, readFrom } from "../_engine/aside.ts";
import { putInput } from "../_engine/bulk.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { recordOf } from "../_engine/region.ts";
import { OPEN, readShortOf } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";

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

/** Content that is not padded: its size reads the same in both bit orders. */
function unpadded(body: Node, reserved: number): Node<BitVector> {
  return new Node({
    name: "unpadded",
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

/** `content` alone, and then with each padding, since one may happen to read as no padding. */
function* formsOf(content: BitVector): Iterable<BitVector> {
  yield content;
  const size = 8 - content.size % 8;
  for (let fill = 0; fill < 2 ** size; fill++) {
    yield content.concat(BitVector.fromInt(fill, { size, signed: false }));
  }
}

export function signedNode(
  name: string,
  body: Node,
  trailer: Node<ByteVector>,
): Node<[BitVector, ByteVector]> {
  const isFixed = body.min === body.max;
  const plain = unpadded(body, trailer.min);

  function readContent(r: Reader): BitVector | Fail {
    if (r.lsb < 0) return r.read(plain);
    if (!isFixed) {
      const content = r.attempt(plain);
      if (content !== FAIL || r.fault.kind === "starved") return content;
    }
    return readInUsualOrder(r, body, trailer.min);
  }

  /** Writes `bits` for `content`, and says whether a reader would find it there. */
  function writeChecked(
    w: Writer,
    bits: BitVector,
    [content, signature]: [BitVector, ByteVector],
  ): boolean | Fail {
    const start = w.pos;
    putInput(w, bits);
    if (w.write(trailer, signature)) return FAIL;
    return readBack(w, start, (r) => {
      r.scope = undefined;
      const found = readContent(r);
      if (found === FAIL || !found.equals(content)) return false;
      return r.read(trailer) !== FAIL && r.left === 0;
    });
  }

  return new Node({
    name,
    args: [body, trailer],
    min: body.min + trailer.min,
    max: (isFixed ? body.max : Math.ceil(body.max / 8) * 8) + trailer.max,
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
    write(w, wire) {
      const [content, signature] = wire;
      if (w.lsb < 0 || isFixed || content.size % 8 === 0) {
        putInput(w, content);
        return w.write(trailer, signature);
      }
      const start = w.pos;
      for (const bits of formsOf(content)) {
        w.pos = start;
        const isFound = writeChecked(w, bits, wire);
        if (isFound === FAIL) return FAIL;
        if (isFound) return;
      }
      return w.invalid(
        "Cannot encode the content inside lsbFirst: its end would not be found",
      );
    },
  });
}
