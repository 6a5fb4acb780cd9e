import { checkRange } from "../../bits/_internal.ts";
import { type BinaryInput, ByteVector } from "../../bits/mod.ts";
import { readBack } from "../_engine/aside.ts";
import { copyWritten } from "../_engine/bulk.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { limitOf } from "../_engine/cursor.ts";
import {
  FAIL,
  type Fail,
  type Fault,
  sizeText,
  UNFETCHED,
} from "../_engine/fault.ts";
import { GREEDY, Node, PLACED } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Region } from "../_engine/region.ts";
import type { Scope } from "../_engine/scope.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec } from "../types.ts";
import { follower, lsbForm, regionOf, takeAll, visit } from "./_follow.ts";
import { pointerKinds } from "./_marks.ts";
import { Placer, type Request } from "./_placer.ts";

/** How far {@linkcode findLast} looks. */
export interface FindLastOptions {
  /** The signature starts within this many bytes of the end. There is no bound by default. */
  readonly withinBytes?: number;
}

/** The end is searched in steps that double. The first covers the longest comment of a ZIP file. */
const FIRST_STEP = 69632;

/** The offsets of `signature` in `bytes`, last first. */
function* matches(bytes: ByteVector, signature: ByteVector): Iterable<number> {
  let index = bytes.lastIndexOfSlice(signature);
  while (index >= 0) {
    yield index;
    index = index === 0 ? -1 : bytes.lastIndexOfSlice(signature, index - 1);
  }
}

/**
 * `codec` at the last place in the region where `signature` stands and it decodes,
 * as for the record that ends a ZIP file. `codec` reads the signature too. It takes
 * no bits where it stands, and on encode its target comes after all others.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const trailer = c.constant(0xca, 0xfe).dropLeft(c.pointer(c.uint8, c.cstring));
 * const file = c.findLast(hex`cafe`, trailer);
 * assert.equal(file.encodeBits("a").toHex(), "6100cafe00");
 * assert.equal(file.decode(hex`6100 cafe 00 ffff`), "a");
 * ```
 */
export function findLast<A>(
  signature: BinaryInput,
  codec: Codec<A>,
  options: FindLastOptions = {},
): Codec<A> {
  const pattern = ByteVector.from(signature);
  checkRange("a signature's size", pattern.size, undefined, 1);
  const within = limitOf(
    "withinBytes",
    options.withinBytes,
    Number.MAX_SAFE_INTEGER,
  );
  const target = nodeOf(codec);
  const follow = follower(target);
  const lsbTarget = lsbForm(target);
  const name = `0x${pattern.take(16).toHex()}`;

  function tryAt(r: Reader, region: Region, place: number): A | Fail {
    const candidate = new Node<A>({
      name: "candidate",
      traits: target.traits,
      read: (r) => follow(r, region, place),
      write() {},
    });
    return r.attempt(candidate);
  }

  function read(r: Reader): A | Fail {
    const region = regionOf(r);
    if (region === FAIL) return FAIL;
    const size = takeAll(r, region);
    if (size === FAIL) return FAIL;
    const lowest = Math.max(size - within, 0);
    let fault: Fault | undefined;

    for (
      let end = size, step = FIRST_STEP;
      end > lowest;
      end -= step, step *= 2
    ) {
      const start = Math.max(end - step, lowest);
      // A signature may start in this step and end in the one that was searched before.
      const bits = (Math.min(end + pattern.size - 1, size) - start) * 8;
      const bytes = visit(
        r,
        region,
        region.start + start * 8,
        (r) => r.has(bits) ? r.take(bits) : r.short(bits),
      );
      if (bytes === FAIL || (bytes as unknown) === UNFETCHED) {
        return bytes as A | Fail;
      }
      for (const index of matches(ByteVector.view(bytes), pattern)) {
        const value = tryAt(r, region, start + index);
        if (value !== FAIL || r.fault.isFatal) return value;
        if (!fault || progressOf(r.fault) > progressOf(fault)) fault = r.fault;
      }
    }
    if (fault) return r.raise(fault);
    return r.invalid(
      `Cannot find the signature ${name} in the last ${
        sizeText((size - lowest) * 8)
      }`,
    );
  }

  /** Fails unless a search of the finished region would stop at `start`. */
  function verify(
    w: Writer,
    start: number,
    scope: Scope | undefined,
  ): Fail | undefined {
    const tail = ByteVector.view(copyWritten(w, w.base + start * 8));
    if (!tail.startsWith(pattern)) {
      return w.invalid(
        `Cannot encode the value: it does not start with the signature ${name}`,
      );
    }
    if (tail.size > within) {
      return w.invalid(
        `Cannot encode ${tail.size} bytes from the signature on: the most is ${within}`,
      );
    }
    for (const index of matches(tail, pattern)) {
      if (index === 0) return;
      const isMisread = readBack(w, w.base, (r) => {
        r.scope = scope;
        r.region = {
          start: r.offset,
          extent: r.extent(),
          lsb: r.lsb,
          pages: undefined,
        };
        r.reread = 0;
        return tryAt(r, r.region, start + index) !== FAIL;
      });
      if (isMisread) {
        return w.invalid(
          `Cannot encode the value: the signature at its byte ${index} would be found first`,
        );
      }
    }
  }

  const node = new Node<A>({
    name: "findLast",
    args: [name, target],
    max: 0,
    isUnit: target.isUnit,
    traits: PLACED | GREEDY,
    read,
    write(w, value) {
      const { scope } = w;
      const request: Request = {
        order: Infinity,
        align: 1,
        verify: (w, start) => verify(w, start, scope),
      };
      const written = w.lsb < 0 ? target : lsbTarget();
      if (Placer.of(w).add(w, request, written, value) === FAIL) return FAIL;
    },
  });
  pointerKinds.set(node, "eager");
  return codecOf(node);
}

/** Of the places that failed, the one that got deepest into the format is likely the real one. */
function progressOf(fault: Fault): number {
  return fault.path.length;
}
