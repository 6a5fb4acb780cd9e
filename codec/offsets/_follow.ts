// Reads at another place in the region, and comes back.

import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail, sizeText, UNFETCHED } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Region } from "../_engine/region.ts";
import { moveWindow, OPEN } from "../_engine/window.ts";
import { buildForOneValue } from "../_specialise/policy.ts";
import { lsbFirst } from "../framing/lsb_first.ts";
import { refusedPlaces } from "./_marks.ts";

/** What a pointer counts as at least, so that tiny shared targets reach the limit too. */
const LEAST_TARGET_BITS = 128;

export function regionOf(r: Reader): Region | Fail {
  return r.region ?? r.invalid("Cannot use an offset here: there is no region");
}

/** Where the region's input stops, in the whole input. In a stream it may be `Infinity`. */
function stopOf({ extent }: Region): number {
  return extent.origin + (extent.edge === OPEN ? extent.horizon : extent.end);
}

/** Runs `read` at the bit offset `start` of the whole input. */
export function visit<A>(
  r: Reader,
  region: Region,
  start: number,
  read: (r: Reader) => A | Fail,
): A | Fail {
  const { offset, lsb } = r;
  const { pages } = region;
  const home = r.extent();
  moveWindow(
    r,
    pages ? pages.extentAt(start, stopOf(region)) : region.extent,
    start,
  );
  r.lsb = region.lsb;
  let value = read(r);
  if (value === FAIL && pages?.noteMiss(r, start)) value = UNFETCHED as A;
  moveWindow(r, home, offset);
  r.lsb = lsb;
  return value;
}

/** Makes the region take all of its input, and gives its size in whole bytes. */
export function takeAll(r: Reader, region: Region): number | Fail {
  const isKnown = region.pages !== undefined || region.extent.edge !== OPEN;
  if (!isKnown) {
    return visit<never>(r, region, region.start, (r) => r.waitForEnd()!);
  }
  const size = Math.floor((stopOf(region) - region.start) / 8);
  r.reach = Math.max(r.reach, region.start + size * 8);
  return size;
}

/** Fails if `target` cannot start `place` bytes into the region. */
export function checkPlace(
  r: Reader,
  region: Region,
  place: number,
  target: Node,
): Fail | undefined {
  const bits = stopOf(region) - region.start;
  if (place >= 0 && place * 8 + Math.min(target.min, 1) <= bits) return;
  const refusal = `Cannot follow the offset ${place}`;
  if (place < 0) {
    r.invalid(`${refusal}: it is before the start of its region`);
  } else {
    const reason = `${refusal}: its region has only ${sizeText(bits)}`;
    r.fail("insufficient-bits", reason);
  }
  refusedPlaces.set(r.fault, place);
  return FAIL;
}

function charge(r: Reader, bits: number): Fail | undefined {
  r.reread += bits;
  if (r.reread <= r.maxRereadBytes * 8) return;
  return r.fail(
    "limit-exceeded",
    `Cannot read shared targets for more than ${r.maxRereadBytes} bytes: see the maxRereadBytes option`,
  );
}

/** Reads `target` where the reader is. It takes whole bytes. */
function readTarget<A>(r: Reader, target: Node<A>): A | Fail {
  const start = r.offset;
  // In a stream, even an empty target has to be reached.
  if (r.wait(0)) return FAIL;
  const { reach } = r;
  const value = r.observer?.follow
    ? r.observer.follow(target as Node) as A | Fail
    : r.read(target);
  if (value === FAIL) {
    r.fault.offset ??= start;
    // A target that fails has been work too, and an alternative may try it again.
    if (!r.fault.isFatal) {
      charge(r, Math.max(r.fault.reached! - start, LEAST_TARGET_BITS));
    }
    return FAIL;
  }
  const padding = (start - r.offset) & 7;
  if (padding > 0 && r.skip(padding)) return FAIL;

  const end = r.offset;
  const fresh = Math.max(end - r.furthest, 0);
  r.furthest += fresh;
  r.reach = Math.max(reach, r.reach, end);
  if (charge(r, Math.max(end - start, LEAST_TARGET_BITS) - fresh)) return FAIL;
  return value;
}

/** The target of a pointer inside `lsbFirst`, which has that bit order too. */
export function lsbForm<A>(target: Node<A>): () => Node<A> {
  let node: Node<A> | undefined;
  return () => node ??= nodeOf(buildForOneValue(lsbFirst<A>, codecOf(target)));
}

/** Returns a function that reads `target` at a byte offset in a region. */
export function follower<A>(
  target: Node<A>,
): (r: Reader, region: Region, place: number) => A | Fail {
  const node = unbuffered(target);
  const lsbNode = lsbForm(target);
  const readMsb = (r: Reader) => readTarget(r, node);
  const readLsb = (r: Reader) => readTarget(r, lsbNode());
  return (r, region, place) => {
    if (checkPlace(r, region, place, target as Node)) return FAIL;
    const read = r.lsb < 0 ? readMsb : readLsb;
    return visit(r, region, region.start + place * 8, read);
  };
}

const unbufferedForms = /* @__PURE__ */ new WeakMap<Node, Node>();

/**
 * A region ends at its furthest target, and what follows it needs all the input
 * up to there in one piece. Where nothing follows, this form spares fetching that.
 */
export function unbuffered<A>(node: Node<A>): Node<A> {
  return unbufferedForms.get(node as Node) as Node<A> ?? node;
}

export function setUnbuffered<A>(node: Node<A>, form: Node<A>): void {
  unbufferedForms.set(node as Node, form as Node);
}
