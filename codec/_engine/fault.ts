import { show } from "../../bits/_internal.ts";
import {
  CodecError,
  type CodecErrorKind,
  type CodecErrorOptions,
} from "../codec_error.ts";

/** What a read or write returns when it has left a fault on its cursor. */
export const FAIL: unique symbol = /* @__PURE__ */ Symbol("fail");
export type Fail = typeof FAIL;

export type Key = string | number;

/** `starved` means that a stream has to wait. It never leaves the library. */
export type FaultKind = CodecErrorKind | "starved";

/** A failure on its way up. Far cheaper than an `Error`, which captures a stack. */
export class Fault {
  kind: FaultKind;
  reason: string;
  details: CodecErrorOptions | undefined;
  /** Innermost first. */
  path: Key[] = [];
  /** Set by the innermost field that has a name. */
  offset: number | undefined = undefined;

  constructor(kind: FaultKind, reason: string, details?: CodecErrorOptions) {
    this.kind = kind;
    this.reason = reason;
    this.details = details;
  }

  /** Whether trying an alternative would hide something other than a mismatch. */
  get isFatal(): boolean {
    return this.kind === "starved" || this.kind === "limit-exceeded" ||
      this.kind === "callback-failed";
  }

  /** `start` is the offset to report if no field has claimed the fault. */
  toError(start: number): CodecError {
    return new CodecError(this.kind as CodecErrorKind, this.reason, {
      ...this.details,
      path: [...this.path].reverse(),
      bitOffset: this.offset ?? start,
    });
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error &&
    /call stack size|too much recursion/.test(error.message);
}

/** The fault for what a callback threw or rejected with. */
export function faultOf(
  cause: unknown,
  kind: FaultKind = "callback-failed",
): Fault {
  if (cause instanceof CodecError) {
    const { tag, bits, expected, actual } = cause;
    const details = bits
      ? { bits, expected, actual }
      : "tag" in cause && { tag };
    const fault = new Fault(cause.kind, cause.reason, { ...details, cause });
    fault.path = [...cause.path].reverse();
    return fault;
  }
  if (isStackOverflow(cause)) {
    return new Fault("limit-exceeded", "Cannot nest deeper: the stack is full");
  }
  if (typeof cause === "string") return new Fault(kind, cause);
  const reason = cause instanceof Error ? cause.message : show(cause);
  return new Fault(kind, reason, { cause });
}
