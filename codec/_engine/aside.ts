// Reading and writing to the side of the main input and output.

import { bitVectorOf, flatten } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { writeFramed } from "./claims.ts";
import { FAIL, type Fail, type Key } from "./fault.ts";
import type { Node } from "./node.ts";
import { Reader } from "./reader.ts";
import { recordOf } from "./region.ts";
import { HARD } from "./window.ts";
import type { Writer } from "./writer.ts";

let idle: Reader | undefined;

/** Runs `inspect` with a reader of `bytes` that is otherwise like `like`. */
function borrow<T>(
  like: Reader | Writer,
  bytes: Uint8Array,
  start: number,
  end: number,
  inspect: (r: Reader) => T,
): T {
  const r = idle ?? new Reader();
  idle = undefined;
  r.load(bytes);
  r.pos = start;
  r.open(end, HARD);
  r.lsb = -1;
  r.scope = like.scope;
  r.depth = like.depth;
  r.maxDepth = like.maxDepth;
  r.empties = 0;
  r.region = undefined;
  const result = inspect(r);
  r.unload();
  r.scope = undefined;
  r.fault = undefined!;
  idle = r;
  return result;
}

/** Lets `inspect` read what has been written since `start`. */
export function readBack<T>(
  w: Writer,
  start: number,
  inspect: (r: Reader) => T,
): T {
  const { pos } = w;
  if (w.lsb < 0) return borrow(w, w.bytes, start, pos, inspect);
  w.zeros((start - pos) & 7);
  const bytes = w.copy(start);
  w.pos = pos;
  return borrow(w, bytes, 0, pos - start, (r) => {
    r.lsb = 0;
    return inspect(r);
  });
}

/** Reads `node` from bits that are not part of the input. Leftovers are ignored. */
export function readFrom<A>(
  outer: Reader,
  input: BitVector,
  node: Node<A>,
  key?: Key,
): A | Fail {
  const { bytes, start, end } = flatten(input);
  return borrow(outer, bytes, start, end, (r) => {
    r.copies = outer.copies;
    r.maxEmpty = outer.maxEmpty;
    r.empties = outer.empties;
    r.maxRereadBytes = outer.maxRereadBytes;
    const value = r.read(recordOf(node), key);
    outer.empties = r.empties;
    if (value !== FAIL) return value;
    // An offset in other bits would mislead, so the enclosing field gives one.
    r.fault.offset = undefined;
    r.fault.reached = undefined;
    return outer.raise(r.fault);
  });
}

/** The bits written since `start`. */
export function written(w: Writer, start: number): BitVector {
  return bitVectorOf(w.copy(start), 0, w.pos - start);
}

/** The encoding of `value`, which is not left in the output. */
export function writeAside<A>(
  w: Writer,
  node: Node<A>,
  value: A,
  key?: Key,
): BitVector | Fail {
  const { pos, lsb } = w;
  w.lsb = -1;
  const failed = writeFramed(w, recordOf(node), value, key);
  const bits = failed ? FAIL : written(w, pos);
  w.pos = pos;
  w.lsb = lsb;
  return bits;
}

/** The bits read since `start`. */
export function consumed(r: Reader, start: number): BitVector {
  const bits = r.pos - start;
  r.pos = start;
  return r.takeBits(bits);
}
