// A source that can seek.

import { bitVectorOf, flatten } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import type { Input } from "../_decoding/input.ts";
import { RangeCache } from "./cache.ts";
import { endedEarly } from "../_decoding/ended_early.ts";
import type { Feed } from "./feed.ts";
import type { Piece } from "./pieces.ts";
import { Body } from "./ranged.ts";
import type { RangedSource } from "./types.ts";

/** A body up to this size goes through the cache, and so shares its read-ahead. */
const SMALL_BODY = 262144;

export class RangedFeed implements Feed {
  readonly size: number;
  readonly cache: RangeCache;
  #input: Input;
  #closing: AbortController;
  #body: Body | undefined;
  /** Set by a move past the end. As in a stream, the next call hears of it. */
  #overrun: Error | undefined;

  /** `closing` is aborted on close. `size` is given if it may not be whole bytes. */
  constructor(
    input: Input,
    source: RangedSource,
    maxBytes: number,
    closing: AbortController,
    size: number = source.size * 8,
  ) {
    this.size = size;
    this.cache = new RangeCache(source, maxBytes, closing.signal);
    this.#input = input;
    this.#closing = closing;
    input.isEnded = size === 0;
  }

  /** Memory is a cache that holds everything from the start. */
  static ofMemory(input: Input, bits: BitVector): RangedFeed {
    const flat = flatten(bits);
    const bytes = flat.start % 8
      ? bits.toUint8Array()
      : flat.bytes.subarray(flat.start / 8, Math.ceil(flat.end / 8));
    const source: RangedSource = {
      size: bytes.length,
      read: (offset) => Promise.resolve(bytes.subarray(offset)),
    };
    const closing = new AbortController();
    return new RangedFeed(input, source, Infinity, closing, bits.size)
      .startWith(bytes);
  }

  /** Takes the first bytes of the source, which are already here. */
  startWith(bytes: Uint8Array): this {
    this.cache.add({ bytes, start: 0 });
    this.#pushHeld();
    return this;
  }

  /** The offset of the byte that holds the next bit to push. */
  get #next(): number {
    return Math.floor(this.#input.total / 8);
  }

  #push({ bytes, start }: Piece): void {
    const input = this.#input;
    const end = Math.min((start + bytes.length) * 8, this.size);
    input.push(bitVectorOf(bytes, input.total - start * 8, end - input.total));
    input.isEnded = end === this.size;
  }

  #pushHeld(): boolean {
    const piece = this.cache.held(this.#next);
    if (piece) this.#push(piece);
    return piece !== undefined;
  }

  async more(need: number): Promise<void> {
    if (this.#overrun) throw this.#overrun;
    if (this.#pushHeld()) return;
    const start = this.#next;
    const end = Math.max(Math.ceil(need / 8), start + 1);
    await this.cache.load([{ start, end }]);
    // The body that asked may have been cancelled, and another call begun.
    if (this.#next === start && !this.#body) this.#pushHeld();
  }

  async moreOfBody(end: number): Promise<void> {
    if (this.#overrun) throw this.#overrun;
    const start = this.#next;
    if (!this.#body) {
      if (this.#pushHeld()) return;
      const last = Math.ceil(Math.min(end, this.size) / 8) - 1;
      const stop = this.cache.held(last)?.start ?? last + 1;
      if (stop - start <= SMALL_BODY) return await this.more(stop * 8);
      this.#body = new Body(this.cache.source, start, stop);
    }
    const body = this.#body;
    const bytes = await body.next();
    if (this.#body !== body) return;
    if (body.isDone) this.#closeBody();
    this.#push({ bytes, start });
  }

  #closeBody(): void {
    this.#body?.close();
    this.#body = undefined;
  }

  moveTo(offset: number): void {
    const input = this.#input;
    const { size } = this;
    this.#closeBody();
    this.#overrun = offset > size
      ? endedEarly(input.offset, offset, size)
      : undefined;
    if (offset >= input.offset && offset <= input.total) input.skipTo(offset);
    else {
      input.jumpTo(Math.min(offset, size));
      if (offset < size) this.#pushHeld();
    }
    input.isEnded = input.total === size && !this.#overrun;
  }

  moveToEnd(): void {
    this.moveTo(this.size);
  }

  release(): void {
    this.#closeBody();
    this.cache.release();
  }

  close(): void {
    this.#closeBody();
    this.#closing.abort();
    this.cache.clear();
  }
}
