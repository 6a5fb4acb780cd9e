import type { Shape } from "../_specialise/generator.ts";
import type { Fail } from "./fault.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** It may read a field of an enclosing struct. */
export const SCOPED = 1;
/** What it reads may depend on where the input ends. It includes `SEES_END`. */
export const GREEDY = 130;
/** Like `GREEDY`, for a node whose own claims make sure that it reads back as written. */
export const SEES_END = 128;
/** It may use offsets, and so needs a region around it. */
export const PLACED = 4;
/** All of them, for a node whose child is not known when it is built. */
export const UNKNOWN = 7;
/** It may write a number as one that is only near it. */
export const ROUNDS = 8;

export interface NodeInit<A> {
  readonly name: string;
  /** For `toString`. The nodes among them pass their traits up. */
  readonly args?: readonly unknown[];
  /** For `precompile`: the children that neither `args` nor `shape` shows. */
  hidden?(): readonly Node[];
  /** The fewest bits read or written. The default is 0. */
  readonly min?: number;
  /** The most bits written. The default is no bound. */
  readonly max?: number;
  /** Whether it has no value, so that structs and tuples drop it. */
  readonly isUnit?: boolean;
  readonly traits?: number;
  /** Whether it decides where its children's input ends. */
  readonly isFrame?: boolean;
  read(r: Reader): A | Fail;
  write(w: Writer, value: A): Fail | void;
  /** For a leaf that takes all it is given: reads exactly `bits`, known to be there. */
  span?(r: Reader, bits: number): A | Fail;
  /** For a field that sets its own value on encode, whatever it is given. */
  ownValue?(w: Writer): A | Fail;
  /** Set if it is a plain number. See `view_types.ts`. */
  readonly code?: number;
  /** How to inline it in generated code. */
  readonly shape?: Shape;
}

/** The inside of a codec. There is one class, so that every access is monomorphic. */
export class Node<A = unknown> {
  name: string;
  args: readonly unknown[] | undefined;
  min: number;
  max: number;
  isUnit: boolean;
  traits: number;
  code: number;
  shape: Shape | undefined;
  // `read` and `write` are the reference behaviour. The fast pair start as the
  // same functions, and the specialiser replaces them.
  read: NodeInit<A>["read"];
  write: NodeInit<A>["write"];
  fastRead: NodeInit<A>["read"];
  fastWrite: NodeInit<A>["write"];
  /** Whether it gets a function of its own, as well as being inlined. */
  isSpecialisable = false;
  span: NodeInit<A>["span"];
  ownValue: NodeInit<A>["ownValue"];
  hidden: NodeInit<A>["hidden"];

  constructor(init: NodeInit<A>) {
    let traits = init.traits ?? 0;
    for (const arg of init.args ?? []) {
      if (arg instanceof Node) traits |= arg.traits;
    }
    this.name = init.name;
    this.args = init.args;
    this.min = init.min ?? 0;
    this.max = init.max ?? Infinity;
    this.isUnit = init.isUnit ?? false;
    this.traits = init.isFrame ? traits & ~GREEDY : traits;
    this.code = init.code ?? 0;
    this.shape = init.shape;
    this.read = this.fastRead = init.read;
    this.write = this.fastWrite = init.write;
    this.span = init.span;
    this.ownValue = init.ownValue;
    this.hidden = init.hidden;
  }

  toString(): string {
    return this.args ? `${this.name}(${this.args.join(", ")})` : this.name;
  }
}

/** A node that acts as `inner` does, but for what `init` changes. */
export function wrapping<A, B = A>(
  inner: Node<A>,
  name: string,
  init: Partial<NodeInit<B>>,
): Node<B> {
  return new Node({
    name,
    args: [inner],
    hidden: () => [inner as Node],
    min: inner.min,
    max: inner.max,
    isUnit: inner.isUnit,
    read: (r) => r.read(inner) as B | Fail,
    write: (w, value) => w.write<unknown>(inner, value),
    ...init,
  });
}

/** Fewer bits than this at the end of byte input are padding, not one more `node`. */
export function leastBitsOf(node: Node): number {
  return Math.min(node.min || 8, 8);
}

/** A product in which nothing times no bound is nothing. */
export function times(count: number, bits: number): number {
  return count === 0 || bits === 0 ? 0 : count * bits;
}
