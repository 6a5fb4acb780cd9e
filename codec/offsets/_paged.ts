// Reads values that use offsets from a source that can seek, fetching only what they touch.
//
// Codecs cannot be suspended. So a read that lacks a part is done again by a scout,
// which lists every part that is missing, and then again once those have come.

import { FAIL, type Fail, UNFETCHED } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import { Reader } from "../_engine/reader.ts";
import type { Pages, Region } from "../_engine/region.ts";
import { overflowed } from "../_engine/run.ts";
import { type Extent, HARD, OPEN, PADDED } from "../_engine/window.ts";
import { CodecError } from "../codec_error.ts";
import type { DecodeOptions } from "../types.ts";
import { unbuffered, visit } from "./_follow.ts";
import { Scout } from "./_scout.ts";

interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** A source that can seek, with some parts in memory. */
export interface PageStore {
  readonly bits: number;
  /** The longest piece in memory around a byte offset. */
  held(
    offset: number,
  ): { readonly bytes: Uint8Array; readonly start: number } | undefined;
  /** Brings each range into one piece. */
  load(ranges: readonly ByteRange[]): Promise<void>;
  /** Runs a call in its turn among the others on the source. */
  inTurn<T>(call: () => Promise<T>): Promise<T>;
}

type Read<A> = (r: Reader) => A | Fail;

/** After this many rounds a read is following a chain, and fetches ever more around each miss. */
const PATIENT_ROUNDS = 8;
const FIRST_MARGIN = 16384;
const MAX_MARGIN = 4194304;

export class PagedInput implements Pages {
  #store: PageStore;
  #limits: DecodeOptions;
  #maxBytes: number;
  #views = new WeakMap<Uint8Array, DataView>();
  #nothing = new Uint8Array();
  #idle: Reader | undefined;
  #missing: ByteRange[] = [];

  /** `maxBytes` bounds what one read may hold. */
  constructor(store: PageStore, limits: DecodeOptions, maxBytes: number) {
    this.#store = store;
    this.#limits = limits;
    this.#maxBytes = maxBytes;
  }

  extentAt(offset: number, stop: number): Extent {
    const index = Math.floor(offset / 8);
    const { bytes, start } = this.#store.held(index) ??
      { bytes: this.#nothing, start: index };
    let view = this.#views.get(bytes);
    if (!view) {
      view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      this.#views.set(bytes, view);
    }
    const origin = start * 8;
    const horizon = stop - origin;
    // A place inside a byte that is not held lies past the end of no bytes.
    const end = Math.min(Math.max(bytes.length * 8, offset - origin), horizon);
    const lastEdge = stop === this.#store.bits && stop % 8 === 0
      ? PADDED
      : HARD;
    return {
      bytes,
      view,
      origin,
      end,
      edge: end < horizon ? OPEN : lastEdge,
      horizon,
    };
  }

  noteMiss(r: Reader, start: number): boolean {
    if (!(r instanceof Scout) || r.fault.kind !== "starved") return false;
    if (!r.isHeldUp) {
      const end = Math.ceil((r.need + r.origin) / 8);
      this.#missing.push({ start: Math.floor(start / 8), end });
    }
    r.isBlind = true;
    return true;
  }

  /** Reads `node` at the bit offset `start`, and says where it ends. Offsets count from 0. */
  at<A>(node: Node<A>, start: number): Read<{ value: A; end: number }> {
    const extent = this.extentAt(0, this.#store.bits);
    const region: Region = { start: 0, extent, lsb: -1, pages: this };
    const body = unbuffered(node);
    return (r) => {
      r.region = region;
      r.reread = 0;
      r.furthest = 0;
      return visit(r, region, start, (r) => {
        const value = r.read(body);
        if (value !== FAIL) return { value, end: r.offset };
        r.fault.offset ??= start;
        return FAIL;
      });
    };
  }

  #run<A>(r: Reader, read: Read<A>): A | Fail {
    r.setLimits(this.#limits);
    r.open(0, HARD);
    r.empties = 0;
    try {
      return read(r);
    } catch (error) {
      return overflowed(r, error);
    } finally {
      r.unwind();
      r.unload();
    }
  }

  now<A>(read: Read<A>): A | typeof UNFETCHED {
    // A callback that gets a lazy target finds the reader taken.
    const r = this.#idle ?? new Reader();
    this.#idle = undefined;
    const value = this.#run(r, read);
    this.#idle = r;
    if (value !== FAIL) return value;
    if (r.fault.kind === "starved") return UNFETCHED;
    throw r.fault.toError(0);
  }

  later<A>(read: Read<A>): Promise<A> {
    return this.#store.inTurn(() => this.fetching(read));
  }

  #scout(read: Read<unknown>): ByteRange[] {
    this.#missing = [];
    this.#run(new Scout(), read);
    return this.#missing.splice(0);
  }

  /** A value that has outgrown its piece gets twice as much, so that it is tried few times. */
  #widened({ start, end }: ByteRange, margin: number): ByteRange {
    const piece = this.#store.held(start);
    const held = piece ? piece.start + piece.bytes.length - start : 0;
    return {
      start: Math.max(start - margin, 0),
      end: Math.max(end, start + held * 2) + margin,
    };
  }

  /** Reads, and fetches what is missing. It is called in the source's turn. */
  async fetching<A>(read: Read<A>): Promise<A> {
    const needed = new Spans();
    let spare = this.#maxBytes;
    for (let round = 0; true; round++) {
      const value = this.now(read);
      if (value !== UNFETCHED) return value;
      const missing = this.#scout(read);
      if (missing.length === 0) {
        throw new CodecError(
          "callback-failed",
          "Cannot read the same way twice: a callback is not pure",
        );
      }
      if (needed.add(missing) > this.#maxBytes) {
        throw new CodecError(
          "limit-exceeded",
          `Cannot read a record of more than ${this.#maxBytes} bytes: see the maxRecordBytes option`,
          { bitOffset: missing[0].start * 8 },
        );
      }
      const margin = Math.floor(
        Math.min(marginOf(round), spare / missing.length / 2),
      );
      spare -= margin * missing.length * 2;
      await this.#store.load(
        missing.map((range) => this.#widened(range, margin)),
      );
    }
  }
}

function marginOf(round: number): number {
  if (round < PATIENT_ROUNDS) return 0;
  return Math.min(FIRST_MARGIN * 2 ** (round - PATIENT_ROUNDS), MAX_MARGIN);
}

/** Ranges that may overlap. */
class Spans {
  #ranges: ByteRange[] = [];

  /** Gives how many bytes they now cover. */
  add(ranges: ByteRange[]): number {
    this.#ranges = this.#ranges.concat(ranges).sort((a, b) =>
      a.start - b.start
    );
    let covered = 0;
    let reach = 0;
    for (const { start, end } of this.#ranges) {
      covered += Math.max(end - Math.max(start, reach), 0);
      reach = Math.max(reach, end);
    }
    return covered;
  }
}
