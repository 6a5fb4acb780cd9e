import { show } from "../../bits/_internal.ts";
import {
  CodecError,
  type CodecErrorKind,
  type CodecErrorOptions,
} from "../codec_error.ts";

/** What a read or write returns when it has left a fault on its cursor. */
export const FAIL: unique symbol = /* @__PURE__ */ Symbol("fail");
export type Fail = typeof FAIL;

/** Stands for a value that lies in a part of the source that is yet to be fetched. */
export const UNFETCHED: unique symbol = /* @__PURE__ */ Symbol("unfetched");

/** A function is called only if the fault becomes an error, and must not read the cursor. */
export type Reason = string | (() => string);

export type Key = string | number;

/** `starved` means that a stream has to wait. It never leaves the library. */
export type FaultKind = CodecErrorKind | "starved";

/** A failure on its way up. Far cheaper than an `Error`, which captures a stack. */
export class Fault {
  kind: FaultKind;
  reason: Reason;
  details: CodecErrorOptions | undefined;
  /** Innermost first. */
  path: Key[] = [];
  /** Set by the innermost field that has a name. */
  offset: number | undefined = undefined;
  /** How far the cursor had got, which says how close an alternative came. */
  reached: number | undefined = undefined;

  constructor(kind: FaultKind, reason: Reason, details?: CodecErrorOptions) {
    this.kind = kind;
    this.reason = reason;
    this.details = details;
  }

  get text(): string {
    return typeof this.reason === "string" ? this.reason : this.reason();
  }

  /** Whether trying an alternative would hide something other than a mismatch. */
  get isFatal(): boolean {
    return this.kind === "starved" || this.kind === "limit-exceeded" ||
      this.kind === "callback-failed";
  }

  /** `start` is the offset to report if no field has claimed the fault. */
  toError(start: number): CodecError {
    return new CodecError(this.kind as CodecErrorKind, this.text, {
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

function detailsOf(cause: CodecError): CodecErrorOptions {
  const { tag, bits, expected, actual } = cause;
  if (bits) return { bits, expected, actual, cause };
  return "tag" in cause ? { tag, cause } : { cause };
}

/** A size as a message gives it: in bytes if it is whole bytes. */
export function sizeText(bits: number): string {
  const [count, noun] = bits % 8 === 0 ? [bits / 8, "byte"] : [bits, "bit"];
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The fault for what a callback threw or rejected with. */
export function faultOf(
  cause: unknown,
  kind: FaultKind = "callback-failed",
): Fault {
  if (cause instanceof CodecError) {
    const fault = new Fault(cause.kind, cause.reason, detailsOf(cause));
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
