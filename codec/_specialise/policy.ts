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
/** Past this many, "eager" waits for a codec to get warm too. */
const EAGER_ALLOWANCE = 4194304;
/** Up to this many, a Worker also compiles the codecs that are parts of others. */
const PARTS_ALLOWANCE = 65536;

export type Direction = "fastRead" | "fastWrite";

interface Policy {
  mode: "auto" | "eager" | "never";
  isRefused: boolean;
  /** Finds a node's function in the precompiled module, if there is one. */
  lookUp?: (node: Node, direction: Direction) => unknown;
}

export const policy: Policy = { mode: "auto", isRefused: false };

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

/** Undefined if the node's shape does not go in that direction. */
export function programOf(
  node: Node,
  direction: Direction,
): Program | undefined {
  if (direction === "fastRead") return readProgram(node);
  return node.shape!.write && writeProgram(node);
}

function install(node: Node, direction: Direction, code?: unknown): void {
  const closure = direction === "fastRead" ? node.read : node.write;
  node[direction] = (code ?? closure) as never;
}

/** Gives `node` generated code, or else its closure, and returns the nodes inlined. */
function generate(node: Node, direction: Direction): readonly Node[] {
  install(node, direction);
  if (policy.isRefused) return [];
  try {
    const program = programOf(node, direction);
    if (program) install(node, direction, compile(program));
    return program?.inlined ?? [];
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    // Hosts refuse with errors of several types. A refusal is remembered, so that
    // a page's CSP reports it only once.
    policy.isRefused = !isStackOverflow(error);
    return [];
  }
}

const DIRECTIONS = ["fastRead", "fastWrite"] as const;

/** Nodes that wait for the end of a Worker's start-up, each with whether it is wanted. */
const waiting = /* @__PURE__ */ new Map<Node, boolean>();

/** Says that `node` was a step towards a longer one, and is unlikely to be used itself. */
export function supersede(node: Node): void {
  if (waiting.has(node)) waiting.set(node, false);
}

/** Compiles whole formats, which hold the code of their parts, and then some parts. */
function endStartUp(): void {
  const outermostFirst = [...waiting].reverse();
  waiting.clear();
  if (policy.lookUp) return;
  const parts: [Node, Direction][] = [];
  for (const direction of DIRECTIONS) {
    const inlined = new Set<Node>();
    for (const [node, isWanted] of outermostFirst) {
      if (!isWanted || inlined.has(node)) parts.push([node, direction]);
      else for (const part of generate(node, direction)) inlined.add(part);
    }
  }
  for (const [node, direction] of parts) {
    if (compiledSoFar() > PARTS_ALLOWANCE) break;
    generate(node, direction);
  }
}

function weightOf(value: unknown): number {
  return Array.isArray(value) ? value.length + 1 : 1;
}

/** Counts the uses of one direction of a node that still runs as closures. */
class Warming {
  #node: Node;
  #direction: Direction;
  #mayGenerate = policy.mode !== "never";
  #isForOneValue = callbacks > 0;
  #hasLookedUp = false;
  #isOver = false;
  /** A server that builds ever new codecs must not go on compiling them. */
  #usesLeft = (callbacks > 0 ? WARM_IN_CALLBACK : WARM) *
    2 ** Math.floor(compiledSoFar() / SOURCE_ALLOWANCE);

  constructor(node: Node, direction: Direction) {
    this.#node = node;
    this.#direction = direction;
  }

  /** Counts `uses`, and says whether the node now has its final function. */
  isOverAfter(uses: number): boolean {
    if (this.#isOver) return true;
    this.#usesLeft -= uses;
    const isWarm = this.#usesLeft <= 0;
    // Looking up before a first use finds the outermost node, which is the one listed.
    if ((isWarm || !this.#isForOneValue) && this.#findsPrecompiled()) {
      return this.#isOver = true;
    }
    if (!isWarm) return false;
    if (this.#mayGenerate && policy.mode !== "never") {
      generate(this.#node, this.#direction);
    } else install(this.#node, this.#direction);
    return this.#isOver = true;
  }

  #findsPrecompiled(): boolean {
    if (!policy.lookUp || this.#hasLookedUp) return false;
    this.#hasLookedUp = true;
    const code = policy.lookUp(this.#node, this.#direction);
    if (code) install(this.#node, this.#direction, code);
    return code !== undefined;
  }
}

/** Arranges for `node` to be specialised: now, once it is warm, or never. */
export function specialisable<A>(typed: Node<A>): Node<A> {
  const node = typed as Node;
  const { read, write } = node;
  const { mode, isRefused, lookUp } = policy;
  node.isSpecialisable = true;

  if (callbacks === 0 && mode !== "never" && !isRefused && !lookUp) {
    if (mode === "eager" && compiledSoFar() < EAGER_ALLOWANCE) {
      for (const direction of DIRECTIONS) generate(node, direction);
      return typed;
    }
    // Workers allow code generation only while the module loads, microtasks included.
    if (globalThis.navigator?.userAgent === "Cloudflare-Workers") {
      if (waiting.size === 0) queueMicrotask(endStartUp);
      waiting.set(node, true);
    }
  }

  const reading = new Warming(node, "fastRead");
  const writing = new Warming(node, "fastWrite");
  node.fastRead = (r) => {
    if (reading.isOverAfter(0)) return node.fastRead(r);
    const value = read(r);
    reading.isOverAfter(weightOf(value));
    return value;
  };
  node.fastWrite = (w, value) =>
    writing.isOverAfter(weightOf(value))
      ? node.fastWrite(w, value)
      : write(w, value);
  return typed;
}
