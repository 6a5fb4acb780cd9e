// What the engine knows of offsets. The codecs that use them are in offsets/.

import { FAIL, type Fail, type UNFETCHED } from "./fault.ts";
import { type Node, PLACED, wrapping } from "./node.ts";
import type { Reader } from "./reader.ts";
import { saveDeferred } from "./scope.ts";
import type { Extent } from "./window.ts";
import type { Mark, Writer } from "./writer.ts";

/** The base of the offsets that are being read. */
export interface Region {
  /** Its first bit, in the whole input. */
  readonly start: number;
  /** The input that its targets may lie in. */
  readonly extent: Extent;
  /** Where the `lsbFirst` around it starts, or -1. */
  readonly lsb: number;
  /** Set if more of that input can be fetched out of order. */
  readonly pages: Pages | undefined;
}

/** A source that can seek, of which only parts are in memory. Offsets are bits. */
export interface Pages {
  /** The piece that holds `offset`, as input that goes on to `stop`. */
  extentAt(offset: number, stop: number): Extent;
  /** After a failure in what was read from `start`: whether to go on without its value. */
  noteMiss(r: Reader, start: number): boolean;
  /** Reads from what is in memory. */
  now<A>(read: (r: Reader) => A | Fail): A | typeof UNFETCHED;
  /** Reads, and fetches what is missing. */
  later<A>(read: (r: Reader) => A | Fail): Promise<A>;
}

/** The targets of a region that is being written. */
export interface Placement {
  /** Whether a place is not yet known, so that this pass will be done again. */
  readonly isGuessing: boolean;
  /** What has asked for a place, in order. A failed alternative takes its own back. */
  readonly slots: unknown[];
  /** Writes a field of a draft, where it may not fit. A failure leaves no trace. */
  attempt<A>(w: Writer, node: Node<A>, value: A): Fail | void;
  /** Gives `w` the marks of a field that `patch` has moved from `end` to `start`. */
  moveMarksBack(
    w: Writer,
    own: Mark[],
    start: number,
    end: number,
    marksBefore: number,
  ): void;
  /** Adds the targets to the body. `again` is true if the body must be written anew. */
  finish(w: Writer): "again" | Fail | undefined;
}

/** Reads `node` as a region, which ends where its body or its furthest target does. */
export function readRegion<A>(r: Reader, node: Node<A>): A | Fail {
  const { region, reach, offset, lsb } = r;
  const pages = r.isOpen && lsb < 0 ? region?.pages : undefined;
  r.region = { start: offset, extent: r.extent(), lsb, pages };
  r.reach = offset;
  const value = r.read(node);
  if (value !== FAIL) r.pos = Math.max(r.pos, r.reach - r.origin);
  r.region = region;
  r.reach = reach;
  return value;
}

/** Reads a whole input or one record of a stream. Each is a region, with its own limit. */
export function readRecord<A>(r: Reader, node: Node<A>): A | Fail {
  r.reread = 0;
  r.furthest = r.offset;
  return readRegion(r, node);
}

/** Writes `node` as a region, as many times as it takes for its offsets to settle. */
export function writeRegion<A>(
  w: Writer,
  node: Node<A>,
  value: A,
  known?: Placement,
): Fail | undefined {
  const { placement: outer, base: outerBase, pos, displacement } = w;
  const claims = w.claims.length;
  const marks = w.marks.length;
  const restoreDeferred = w.scope && saveDeferred(w.scope);
  w.placement = known;
  w.base = pos;
  while (true) {
    w.displacement = 0;
    const failed = w.write(node, value);
    w.displacement = displacement;
    if (failed) return FAIL;
    const outcome = w.placement?.finish(w);
    if (outcome === FAIL) return FAIL;
    if (w.marks.length > marks) w.marks.length = marks;
    if (outcome !== "again") break;
    w.pos = pos;
    w.claims.length = claims;
    restoreDeferred?.();
  }
  w.placement = outer;
  w.base = outerBase;
}

const records = /* @__PURE__ */ new WeakMap<Node, Node>();

/** `node` as a record that stands alone, and so is a region if it uses offsets. */
export function recordOf<A>(node: Node<A>): Node<A> {
  if (!(node.traits & PLACED)) return node;
  let record = records.get(node as Node) as Node<A> | undefined;
  if (!record) {
    record = wrapping<A>(node, "record", {
      read: (r) => readRecord(r, node),
      write: (w, value) => writeRegion(w, node, value),
    });
    record.traits &= ~PLACED;
    records.set(node as Node, record as Node);
  }
  return record;
}
