// Nodes that choose the next codec from a value, as `flatMap` does.

import type { Generator } from "../_specialise/generator.ts";
import {
  buildForOneValue,
  policy,
  specialisable,
} from "../_specialise/policy.ts";
import { judgedWhole } from "./claims.ts";
import type { Convert } from "./convert.ts";
import type { Cursor } from "./cursor.ts";
import { FAIL, type Fail } from "./fault.ts";
import { Node, UNKNOWN, wrapping } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** One use in this many is noted, so that a codec which is used once seldom pays. */
const SAMPLE = 61;
const noted = /* @__PURE__ */ new WeakSet<object>();
let uses = 0;

/**
 * For a node that runs on its own, and not inside a struct or an array: the root,
 * or one that a function gave. If it goes on being used, it is specialised.
 */
export function standingAlone<A>(node: Node<A>): Node<A> {
  if (node.isSpecialisable || !node.args || !node.shape) return node;
  if (++uses < SAMPLE) return node;
  uses = 0;
  if (policy.mode === "never" || policy.lookUp) return node;
  if (noted.has(node)) return specialisable(node);
  noted.add(node);
  return node;
}

function choose<A, B>(
  cursor: Cursor,
  next: (value: A) => Node<B>,
  value: A,
): Node<B> | Fail {
  if (cursor.descend()) return FAIL;
  try {
    return standingAlone(buildForOneValue(next, value));
  } catch (error) {
    return cursor.threw(error);
  }
}

export function readChosen<A, B>(
  r: Reader,
  next: (value: A) => Node<B>,
  first: A | Fail,
): B | Fail {
  if (first === FAIL) return FAIL;
  const node = choose(r, next, first);
  if (node === FAIL) return FAIL;
  const value = r.read(node);
  r.ascend();
  return value;
}

export function writeChosen<A, B>(
  w: Writer,
  next: (value: A) => Node<B>,
  first: A | Fail,
  value: B,
): Fail | void {
  if (first === FAIL) return FAIL;
  const node = choose(w, next, first);
  if (node === FAIL) return FAIL;
  if (w.write(node, value)) return FAIL;
  w.ascend();
}

/**
 * The fast path of `readChosen`, or with `value` of `writeChosen`. Each call then has
 * a site of its own, which V8 can inline.
 */
function emitChosen(
  g: Generator,
  node: Node,
  next: unknown,
  first: string,
  value?: string,
): string {
  g.failIf("cursor.depth >= cursor.maxDepth", "cursor.descend()");
  const chosen = g.call(buildForOneValue, g.constant(next, "next"), first);
  const alone = `${g.constant(standingAlone, "alone")}(${chosen})`;
  const call = value ? `write(${alone}, ${value})` : `read(${alone})`;
  g.statement("cursor.depth++");
  const result = g.stepFor(node, `cursor.${call}`);
  g.statement("cursor.depth--");
  return result;
}

/** `head`, and then the node that its value chooses, as a pair. */
export function chained<A, B>(
  head: Node<A>,
  next: (value: A) => Node<B>,
): Node<[A, B]> {
  return new Node<[A, B]>({
    name: "flatZip",
    args: [head],
    min: head.min,
    traits: UNKNOWN,
    shape: {
      read(g, node) {
        const first = g.read(head as Node);
        return g.const(
          "pair",
          `[${first}, ${emitChosen(g, node, next, first)}]`,
        );
      },
      isOrderFree: true,
    },
    read(r) {
      const first = r.read(head);
      const second = readChosen(r, next, first);
      return second === FAIL ? FAIL : [first as A, second];
    },
    write(w, pair) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        return w.refuse(pair, "a pair", "expected an array of 2");
      }
      if (w.write(head, pair[0])) return FAIL;
      return writeChosen(w, next, pair[0], pair[1]);
    },
  });
}

/** Like `chained`, with the second value alone. `first` recovers the other. */
export function consuming<A, B>(
  head: Node<A>,
  next: (value: A) => Node<B>,
  first: Convert<B, A>,
): Node<B> {
  return judgedWhole(wrapping<[A, B], B>(chained(head, next), "map", {
    read: (r) => readChosen(r, next, r.read(head)),
    write(w, value) {
      const found = w.call(first, value);
      if (found === FAIL) return FAIL;
      if (w.write(head, found)) return FAIL;
      return writeChosen(w, next, found, value);
    },
    shape: {
      read: (g, node) => emitChosen(g, node, next, g.read(head as Node)),
      write(g, value, node) {
        const found = g.call(first, value);
        g.write(head as Node, found);
        emitChosen(g, node, next, found, value);
      },
      isOrderFree: true,
    },
  }));
}
