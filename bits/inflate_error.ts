/**
 * Why compressed data could not be inflated.
 *
 * @example
 * ```ts
 * import { ByteVector, InflateError } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const packed = await ByteVector.low(1000).deflate();
 * await assert.rejects(
 *   packed.inflate({ limit: 999 }),
 *   (error) => error instanceof InflateError && error.kind === "limit-exceeded",
 * );
 * ```
 */
export class InflateError extends Error {
  /** Always `"InflateError"`. */
  override name = "InflateError";
  /**
   * `"limit-exceeded"` if the output passed the size limit. `"invalid-data"` if
   * the input is damaged, cut short or followed by something else.
   */
  readonly kind: "invalid-data" | "limit-exceeded";

  /** Makes an error of the given kind. */
  constructor(kind: "invalid-data" | "limit-exceeded", message: string) {
    super(message);
    this.kind = kind;
  }
}
