// The unread input of a stream, as one flat range for a Reader.
//
// A chunk is read in place. Only a record that spans chunks is copied, into memory
// that is appended to and never overwritten, so decoded views stay valid.

import { bitVectorOf, copyBits, flatten } from "../../bits/_internal.ts";
import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import { Reader } from "../../codec/_internal.ts";

const MIN_BYTES = 4096;
/** Memory of our own past this size is let go as soon as the record in it is read. */
const MAX_IDLE_BYTES = 65536;
/** The least that is copied from a chunk to complete a record. */
const MIN_COPY_BITS = 512;

export class Buffer {
  readonly r: Reader = new Reader();
  /** Where the bits in `r.bytes` stop. */
  end = 0;
  /** How many bits the stream has brought. */
  total = 0;
  /** The last chunk, while some of it is not yet in `r.bytes`. It ends at `total`. */
  #chunk: ReturnType<typeof flatten> | undefined;
  #own: Uint8Array | undefined;
  /** Bytes of `#own` that are taken. */
  #used = 0;

  /** The reader's place in the stream. */
  get offset(): number {
    return this.r.offset;
  }

  /** The offset at which the bits in view stop. */
  get seen(): number {
    return this.end + this.r.origin;
  }

  push(input: BinaryInput): void {
    const chunk = flatten(input);
    this.#fillAll();
    this.total += chunk.end - chunk.start;
    if (chunk.end > chunk.start) this.#chunk = chunk;
  }

  /** Brings more into view, aiming for the offset `need`. False if there is no more. */
  fill(need: number): boolean {
    const { r, offset, seen, total } = this;
    const chunk = this.#chunk;
    if (!chunk) return false;
    const origin = total - chunk.end;
    if (offset >= origin + chunk.start) {
      this.#show(chunk.bytes, offset - origin, chunk.end);
      if (this.#used > MAX_IDLE_BYTES) this.#own = undefined;
    } else {
      // At least doubling, so that a record of unknown size is tried only a few times.

      const bits = Math.min(
        Math.max(need - seen, seen - offset, MIN_COPY_BITS),
        total - seen,
      );
      this.keep(bits);
      copyBits(chunk.bytes, seen - origin, r.bytes, this.end, bits);
      this.end += bits;
      this.#used = Math.ceil(this.end / 8);
    }
    if (this.seen === total) this.#chunk = undefined;
    return true;
  }

  #fillAll(): void {
    while (this.fill(Infinity)) continue;
  }

  /** Moves what is unread into our own memory, with room for `extra` bits. */
  keep(extra = 0): void {
    const { bytes, pos } = this.r;
    const bits = this.end - pos;
    let own = this.#own;
    if (bits === 0) return;
    if (bytes === own && this.end + extra <= own.length * 8) return;
    const length = Math.ceil((bits + extra) / 8);
    if (!own || bytes === own || this.#used + length > own.length) {
      own = this.#own = new Uint8Array(Math.max(length * 2, MIN_BYTES));
      this.#used = 0;
    }
    const start = this.#used * 8;
    copyBits(bytes, pos, own, start, bits);
    this.#used += Math.ceil(bits / 8);
    this.#show(own, start, start + bits);
  }

  #show(bytes: Uint8Array, pos: number, end: number): void {
    const { r } = this;
    r.origin = this.offset - pos;
    r.load(bytes);
    r.pos = pos;
    this.end = end;
  }

  /** Skips toward the offset `to`, and says whether it got there. */
  skipTo(to: number): boolean {
    do {
      this.r.pos = Math.min(to - this.r.origin, this.end);
    } while (this.offset < to && this.fill(to));
    return this.offset === to;
  }

  /** Copies what is unread, since the source may reuse its chunk. */
  retain(): void {
    this.#fillAll();
    this.keep();
  }

  /** Drops what is unread, and goes on as if the stream had come to `offset`. */
  jumpTo(offset: number): void {
    this.#chunk = undefined;
    this.total = offset;
    this.r.unload();
    this.r.origin = offset;
    this.r.pos = 0;
    this.end = 0;
  }

  /** Reads up to `most` of the whole bytes that have come, as a view if it can. */
  takePiece(most: number): Uint8Array {
    const { r } = this;
    if (this.end - r.pos < 8) this.fill(this.offset + 8);
    return r.take(Math.min(most, Math.floor((this.end - r.pos) / 8)) * 8);
  }

  remainder(): BitVector {
    this.#fillAll();
    return bitVectorOf(this.r.bytes, this.r.pos, this.end - this.r.pos);
  }
}
