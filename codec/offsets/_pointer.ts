// The node behind `pointer` and `lazyPointer`.

import { checkRange, show } from "../../bits/_internal.ts";
import { putZeros } from "../_engine/bulk.ts";
import { nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { exactly } from "../_engine/exact.ts";
import { FAIL, type Fail, sizeText, UNFETCHED } from "../_engine/fault.ts";
import { GREEDY, Node, PLACED } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Region } from "../_engine/region.ts";
import { attemptWrite, type Writer } from "../_engine/writer.ts";
import { RefCodec } from "../products/_ref.ts";
import type { Size } from "../products/ref.ts";
import { provided } from "../values/provide.ts";
import { lsbForm, regionOf, takeAll } from "./_follow.ts";
import { Placer, type Request } from "./_placer.ts";
import type { PointerOptions } from "./pointer.ts";

/** What is done at the place that an offset leads to. */
export interface Destination<A> {
  readonly name: string;
  readonly target: Node;
  readonly traits: number;
  read(r: Reader, region: Region, place: number): A | Fail;
  /** The value that the target is to hold. */
  content(w: Writer, value: A): unknown;
}

function numberNode(name: string, source: Size): Node<number> {
  if (typeof source === "object") return exactly(nodeOf(source));
  return provided(
    checkRange(name, source, undefined, -Number.MAX_SAFE_INTEGER),
    `${source}`,
  );
}

function checkInteger(cursor: Cursor, value: unknown): Fail | undefined {
  if (Number.isSafeInteger(value)) return;
  return cursor.invalid(`Cannot use ${show(value)} as an offset`);
}

/** The number that `source` already has on encode, or `undefined` if it is to be filled in. */
function givenValue(w: Writer, source: Size): number | undefined | Fail {
  if (typeof source === "number") return source;
  if (!(source instanceof RefCodec) || source.canSupply(w)) return undefined;
  const value = source.get(w);
  if (value === FAIL || checkInteger(w, value)) return FAIL;
  return value;
}

/** The base on encode, or `undefined` for a derived field that the target is to supply. */
function baseValue(w: Writer, base: Size): number | undefined | Fail {
  if (typeof base === "number") return base;
  if (!(base instanceof RefCodec)) return nodeOf(base).ownValue!(w);
  const value = base.get(w);
  if (value === FAIL) return base.canSupply(w) ? undefined : FAIL;
  return checkInteger(w, value) ?? value;
}

/** While places are guesses, an offset may not fit. The pass that knows them will say so. */
function writeOffset(
  w: Writer,
  node: Node<number>,
  offset: number,
): Fail | void {
  if (!w.isDraft) return w.write(node, offset);
  if (attemptWrite(w, node, offset)) putZeros(w, node.min);
}

export function pointerNode<A>(
  offset: Size,
  destination: Destination<A>,
  options: PointerOptions,
): Node<A | undefined> {
  const { nullable = false, fromEnd = false, base = 0 } = options;
  const { align = 1, order = fromEnd ? Infinity : 0 } = options;
  const { target } = destination;
  const lsbTarget = lsbForm(target);
  const offsetNode = numberNode("an offset", offset);
  const baseNode = numberNode("a base", base);
  checkRange("an alignment", align, undefined, 1);
  if (typeof order !== "number" || Number.isNaN(order)) {
    throw new RangeError(
      `Cannot use ${show(order)} as an order: expected a number`,
    );
  }
  if (
    typeof base === "object" && !(base instanceof RefCodec) &&
    !baseNode.ownValue
  ) {
    throw new TypeError(
      `Cannot use ${baseNode} as a base: expected a number, a Ref or position`,
    );
  }
  if (fromEnd && base !== 0) {
    throw new RangeError("Cannot count an offset from both a base and the end");
  }

  function follow(
    r: Reader,
    start: unknown,
    count: unknown,
  ): A | undefined | Fail {
    if (start === UNFETCHED || count === UNFETCHED) return UNFETCHED as A;
    if (checkInteger(r, start) || checkInteger(r, count)) return FAIL;
    if (nullable && count === 0) return undefined;
    const region = regionOf(r);
    if (region === FAIL) return FAIL;
    if (!fromEnd) {
      return destination.read(r, region, (start as number) + (count as number));
    }
    const size = takeAll(r, region);
    if (size === FAIL) return FAIL;
    if ((count as number) > size) {
      const reason =
        `Cannot go back ${count} from the end: the region has only ${
          sizeText(size * 8)
        }`;
      return r.fail("insufficient-bits", reason);
    }
    return destination.read(r, region, size - (count as number));
  }

  function add(w: Writer, request: Request, content: unknown): number | Fail {
    return Placer.of(w).add(
      w,
      request,
      w.lsb < 0 ? target : lsbTarget(),
      content,
    );
  }

  function writeFromEnd(
    w: Writer,
    given: number | undefined,
    content: unknown,
  ): Fail | void {
    const place = add(w, { order, align, fromEnd: given }, content);
    if (place === FAIL) return FAIL;
    if (given !== undefined) return;
    return writeCount(w, Placer.of(w).size() - place);
  }

  function writeCount(w: Writer, count: number): Fail | void {
    if (nullable && count === 0 && !w.isDraft) {
      return w.invalid("Cannot write a target at offset 0: that means none");
    }
    return writeOffset(w, offsetNode, count);
  }

  function write(w: Writer, value: A | undefined): Fail | void {
    if (nullable && value === undefined) return w.write(offsetNode, 0);
    const given = givenValue(w, offset);
    if (given === FAIL) return FAIL;
    if (nullable && given === 0) return writeCount(w, 0);
    const content = destination.content(w, value as A);
    if (content === FAIL) return FAIL;
    if (fromEnd) return writeFromEnd(w, given, content);

    const start = baseValue(w, base);
    if (start === FAIL) return FAIL;
    if (start === undefined) {
      // The first target sets the base, so its own offset is the least there is.
      const lead = given ?? (nullable ? 1 : 0);
      const place = add(w, { order, align, lead }, content);
      if (place === FAIL || writeOffset(w, baseNode, place - lead)) return FAIL;
      return writeCount(w, lead);
    }
    if (given !== undefined) {
      const at = start + given;
      if (at < 0 && !w.isDraft) {
        return w.invalid(
          `Cannot write a target at offset ${at}: it is before its region`,
        );
      }
      const request = { order, align, at: Math.max(at, 0) };
      return add(w, request, content) === FAIL ? FAIL : undefined;
    }
    // A target that goes ahead of its pointer may lie before the base too.
    const isAhead = order < Placer.of(w).order;
    const floor = (isAhead ? 0 : start) + (nullable ? 1 : 0);
    const place = add(w, { order, align, floor }, content);
    return place === FAIL ? FAIL : writeCount(w, place - start);
  }

  return new Node<A | undefined>({
    name: destination.name,
    args: base === 0 ? [offsetNode, target] : [offsetNode, target, baseNode],
    min: offsetNode.min,
    max: offsetNode.max,
    traits: PLACED | destination.traits | (fromEnd ? GREEDY : 0),
    write,
    read(r) {
      const start = r.read(baseNode);
      if (start === FAIL) return FAIL;
      const count = r.read(offsetNode);
      if (count === FAIL) return FAIL;
      return follow(r, start, count);
    },
    shape: {
      // The target is called, and has fast code of its own.
      read(g) {
        const start = g.read(baseNode);
        const count = g.read(offsetNode);
        const call = `${
          g.constant(follow, "follow")
        }(cursor, ${start}, ${count})`;
        return g.stepFor(target, call);
      },
    },
  });
}
