import { InflateError } from "../inflate_error.ts";

/** Room that the inflater may write to unchecked: the longest match, in whole words. */
export const SLACK = 272;

/** Inflated data, which is kept or only counted. */
export class Output {
  /** The first `size` bytes are the output so far, if it is kept. */
  bytes: Uint8Array<ArrayBuffer>;
  size = 0;
  readonly isKept: boolean;
  readonly #limit: number;

  /** With no `expectedSize`, the output is only counted. */
  constructor(limit: number, expectedSize?: number) {
    this.#limit = limit;
    this.isKept = expectedSize !== undefined;
    this.bytes = this.#allocate(expectedSize ?? 0);
  }

  #allocate(size: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(
      this.isKept ? Math.min(size, this.#limit) + SLACK : 0,
    );
  }

  /** The greatest size that needs no call of `reserve`. */
  get room(): number {
    return this.isKept ? this.bytes.length - SLACK : this.#limit;
  }

  /** Makes room for `count` more bytes, or throws if they pass the limit. */
  reserve(count: number): void {
    const size = this.size + count;
    if (size <= this.room) return;
    if (size > this.#limit) throw limitExceeded(this.#limit);
    const old = this.bytes;
    this.bytes = this.#allocate(size * 2);
    this.bytes.set(old);
  }

  append(source: Uint8Array, start: number, count: number): void {
    this.reserve(count);
    if (this.isKept) {
      this.bytes.set(source.subarray(start, start + count), this.size);
    }
    this.size += count;
  }
}

export function limitExceeded(limit: number): InflateError {
  return new InflateError(
    "limit-exceeded",
    `Cannot inflate: the output passes the limit of ${limit} bytes`,
  );
}
