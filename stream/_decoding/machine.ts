// Runs a StreamDecoder. Its stack is an array, so no nesting or recursion overflows.

import { FAIL } from "../../codec/_internal.ts";
import type { StreamOptions } from "../types.ts";
import { Input } from "./input.ts";

/** One step of a decoder. To go on later, it calls `resumeLater` or `wait`. */
export type Op = (m: Machine, task: Task) => void;

export interface Task {
  readonly op: Op;
  readonly context: Context | undefined;
  /** On the task that ends an `isolate`, the horizon outside it. */
  readonly horizon?: number;
}

/** What `map`, `flatMap` or `handleErrorWith` does. Each has one of these. */
export interface Operator {
  /** Gives the value to pass on, or FAIL for none. */
  readonly pipe?: (value: never) => unknown;
  readonly bind?: (value: never) => Op;
  readonly handle?: (m: Machine, error: unknown, context: Context) => void;
}

/** The operators around a task. Its values and its errors travel outward through them. */
export interface Context extends Operator {
  readonly parent: Context | undefined;
  /** Whether this one or an outer one handles errors. */
  readonly isHandled: boolean;
  /** The size of the stack when it was entered. */
  readonly height: number;
}

/** The recursions since anything was last consumed or emitted. */
export interface Idle {
  readonly offset: number;
  /** The first of them owns the stack from here up. */
  readonly height: number;
  /** Its function, and what that gave. */
  readonly source: unknown;
  readonly op: Op;
  /** Whether it ends quietly if no input is left. */
  readonly mayEnd: boolean;
  count: number;
}

export class Machine {
  readonly input: Input;
  readonly stack: Task[] = [];
  values: unknown[] = [];
  /** How many values to gather before pausing. */
  readonly room: number;
  isWaiting = false;
  idle: Idle | undefined;
  #failure: { error: unknown } | undefined;
  /** Where an error thrown now would arise. */
  #context: Context | undefined;

  constructor(op: Op, room: number, source?: StreamOptions | Input) {
    this.input = source instanceof Input ? source : new Input(source);
    this.room = room;
    this.push(op, undefined);
  }

  get isFinished(): boolean {
    return this.stack.length === 0;
  }

  push(op: Op, context: Context | undefined, horizon?: number): void {
    this.stack.push({ op, context, horizon });
  }

  /** Runs `task` again, after whatever is pushed from now on. */
  resumeLater(task: Task): void {
    this.stack.push(task);
  }

  /** Drops the tasks above `height`, and gives the end of the outermost `isolate` among them. */
  unwind(height: number): number {
    const { input, stack } = this;
    let end = input.offset;
    while (stack.length > height) {
      const { horizon } = stack.pop()!;
      if (horizon === undefined) continue;
      end = input.horizon;
      input.horizon = horizon;
    }
    return end;
  }

  /** Ends the run. */
  stop(): void {
    this.stack.length = 0;
  }

  /** Runs `task` again when there is more input, or no more. */
  wait(task: Task): void {
    this.stack.push(task);
    this.isWaiting = true;
  }

  emit(value: unknown, context: Context | undefined): void {
    const source = this.#context;
    for (; context && value !== FAIL; context = context.parent) {
      this.#context = context.parent;
      if (context.pipe) value = context.pipe(value as never);
      else if (context.bind) {
        this.push(context.bind(value as never), context.parent);
        value = FAIL;
      }
    }
    this.#context = source;
    if (value === FAIL) return;
    this.values.push(value);
    this.idle = undefined;
  }

  #raise(error: unknown): void {
    for (let context = this.#context; context; context = context.parent) {
      try {
        if (context.handle) return context.handle(this, error, context);
      } catch (next) {
        error = next;
      }
    }
    this.#failure = { error };
    this.stop();
  }

  /** The next values that are ready, or none. It throws only when none is left. */
  next(): unknown[] {
    const { input } = this;
    this.values = [];
    this.isWaiting = false;
    // Empty elements cost no input, so reading ahead must not multiply them.
    const budget = input.empties + input.r.maxEmpty;
    while (
      !this.isWaiting && !this.isFinished && this.values.length < this.room
    ) {
      if (this.values.length > 0 && input.empties > budget) break;
      const task = this.stack.pop()!;
      this.#context = task.context;
      if (this.idle && this.stack.length < this.idle.height) {
        this.idle = undefined;
      }
      try {
        task.op(this, task);
      } catch (error) {
        this.#raise(error);
      }
    }
    if (this.isWaiting) input.retain();
    if (this.#failure && this.values.length === 0) throw this.#failure.error;
    return this.values;
  }
}
