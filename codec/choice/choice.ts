import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import { FAIL, type Fault } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import type { Either } from "../either.ts";
import type { AnyCodec, Codec, Infer } from "../types.ts";
import { dispatch } from "./_dispatch.ts";

const NO_MATCH = "No alternative fits. The closest: ";

function closer(best: Fault | undefined, next: Fault): Fault {
  return best && (best.offset ?? -1) >= (next.offset ?? -1) ? best : next;
}

function noMatch(best: Fault): Fault {
  if (!best.text.startsWith(NO_MATCH)) best.reason = NO_MATCH + best.text;
  return best;
}

function firstOf(name: string, nodes: Node[]): Node {
  if (!nodes.length) throw new RangeError("Cannot choose among no codecs");
  const isUnit = nodes.every((node) => node.isUnit);
  return new Node({
    name,
    args: nodes,
    min: Math.min(...nodes.map((node) => node.min)),
    max: Math.max(...nodes.map((node) => node.max)),
    isUnit,
    traits: GREEDY,
    read(r) {
      let best: Fault | undefined;
      for (const node of nodes) {
        const value = r.attempt(node);
        if (value !== FAIL || r.fault.isFatal) return value;
        best = closer(best, r.fault);
      }
      return r.raise(noMatch(best!));
    },
    write(w, value) {
      let best: Fault | undefined;
      for (const node of nodes) {
        // A codec with no value would take anything, and lose it.
        if (node.isUnit && !isUnit && value !== undefined) continue;
        if (!w.attempt(node, value)) return;
        if (w.fault.isFatal) return FAIL;
        best = closer(best, w.fault);
      }
      return w.raise(noMatch(best!));
    },
  });
}

/**
 * The first codec that succeeds, in either direction. A stream waits until an
 * earlier one is ruled out. If the format has a tag, {@linkcode union} is faster.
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
  return codecOf(dispatch<Either<L, R>>("either", flag, cases, (w, value) => {
    const isRight = value?.kind === "right";
    return w.write(flag, isRight) ?? w.write(nodes[+isRight], value);
  }));
}

/** `right` if it decodes, and otherwise `left`. */
export function fallback<L, R>(
  left: Codec<L>,
  right: Codec<R>,
): Codec<Either<L, R>> {
  const nodes = [side("right", right), side("left", left)];
  const node = firstOf("fallback", nodes) as Node<Either<L, R>>;
  return codecOf(
    new Node({
      ...node,
      write: (w, value) => w.write(nodes[+(value?.kind !== "right")], value),
    }),
  );
}
