import { printable } from "../bits/_internal.ts";
import type { BitVector } from "../bits/mod.ts";

/**
 * What went wrong. Later releases may add kinds.
 *
 * - `insufficient-bits`: the input or the enclosing frame ends too soon.
 * - `trailing-bits`: input is left over.
 * - `invalid-value`: the bits, or the value to encode, break the format.
 * - `unknown-discriminator`: no case has the tag.
 * - `checksum-mismatch`: a checksum differs from the computed one.
 * - `authentication-failed`: a signature or a cipher refused the content.
 * - `limit-exceeded`: a safety limit was passed.
 * - `callback-failed`: a function of yours threw. `cause` is what it threw.
 * - `unsupported`: the codec works in the other direction only.
 */
export type CodecErrorKind =
  | "insufficient-bits"
  | "trailing-bits"
  | "invalid-value"
  | "unknown-discriminator"
  | "checksum-mismatch"
  | "authentication-failed"
  | "limit-exceeded"
  | "callback-failed"
  | "unsupported";

/** What a {@linkcode CodecError} may carry beside its kind and reason. */
export interface CodecErrorOptions {
  /** The fields and indices that lead to the failing field. */
  readonly path?: readonly (string | number)[];
  /** Where the failing field starts. */
  readonly bitOffset?: number;
  /** The error behind this one. */
  readonly cause?: unknown;
  /** The tag that no case has. */
  readonly tag?: unknown;
  /** The bits that a checksum covers. */
  readonly bits?: BitVector;
  /** The checksum computed from `bits`. */
  readonly expected?: unknown;
  /** The checksum found in the input. */
  readonly actual?: unknown;
}

/** A path as JavaScript would write it, with the middle of a long one left out. */
export function formatPath(path: readonly (string | number)[]): string {
  const steps = path.map((key, i) => {
    if (typeof key === "number") return `[${key}]`;
    const name = printable(key, 60);
    return i === 0 ? name : `.${name}`;
  });
  if (steps.length > 24) steps.splice(12, steps.length - 24, "…");
  return steps.join("");
}

/**
 * A failure to decode or encode.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const point = c.struct({ x: c.uint8, y: c.uint16 });
 * assert.throws(() => point.decode(Uint8Array.of(1, 2)), {
 *   name: "CodecError",
 *   kind: "insufficient-bits",
 *   path: ["y"],
 *   bitOffset: 8,
 * });
 * ```
 */
export class CodecError extends Error {
  /** Always `"CodecError"`. */
  override name = "CodecError";
  /** What went wrong. */
  declare readonly kind: CodecErrorKind;
  /** The message without the kind, path and offset. */
  declare readonly reason: string;
  /** The fields and indices that lead to the failing field. */
  declare readonly path: readonly (string | number)[];
  /** Where the failing field starts, from the start of the input, output or stream. */
  declare readonly bitOffset: number;
  /** For `unknown-discriminator`, the tag. */
  declare readonly tag?: unknown;
  /** For `checksum-mismatch`, the bits that the checksum covers. */
  declare readonly bits?: BitVector;
  /** For `checksum-mismatch`, the checksum computed from `bits`. */
  declare readonly expected?: unknown;
  /** For `checksum-mismatch`, the checksum found in the input. */
  declare readonly actual?: unknown;

  /** Makes an error. Thrown from a callback, it keeps its kind and reason. */
  constructor(
    kind: CodecErrorKind,
    reason: string,
    options: CodecErrorOptions = {},
  ) {
    const { path = [], bitOffset = 0, cause: _, ...details } = options;
    const field = path.length ? `${formatPath(path)}, ` : "";
    super(`${reason} (${kind} at ${field}bit ${bitOffset})`, options);
    Object.assign(this, { kind, reason, path, bitOffset }, details);
  }
}
