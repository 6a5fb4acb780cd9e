import { standingAlone } from "../_engine/chosen.ts";
import { LOOKS_AHEAD } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { FAIL, type Fault } from "../_engine/fault.ts";
import { Node, SEES_END, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { attemptWrite } from "../_engine/writer.ts";
import type { Either } from "../either.ts";
import type { AnyCodec, Codec, Infer } from "../types.ts";
import { dispatch } from "./_dispatch.ts";
import {
  claimUnlessHarmless,
  isStarved,
  leavesBytes,
  pointersIn,
  readsAs,
} from "./_read_back.ts";
import { Screen } from "./_screen.ts";

const NO_MATCH = "No alternative fits. The closest: ";

function startsLater(best: Fault | undefined, next: Fault): Fault {
  return best && (best.offset ?? -1) >= (next.offset ?? -1) ? best : next;
}

/** Of two that stopped in one place, one that ran out of input had found nothing wrong. */
function gotFurther(best: Fault | undefined, next: Fault): Fault {
  if (!best) return next;
  const lead = (next.reached ?? -1) - (best.reached ?? -1);
  if (lead !== 0) return lead > 0 ? next : best;
  const isShort = next.kind === "insufficient-bits";
  if (isShort === (best.kind === "insufficient-bits")) {
    return startsLater(best, next);
  }
  return isShort ? next : best;
}

function noMatch(best: Fault): Fault {
  const { reason } = best;
  best.reason = () => {
    const text = typeof reason === "string" ? reason : reason();
    return text.startsWith(NO_MATCH) ? text : NO_MATCH + text;
  };
  return best;
}

/**
 * `node`, which refuses to write what one of the `earlier` would decode otherwise.
 * If it `isPatient`, it waits for the end of the frame, when a conversion around it
 * may have made the difference harmless.
 */
function after(
  earlier: readonly Node[],
  node: Node,
  screen: Screen,
  isPatient = false,
): Node {
  if (earlier.length === 0) return node;
  return wrapping(node, "after", {
    write(w, value) {
      const start = w.pos;
      const pointers = pointersIn(w);
      if (w.write(node, value)) return FAIL;
      if (pointersIn(w) > pointers) return;
      const bits = w.pos - start;
      if (bits >= 8 && screen.skipsAt(w, start) >= earlier.length) return;
      return claimUnlessHarmless(w, start, (r, wholes) => {
        if (isPatient && r.isOpen) return FAIL;
        const { pos } = r;
        for (const other of earlier) {
          const isSame = readsAs(r, other, value, bits);
          if (isSame === true) return;
          if (isSame === FAIL && isStarved(r)) return FAIL;
          if (isSame === FAIL && !r.fault.isFatal) continue;
          if (isSame === false && r.pos + 8 <= pos + bits) {
            // It is let through if `decode` will report the bytes that this leaves.
            if (r.isOpen) return FAIL;
            r.pos = pos;
            if (leavesBytes(r, wholes)) return;
          }
          return "Cannot encode the value: an earlier alternative would decode it as another";
        }
      });
    },
  });
}

/** Tries `nodes` from `start` up to `end`. If all fail, the fault is that of the closest. */
function readFirst(
  r: Reader,
  nodes: Node[],
  start: number,
  end: number,
): unknown {
  let best: Fault | undefined;
  for (let index = start; index < end; index++) {
    const value = r.attempt(standingAlone(nodes[index]));
    if (value !== FAIL || r.fault.isFatal) return value;
    best = gotFurther(best, r.fault);
  }
  return r.raise(best!);
}

function firstOf(name: string, nodes: Node[]): Node {
  if (!nodes.length) throw new RangeError("Cannot choose among no codecs");
  const isUnit = nodes.every((node) => node.isUnit);
  const screen = new Screen(nodes);
  const writers = nodes.map((node, i) =>
    after(nodes.slice(0, i), node, screen)
  );
  return new Node({
    name,
    args: nodes,
    min: Math.min(...nodes.map((node) => node.min)),
    max: Math.max(...nodes.map((node) => node.max)),
    isUnit,
    traits: SEES_END,
    read(r) {
      // A stream's journal needs the same children to be read at each try.
      const known = r.has(8) && !r.observer ? screen.skipsAt(r, r.pos) : 0;
      const skips = Math.min(known, nodes.length - 1);
      const value = readFirst(r, nodes, skips, nodes.length);
      if (value !== FAIL || r.fault.isFatal) return value;
      // One of those that were skipped may have come closest.
      const { fault } = r;
      if (skips > 0) readFirst(r, nodes, 0, skips);
      return r.raise(noMatch(gotFurther(r.fault, fault)));
    },
    write(w, value) {
      let best: Fault | undefined;
      for (const node of writers) {
        // A codec with no value would take anything, and lose it.
        if (node.isUnit && !isUnit && value !== undefined) continue;
        if (!attemptWrite(w, node, value)) return;
        if (w.fault.isFatal) return FAIL;
        best = startsLater(best, w.fault);
      }
      return w.raise(noMatch(best!));
    },
  });
}

/**
 * The first codec that succeeds, in either direction. A stream waits until an
 * earlier one is ruled out. If the format has a tag, {@linkcode match} is faster.
 */
export function choice<C extends AnyCodec[]>(
  ...codecs: C
): Codec<Infer<C[number]>> {
  const nodes = codecs.map((codec) => nodeOf<unknown>(codec));
  return codecOf(firstOf("choice", nodes)) as never;
}

function side(kind: "left" | "right", codec: AnyCodec): Node {
  return mapped<unknown, Either<unknown, unknown>>(
    nodeOf<unknown>(codec),
    (value) => ({ kind, value }),
    (either) =>
      either?.kind === kind
        ? either.value
        : invalid(`Cannot encode the value: its kind is not "${kind}"`),
  );
}

/** An indicator, and then `left` if it is false or `right` if it is true. */
export function either<L, R>(
  indicator: Codec<boolean>,
  left: Codec<L>,
  right: Codec<R>,
): Codec<Either<L, R>> {
  const flag = nodeOf(indicator);
  const nodes = [side("left", left), side("right", right)];
  const cases = nodes.map((node, i) => ({ tags: [i > 0], node }));
  return codecOf(dispatch<Either<L, R>>({
    name: "either",
    tag: flag as Node,
    cases,
    write(w, value) {
      const isRight = value?.kind === "right";
      if (w.write(flag, isRight)) return FAIL;
      return w.write(nodes[isRight ? 1 : 0], value);
    },
    writeShape(g, value) {
      const isRight = g.pure("isRight", `${value}?.kind === "right"`);
      g.write(flag as Node, isRight);
      g.if(
        isRight,
        () => g.write(nodes[1], value),
        () => g.write(nodes[0], value),
      );
    },
  }));
}

/** `right` if it decodes, and otherwise `left`. */
export function fallback<L, R>(
  left: Codec<L>,
  right: Codec<R>,
): Codec<Either<L, R>> {
  const [first, second] = [side("right", right), side("left", left)];
  const node = firstOf("fallback", [first, second]) as Node<Either<L, R>>;
  const otherwise = after([first], second, new Screen([first]), true);
  return codecOf(
    new Node({
      ...node,
      traits: node.traits | LOOKS_AHEAD,
      write: (w, value) =>
        w.write(value?.kind === "right" ? first : otherwise, value),
    }),
  );
}
