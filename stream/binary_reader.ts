import { checkRange, show } from "../bits/_internal.ts";
import { BitVector } from "../bits/mod.ts";
import {
  FAIL,
  type Fail,
  type Node,
  nodeOf,
  type PagedInput,
  PLACED,
  recordOf,
} from "../codec/_internal.ts";
import { bitsRemaining, type Decoder } from "../codec/mod.ts";
import { Input, WAIT } from "./_decoding/input.ts";
import { bodyStream } from "./_reading/body_stream.ts";
import { endedEarly } from "./_decoding/ended_early.ts";
import { cacheLimitOf, feedOf } from "./_reading/feed.ts";
import { HttpSource } from "./_reading/http.ts";
import { pagedInputOf, readPlaced } from "./_reading/offsets.ts";
import { RangedFeed } from "./_reading/ranged_feed.ts";
import { Session } from "./_reading/session.ts";
import type {
  BinaryReaderOptions,
  BinaryReaderSource,
} from "./_reading/types.ts";
import { valuesOf } from "./_reading/values.ts";
import { opOf, type StreamDecoder } from "./stream_decoder.ts";

/** `Symbol.asyncDispose`, in a form that compiles where the standard library's types lack it. */
declare const ASYNC_DISPOSE: SymbolConstructor extends
  { readonly asyncDispose: infer Key } ? Key : "asyncDispose";

/**
 * Reads a source by hand: a value at a time, with bodies passed on as streams,
 * and out of order if the source can seek. Calls that overlap run in the order
 * in which they were made.
 *
 * @example
 * ```ts
 * import { BinaryReader, hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * await using reader = BinaryReader.from([hex`00 02 68`, hex`69 ff`]);
 * const size = await reader.read(c.uint16);
 * assert.equal(await new Response(reader.stream(size)).text(), "hi");
 * assert.equal(await reader.read(c.int8), -1);
 * assert(await reader.isAtEnd());
 * ```
 */
export class BinaryReader {
  #session: Session;
  #input: Input;
  #paged: PagedInput | undefined;

  /** Closes the reader at the end of an `await using`. */
  declare [ASYNC_DISPOSE]: () => Promise<void>;

  private constructor(session: unknown, options: BinaryReaderOptions) {
    this.#session = session as Session;
    this.#input = this.#session.input;
    this.#paged = pagedInputOf(this.#session, options);
    // Where the symbol is missing, compilers of `await using` look for this one.
    const key = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
    Object.defineProperty(this, key, { value: this.close, writable: true });
  }

  /** A reader of `source`. Memory, blobs and ranged sources can seek. */
  static from(
    source: BinaryReaderSource,
    options: BinaryReaderOptions = {},
  ): BinaryReader {
    const input = new Input(options);
    const session = new Session(input, feedOf(source, input, options));
    return new BinaryReader(session, options);
  }

  /**
   * A reader that can seek in a remote file, by HTTP range requests. `init` goes to
   * each `fetch`, and may hold the reader's limits too.
   */
  static async fromUrl(
    url: string | URL,
    init: RequestInit & BinaryReaderOptions = {},
  ): Promise<BinaryReader> {
    const input = new Input(init);
    const maxBytes = cacheLimitOf(init);
    const closing = new AbortController();
    const given = init.signal ?? undefined;
    const signal = given
      ? AbortSignal.any([given, closing.signal])
      : closing.signal;
    const source = new HttpSource(url, { ...init, signal });
    const first = await source.open(maxBytes);
    const feed = first.length === source.size
      ? RangedFeed.ofMemory(input, BitVector.view(first))
      : new RangedFeed(input, source, maxBytes, closing).startWith(first);
    return new BinaryReader(new Session(input, feed, given), init);
  }

  /** The offset of the next byte. It has a fraction in the middle of a byte. */
  get position(): number {
    return this.#input.offset / 8;
  }

  /** The length in bytes of a source that can seek. */
  get size(): number | undefined {
    const { size } = this.#session.feed;
    return size === undefined ? undefined : size / 8;
  }

  /** The next value, as soon as its last bit is there. A failure consumes nothing. */
  read<A>(decoder: Decoder<A>): Promise<A> {
    return this.#read(decoder, false);
  }

  /** The next value, which is left unread. */
  peek<A>(decoder: Decoder<A>): Promise<A> {
    return this.#read(decoder, true);
  }

