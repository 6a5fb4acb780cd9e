// Runs a StreamEncoder.

import {
  flatten,
  isBinaryInput,
  isUint8Array,
  show,
} from "../bits/_internal.ts";
import type { BitVector } from "../bits/mod.ts";
import {
  limitOf,
  MAX_DEPTH,
  type Node,
  putInput,
  putZeros,
  Writer,
  writeRoot,
} from "../codec/_internal.ts";
import { CodecError, type EncodeOptions } from "../codec/mod.ts";
import type { Stage } from "./_pulling/stage.ts";

type ValuePlan = { kind: "value"; node: Node; isLenient: boolean };
/** `count` and `written` are in bytes. */
type BodyPlan = { kind: "body"; count: number | undefined; written: number };

export type Plan = Readonly<
  | ValuePlan
  | BodyPlan
  | { kind: "bits"; bits: BitVector }
  | { kind: "concat"; first: Plan; second: Plan }
  // `taken` is how many values had been written when the last round began.
  | { kind: "repeat"; round: Plan; taken?: number }
>;

type Bytes = Uint8Array<ArrayBuffer>;

/** Stands in for a value when there is none to write. */
const NONE = /* @__PURE__ */ Symbol("none");

export class Packer<A> implements Stage<A, Bytes> {
  #stack: Plan[];
  #w = new Writer();
  #value: unknown = NONE;
  #taken = 0;
  #isEnded = false;
  #outputs: Bytes[] = [];

  constructor(plan: Plan, options: EncodeOptions = {}) {
    this.#stack = [plan];
    this.#w.maxDepth = limitOf("maxDepth", options.maxDepth, MAX_DEPTH);
  }

  start(): Iterable<Bytes> {
    return this.#run(NONE);
  }

  step(value: A): Iterable<Bytes> {
    return this.#run(value);
  }

  flush(failed: boolean): Iterable<Bytes> {
    // A trailer would make a broken stream look whole.
    if (failed) this.#stack.length = 0;
    this.#isEnded = true;
    return this.#run(NONE);
  }

  isFinished(): boolean {
    return this.#stack.length === 0;
  }

  /** Goes as far as it can with `value`. What was written comes before any error. */
  *#run(value: unknown): Iterable<Bytes> {
    const stack = this.#stack;
    this.#value = value;
    let failure: { error: unknown } | undefined;
    try {
      while (stack.length > 0 && !this.#isWaiting()) this.#follow(stack.pop()!);
    } catch (error) {
      failure = { error };
      stack.length = 0;
    }
    if (stack.length === 0) putZeros(this.#w, -this.#w.pos & 7);
    this.#releaseWholeBytes();
    yield* this.#outputs.splice(0);
    if (failure) throw failure.error;
  }

  /** Whether the next step depends on a value that has not come. */
  #isWaiting(): boolean {
    if (this.#value !== NONE || this.#isEnded) return false;
    const plan = this.#stack.at(-1)!;
    if (plan.kind === "repeat") return plan.taken !== this.#taken;
    return plan.kind === "value" || plan.kind === "body";
  }

  #follow(plan: Plan): void {
    const hasValue = this.#value !== NONE;
    switch (plan.kind) {
      case "bits":
        return putInput(this.#w, plan.bits);
      case "concat":
        this.#stack.push(plan.second, plan.first);
        return;
      case "repeat":
        if (!hasValue || plan.taken === this.#taken) return;
        this.#stack.push({ ...plan, taken: this.#taken }, plan.round);
        return;
      case "value":
        if (hasValue) this.#writeValue(plan);
        return;
      case "body":
        return hasValue ? this.#writePiece(plan) : this.#endBody(plan);
    }
  }

  #take(): void {
    this.#value = NONE;
    this.#taken++;
  }

  #writeValue({ node, isLenient }: ValuePlan): void {
    const w = this.#w;
    const { pos } = w;
    try {
      if (!writeRoot(w, node, this.#value)) return this.#take();
    } catch (error) {
      // A getter of the value has thrown. Half a record must not be delivered.
      w.pos = pos;
      throw error;
    }
    w.pos = pos;
    w.unwind();
    if (!isLenient || w.fault.isFatal) throw w.fault.toError(w.offset);
  }

  #writePiece(plan: BodyPlan): void {
    const w = this.#w;
    const piece = this.#value;
    if (!isBinaryInput(piece)) {
      throw this.#refusal(`Cannot encode ${show(piece)}: expected bytes`);
    }
    const { start, end } = flatten(piece);
    const bits = end - start;
    const written = plan.written + bits / 8;
    if (written > (plan.count ?? Infinity)) {
      throw this.#refusal(
        `Cannot encode a body of more than ${plan.count} bytes`,
      );
    }
    if (w.pos % 8 === 0 && bits > 0 && isPassable(piece)) {
      this.#releaseWholeBytes();
      this.#outputs.push(piece);
      w.origin += bits;
    } else putInput(w, piece);
    this.#take();
    this.#stack.push({ ...plan, written });
  }

  #endBody({ count, written }: BodyPlan): void {
    if (written === (count ?? Math.ceil(written))) return;
    const expected = count ?? "whole";
    throw this.#refusal(
      `Cannot end the body after ${written} bytes: expected ${expected} bytes`,
    );
  }

  #refusal(reason: string): CodecError {
    const bitOffset = this.#w.offset;
    return new CodecError("invalid-value", reason, { bitOffset });
  }

  /** Moves the writer's whole bytes to the outputs, and keeps any bits after them. */
  #releaseWholeBytes(): void {
    const w = this.#w;
    const length = Math.floor(w.pos / 8);
    if (length === 0) return;
    this.#outputs.push(w.bytes.slice(0, length));
    w.bytes[0] = w.bytes[length];
    w.pos -= length * 8;
    w.origin += length * 8;
  }
}

/** Whether `piece` can be an output as it is. Web APIs refuse shared memory. */
function isPassable(piece: unknown): piece is Bytes {
  return isUint8Array(piece) && piece.buffer instanceof ArrayBuffer;
}
