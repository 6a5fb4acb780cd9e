// Runs a StreamEncoder.

import type { BitVector } from "../bits/mod.ts";
import {
  limitOf,
  MAX_DEPTH,
  type Node,
  Writer,
  writeRoot,
} from "../codec/_internal.ts";
import type { EncodeOptions } from "../codec/mod.ts";
import type { Stage } from "./_pull_stream.ts";

export type Plan =
  | { readonly node: Node; readonly isLenient: boolean }
  | { readonly bits: BitVector }
  | { readonly first: Plan; readonly second: Plan }
  /** `taken` is how many values had been written when the last round began. */
  | { readonly body: Plan; readonly taken?: number };

type Bytes = Uint8Array<ArrayBuffer>;

export class Packer<A> implements Stage<A, Bytes> {
  #stack: Plan[];
  #w = new Writer();
  #taken = 0;

  constructor(plan: Plan, options: EncodeOptions = {}) {
    this.#stack = [plan];
    this.#w.maxDepth = limitOf("maxDepth", options.maxDepth, MAX_DEPTH);
  }

  start(): Iterable<Bytes> {
    return this.#run([], false);
  }

  step(value: A): Iterable<Bytes> {
    return this.#run([value], false);
  }

  flush(failed: boolean): Iterable<Bytes> {
    // A trailer would make a broken stream look whole.
    if (failed) this.#stack.length = 0;
    return this.#run([], true);
  }

  isFinished(): boolean {
    return !this.#stack.length;
  }

  /** Goes as far as it can with the one value in `held`, or with none. */
  *#run(held: A[], isEnded: boolean): Iterable<Bytes> {
    const stack = this.#stack;
    const w = this.#w;
    let error: Error | undefined;
    while (stack.length) {
      const plan = stack.pop()!;
      if ("bits" in plan) w.put(plan.bits);
      else if ("first" in plan) stack.push(plan.second, plan.first);
      else if ("body" in plan && plan.taken === this.#taken) continue;
      else if (!held.length) {
        if (isEnded) continue;
        stack.push(plan);
        break;
      } else if ("body" in plan) {
        stack.push({ body: plan.body, taken: this.#taken }, plan.body);
      } else {
        const { pos } = w;
        if (!writeRoot(w, plan.node, held[0])) {
          this.#taken += held.splice(0).length;
          continue;
        }
        w.pos = pos;
        w.unwind();
        if (plan.isLenient && !w.fault.isFatal) continue;
        error = w.fault.toError(pos + w.origin);
        stack.length = 0;
      }
    }

    if (!stack.length) w.zeros(-w.pos & 7);
    const length = Math.floor(w.pos / 8);
    const bytes = w.bytes.slice(0, length);
    w.bytes[0] = w.bytes[length];
    w.pos -= length * 8;
    w.origin += length * 8;
    if (length) yield bytes;
    if (error) throw error;
  }
}
