// When a node is specialised.

import { isStackOverflow } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { compile, compiledSoFar, type Program } from "./compile.ts";
import { readProgram, writeProgram } from "./generator.ts";

/** Calls, or array elements, after which generating code has paid for itself. */
const WARM = 200;
/** The same for a codec built in a callback, which is usually dropped at once. */
const WARM_IN_CALLBACK = 50000;
/** For each this many characters compiled, a codec needs twice the use to get warm. */
const SOURCE_ALLOWANCE = 1048576;

export const policy: { mode: "auto" | "eager" | "never"; isRefused: boolean } =
  {
    mode: "auto",
    isRefused: false,
  };

let callbacks = 0;

/** Calls a function that may build a codec for one value. */
export function buildForOneValue<A, B>(build: (value: A) => B, value: A): B {
  callbacks++;
  try {
    return build(value);
  } finally {
    callbacks--;
  }
}

/** Nodes that wait for the end of a Worker's start-up, each with whether it is wanted. */
const waiting = /* @__PURE__ */ new Map<Node, boolean>();

/** Says that `node` was a step towards a longer one, and is unlikely to be used itself. */
export function supersede(node: Node): void {
  if (waiting.has(node)) waiting.set(node, false);
}

function isOff(): boolean {
  return policy.mode === "never" || policy.isRefused;
}

function generated<F>(
  node: Node,
  programOf: (node: Node) => Program,
): F | undefined {
  if (isOff()) return;
  try {
    return compile<F>(programOf(node));
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    // Hosts refuse with errors of several types. A refusal is remembered, so that
    // a page's CSP reports it only once.
    policy.isRefused = !isStackOverflow(error);
  }
}

function weightOf(value: unknown): number {
  return Array.isArray(value) ? value.length + 1 : 1;
}

/** A server that builds ever new codecs must not go on compiling them. */
function usesUntilWarm(): number {
  const uses = callbacks > 0 ? WARM_IN_CALLBACK : WARM;
  return uses * 2 ** Math.floor(compiledSoFar() / SOURCE_ALLOWANCE);
}

/** Arranges for `node` to be specialised: now, once it is warm, or never. */
export function specialisable<A>(typed: Node<A>): Node<A> {
  if (isOff()) return typed;
  const node = typed as Node;
  const { read, write } = node;

  function specialiseRead(): void {
    node.fastRead = generated(node, readProgram) ?? read;
  }

  function specialiseWrite(): void {
    if (!node.shape!.write) node.fastWrite = write;
    else node.fastWrite = generated(node, writeProgram) ?? write;
  }

  // Workers allow code generation only while the module loads.
  const isEager = policy.mode === "eager" ||
    globalThis.navigator?.userAgent === "Cloudflare-Workers";
  if (isEager && callbacks === 0) {
    specialiseRead();
    specialiseWrite();
    return typed;
  }

  let reads = usesUntilWarm();
  let writes = reads;
  node.fastRead = (r) => {
    const value = read(r);
    // A recursive call may have got there first.
    if (reads <= 0) return value;
    reads -= weightOf(value);
    if (reads <= 0) specialiseRead();
    return value;
  };
  node.fastWrite = (w, value) => {
    writes -= weightOf(value);
    if (writes > 0) return write(w, value);
    specialiseWrite();
    return node.fastWrite(w, value);
  };
  return typed;
}