  #read<A>(decoder: Decoder<A>, isPeek: boolean): Promise<A> {
    const session = this.#session;
    try {
      const body = nodeOf(decoder);
      if (this.#paged && body.traits & PLACED) {
        return readPlaced(session, this.#paged, body, isPeek);
      }
      const node = recordOf(body);
      if (session.isIdle) {
        const start = this.#input.offset;
        const value = this.#input.read(node);
        if (value !== WAIT) {
          return Promise.resolve(this.#settle(value, start, isPeek));
        }
      }
      return session.inTurn(() => this.#readArriving(node, isPeek));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** The one place where a read waits for input. */
  async #readArriving<A>(node: Node<A>, isPeek: boolean): Promise<A> {
    const session = this.#session;
    const input = this.#input;
    const start = input.offset;
    try {
      while (true) {
        const value = input.read(node);
        if (value !== WAIT) return this.#settle(value, start, isPeek);
        await session.wait(session.feed.more(input.need));
      }
    } finally {
      input.abandon();
    }
  }

  #settle<A>(value: A | Fail, start: number, isPeek: boolean): A {
    if (value === FAIL) throw this.#input.r.fault.toError(start);
    if (isPeek) this.#input.skipTo(start);
    return value;
  }

  /** Passes over `bytes` without holding them. A source that can seek fetches nothing. */
  skip(bytes: number): Promise<void> {
    const session = this.#session;
    const input = this.#input;
    const isBuffered = session.isIdle && Number.isInteger(bytes) &&
      bytes >= 0 && input.offset + bytes * 8 <= input.total;
    if (!isBuffered) return session.inTurn(() => this.#skipArriving(bytes));
    input.skipTo(input.offset + bytes * 8);
    return Promise.resolve();
  }

  async #skipArriving(bytes: number): Promise<void> {
    const session = this.#session;
    const { input, feed } = session;
    const start = input.offset;
    const end = start + checkRange("a size", bytes) * 8;
    if (feed.size !== undefined) feed.moveTo(Math.min(end, feed.size));
    while (!input.skipTo(end)) {
      if (input.isEnded) throw endedEarly(start, end, input.total);
      await session.wait(feed.more(end));
    }
  }

  /** Whether nothing is left but the zero bits that pad a last byte. It may have to wait. */
  isAtEnd(): Promise<boolean> {
    const session = this.#session;
    if (session.isIdle && this.#hasByte()) return Promise.resolve(false);
    return session.inTurn(async () =>
      !this.#hasByte() && !await this.#readArriving(nodeOf(bitsRemaining), true)
    );
  }

  #hasByte(): boolean {
    const { input, feed } = this.#session;
    return (feed.size ?? input.total) - input.offset >= 8;
  }

  /**
   * The next `bytes`, or the rest, as they arrive. Later calls wait until it has
   * been read or cancelled. If it is cancelled, the reader goes on after it.
   */
  stream(bytes?: number): ReadableStream<Uint8Array> {
    const count = bytes === undefined ? Infinity : checkRange("a size", bytes);
    return bodyStream(this.#session, count);
  }

  /**
   * Runs `decoder` from here. Whether it finishes, fails or is stopped, the reader
   * goes on from the end of what it has decoded.
   */
  decode<A>(decoder: StreamDecoder<A>): AsyncIterableIterator<A> {
    return valuesOf(this.#session, opOf(decoder));
  }

  /** Goes to a position from 0 to `size`, after any calls that are under way. */
  seek(position: number): void {
    const session = this.#session;
    const { feed } = session;
    if (feed.size === undefined) {
      throw new TypeError(
        "Cannot seek in a stream: use memory, a Blob or a ranged source",
      );
    }
    const offset = typeof position === "number" ? position * 8 : NaN;
    if (!Number.isInteger(offset) || offset < 0 || offset > feed.size) {
      throw new RangeError(
        `Cannot seek to ${show(position)}: the range is 0 to ${this.size}`,
      );
    }
    session.checkOpen();
    if (session.isIdle) return feed.moveTo(offset);
    // It can fail only by a close or an abort, which the next call reports.
    session.inTurn(() => feed.moveTo(offset)).catch(() => {});
  }

  /** Cancels the source at once. Calls that are under way or waiting fail. */
  close(): Promise<void> {
    return this.#session.close();
  }
}
