// Reading and writing to the side of the main input and output.

import { bitVectorOf, flatten } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { copyWritten, putZeros } from "./bulk.ts";
import { writeFramed } from "./claims.ts";
import { FAIL, type Fail, type Fault, type Key } from "./fault.ts";
import type { Node } from "./node.ts";
import { type Observer, Reader } from "./reader.ts";
import { recordOf } from "./region.ts";
import { HARD } from "./window.ts";
import type { Writer } from "./writer.ts";

let idle: Reader | undefined;

/** Runs `inspect` with a reader of `bytes` that is otherwise like `like`. `view` is of them. */
function borrow<T>(
  like: Reader | Writer,
  bytes: Uint8Array,
  start: number,
  end: number,
  inspect: (r: Reader) => T,
  view?: DataView,
): T {
  const r = idle ?? new Reader();
  idle = undefined;
  r.load(bytes, view);
  r.pos = start;
  r.origin = 0;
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
  if (w.lsb < 0) return borrow(w, w.bytes, start, pos, inspect, w.view);
  putZeros(w, (start - pos) & 7);
  const bytes = copyWritten(w, start);
  w.pos = pos;
  return borrow(w, bytes, 0, pos - start, (r) => {
    r.lsb = 0;
    return inspect(r);
  });
}

/** The part of the input that some other bits were made from. */
export interface Source {
  /** Its first bit, in the whole input. */
  readonly offset: number;
  readonly size: number;
  /** Whether the other bits are the start of it, unchanged. */
  readonly isVerbatim?: boolean;
}

/** An observer that goes along into other bits. */
export interface AsideObserver extends Observer {
  /** Reads `node` with `r`, which is a reader of `bits`. */
  readAside(
    r: Reader,
    bits: BitVector,
    node: Node,
    key: Key | undefined,
    source: Source,
  ): unknown;
}

/** Turns a fault's offset in `bits` into one in the input, and keeps the first in its text. */
function relocate(fault: Fault, bits: BitVector, source: Source): void {
  const { offset, reason } = fault;
  if (offset === undefined || source.isVerbatim) return;
  fault.reason = () => {
    const text = typeof reason === "string" ? reason : reason();
    return `${text}, at bit ${offset} of the filtered bits`;
  };
  fault.offset = source.offset + (source.size === bits.size ? offset : 0);
}

/**
 * Reads `node` from bits that were made from `source`. Leftovers are ignored. With
 * no source, `explain` does not look in, and the enclosing field gives a fault's offset.
 */
export function readFrom<A>(
  outer: Reader,
  bits: BitVector,
  node: Node<A>,
  key?: Key,
  source?: Source,
): A | Fail {
  const { bytes, start, end } = flatten(bits);
  const observer = outer.observer as Partial<AsideObserver> | undefined;
  const record = recordOf(node);
  return borrow(outer, bytes, start, end, (r) => {
    r.origin = (source?.isVerbatim ? source.offset : 0) - start;
    r.copies = outer.copies;
    r.maxEmpty = outer.maxEmpty;
    r.empties = outer.empties;
    r.maxRereadBytes = outer.maxRereadBytes;
    const value = source && observer?.readAside
      ? observer.readAside(r, bits, record as Node, key, source) as A | Fail
      : r.read(record);
    outer.empties = r.empties;
    if (value !== FAIL) return value;

    if (source) relocate(r.fault, bits, source);
    else r.fault.offset = undefined;
    r.fault.reached = undefined;
    outer.raise(r.fault);
    if (key === undefined) return FAIL;
    return outer.blame(key, source ? source.offset - outer.origin : outer.pos);
  });
}

/** The bits written since `start`. */
export function written(w: Writer, start: number): BitVector {
  return bitVectorOf(copyWritten(w, start), 0, w.pos - start);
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
