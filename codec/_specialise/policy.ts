// When a node is specialised.

import { isStackOverflow } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { generateRead, generateWrite } from "./generator.ts";

/** Calls, or array elements, after which generating code has paid for itself. */
const WARM = 200;
/** The same for a codec built in a callback, which is usually dropped at once. */
const WARM_BRIEF = 50000;

export const policy: { mode: "auto" | "eager" | "never"; isRefused: boolean } =
  {
    mode: "auto",
    isRefused: false,
  };

let callbacks = 0;

/** Calls a function that may build a codec for one value. */
export function briefly<A, B>(build: (value: A) => B, value: A): B {
  callbacks++;
  try {
    return build(value);
  } finally {
    callbacks--;
  }
}

function generated<F>(node: Node, generate: (node: Node) => F): F | undefined {
  if (policy.mode === "never" || policy.isRefused) return;
  try {
    return generate(node);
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

/** Arranges for `node` to be specialised: now, once it is warm, or never. */
export function specialisable<A>(typed: Node<A>): Node<A> {
  const node = typed as Node;
  const { read, write } = node;
  const specialiseRead = () =>
    node.fastRead = generated(node, generateRead) ?? read;
  const specialiseWrite = () =>
    node.fastWrite = node.shape!.write && generated(node, generateWrite) ||
      write;
  if (policy.mode === "never" || policy.isRefused) return typed;

  // Workers allow code generation only while the module loads.
  const isEager = policy.mode === "eager" ||
    globalThis.navigator?.userAgent === "Cloudflare-Workers";
  if (isEager && !callbacks) {
    specialiseRead();
    specialiseWrite();
    return typed;
  }

  let reads = callbacks ? WARM_BRIEF : WARM;
  let writes = reads;
  node.fastRead = (r) => {
    const value = read(r);
    if (reads > 0 && (reads -= weightOf(value)) <= 0) specialiseRead();
    return value;
  };
  node.fastWrite = (w, value) =>
    (writes -= weightOf(value)) > 0
      ? write(w, value)
      : specialiseWrite()(w, value);
  return typed;
}
