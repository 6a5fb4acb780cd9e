import { InflateError } from "../inflate_error.ts";

/** Work that yields whenever it needs more input than there is. */
export type Reading<T = void> = Generator<void, T, void>;

/**
 * Compressed data, read from the lowest bit of each byte. Past the end it reads
 * as zeros, and `whole` takes back whatever was made of those.
 */
export class Input {
  /** All that has arrived. It may be replaced by more of the same data. */
  bytes: Uint8Array;
  /** In bits. */
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** The byte that holds the next bit. */
  get at(): number {
    return Math.floor(this.position / 8);
  }

  get isPastEnd(): boolean {
    return this.position > this.bytes.length * 8;
  }

  /** At least the next 25 bits. */
  peek(): number {
    return wordAt(this.bytes, this.at) >> (this.position & 7);
  }

  /** The next `count` bits, up to 16. */
  bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.position += count;
    return value;
  }

  alignToByte(): void {
    this.position += -this.position & 7;
  }

  /** Runs `read` until all that it reads is there. */
  *whole<T>(read: () => T): Reading<T> {
    const start = this.position;
    while (true) {
      const result = read();
      if (!this.isPastEnd) return result;
      this.position = start;
      yield;
    }
  }

  *skipBytes(count: number): Reading {
    this.position += count * 8;
    while (this.isPastEnd) yield;
  }

  fail(reason: string, at: number = this.at): never {
    throw new InflateError(
      "invalid-data",
      `Cannot inflate: ${reason} at byte ${at}`,
    );
  }
}

/** Four bytes, lowest first, with zeros past the end. */
export function wordAt(bytes: Uint8Array, at: number): number {
  let word = 0;
  for (let i = Math.min(at + 4, bytes.length) - 1; i >= at; i--) {
    word = (word << 8) | bytes[i];
  }
  return word;
}
