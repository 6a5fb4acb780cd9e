import { checkRange, show } from "../../bits/_internal.ts";
import type { CodecErrorOptions } from "../codec_error.ts";
import {
  FAIL,
  type Fail,
  Fault,
  type FaultKind,
  faultOf,
  type Key,
  type Reason,
} from "./fault.ts";
import type { Scope } from "./scope.ts";

export const MAX_DEPTH = 256;

export function limitOf(
  name: string,
  value: number | undefined,
  otherwise: number,
): number {
  return value === Infinity ? value : checkRange(name, value ?? otherwise);
}

/** What reading and writing share. Every position is in bits. */
export class Cursor {
  bytes: Uint8Array;
  /** The same content as `bytes`, at the same indices. */
  view: DataView;
  pos = 0;

  /** Added to a position to give the offset that errors report. */
  origin = 0;
  /** Where the enclosing `lsbFirst` starts, or -1. */
  lsb = -1;
  depth = 0;
  maxDepth = MAX_DEPTH;
  scope: Scope | undefined = undefined;
  fault: Fault = undefined!;

  constructor() {
    this.bytes = new Uint8Array(1024);
    this.view = new DataView(this.bytes.buffer);
  }

  /** The position in the whole input, output or stream. */
  get offset(): number {
    return this.pos + this.origin;
  }

  raise(fault: Fault): Fail {
    fault.reached ??= this.offset;
    this.fault = fault;
    return FAIL;
  }

  fail(kind: FaultKind, reason: Reason, details?: CodecErrorOptions): Fail {
    return this.raise(new Fault(kind, reason, details));
  }

  invalid(reason: Reason): Fail {
    return this.fail("invalid-value", reason);
  }

  threw(error: unknown): Fail {
    return this.raise(faultOf(error));
  }

  /** Notes that the fault arose in the field `key`, which began at `start`. */
  blame(key: Key, start: number): Fail {
    this.fault.path.push(key);
    this.fault.offset ??= start + this.origin;
    return FAIL;
  }

  /** Leaves every struct, recursion and `lsbFirst` that a failure left open. */
  unwind(): void {
    this.scope = undefined;
    this.depth = 0;
    this.lsb = -1;
  }

  /** Calls a user's function, which may throw or return a fault. */
  call<A, B>(callback: (value: A) => B | Fault, value: A): B | Fail {
    try {
      const result = callback(value);
      return result instanceof Fault ? this.raise(result) : result;
    } catch (error) {
      return this.threw(error);
    }
  }

  /** Counts one level of recursion. `ascend` undoes it. */
  descend(): Fail | undefined {
    if (++this.depth <= this.maxDepth) return;
    return this.fail(
      "limit-exceeded",
      `Cannot nest more than ${this.maxDepth} levels: see the maxDepth option`,
    );
  }

  ascend(): void {
    this.depth--;
  }

  checkCount(count: unknown): Fail | undefined {
    if (Number.isSafeInteger(count) && (count as number) >= 0) return;
    return this.invalid(`Cannot use ${show(count)} as a size or count`);
  }
}
