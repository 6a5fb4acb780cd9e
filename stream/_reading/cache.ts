// Fetches ranges of a source, and keeps them for synchronous code to read.

import { type ByteRange, type Piece, Pieces } from "./pieces.ts";
import { type Errand, errandsFor, type Hole, merge, NEAR } from "./plan.ts";
import { readSpan } from "./ranged.ts";
import type { RangedSource } from "./types.ts";

/** The read-ahead at a new place. It grows while reading is sequential. */
const FIRST_AHEAD = 16384;
const MAX_AHEAD = 1048576;
/** The least read-ahead for each of very many ranges, which share `MAX_AHEAD`. */
const MIN_AHEAD = 128;
/** As many requests as a browser makes to one host over HTTP/1.1. */
const CONCURRENCY = 6;

/** A piece that is being put together. */
interface Draft extends Piece {
  readonly holes: Hole[];
}

export class RangeCache {
  readonly source: RangedSource;
  readonly size: number;
  #maxBytes: number;
  #signal: AbortSignal;
  #pieces = new Pieces();
  #ahead = FIRST_AHEAD;
  /** Where the last fetch stopped. */
  #frontier = -Infinity;

  /** Nothing more is asked of `source` once `signal` aborts. */
  constructor(source: RangedSource, maxBytes: number, signal: AbortSignal) {
    this.source = source;
    this.size = source.size;
    this.#maxBytes = maxBytes;
    this.#signal = signal;
  }

  /** Takes bytes that are already known. */
  add(piece: Piece): void {
    this.#pieces.add([piece]);
    this.#frontier = piece.start + piece.bytes.length;
  }

  /** The piece that holds the byte at `offset` and reaches furthest after it. */
  held(offset: number): Piece | undefined {
    return this.#pieces.at(offset);
  }

  /**
   * Afterwards, and until `release`, each range is within the piece that is `held`
   * at its start. Ranges are cut off at the size.
   */
  async load(ranges: readonly ByteRange[]): Promise<void> {
    const missing = ranges
      .map(({ start, end }) => ({ start, end: Math.min(end, this.size) }))
      .filter(({ start, end }) =>
        start < end && (this.#pieces.at(start)?.end ?? 0) < end
      );
    if (missing.length === 0) return;

    const wanted = merge(missing, this.#maxBytes);
    const ahead = this.#aheadFor(wanted);
    const drafts = wanted.map((range, i) =>
      this.#draft(range, ahead, wanted[i + 1]?.start ?? this.size)
    );
    const errands = errandsFor(drafts.flatMap(({ holes }) => holes));
    const shortfalls = await this.#fetch(errands);
    this.#signal.throwIfAborted();

    this.#pieces.add(drafts.map(({ bytes, start, holes }) => {
      const end = shortfalls.get(holes.at(-1));
      return { bytes: end ? bytes.slice(0, end - start) : bytes, start };
    }));
  }

  /** Ends a read: what it loaded may now be dropped, to get back within the bound. */
  release(): void {
    this.#pieces.trim(this.#maxBytes);
  }

  clear(): void {
    this.#pieces.clear();
  }

  #aheadFor(wanted: readonly ByteRange[]): number {
    const [{ start, end }] = wanted;
    const isSequential = wanted.length === 1 && end > this.#frontier &&
      start <= this.#frontier + NEAR;
    this.#ahead = isSequential
      ? Math.min(this.#ahead * 4, MAX_AHEAD)
      : FIRST_AHEAD;
    const share = Math.max(Math.floor(MAX_AHEAD / wanted.length), MIN_AHEAD);
    return Math.min(this.#ahead, share);
  }

  /** Where the piece for `range` should end. */
  #endOf({ start, end }: ByteRange, ahead: number): number {
    const last = this.#pieces.at(end - 1);
    // Read-ahead rides on a request that is needed anyway, up to what is held.
    if (!last) return Math.min(end + ahead, this.#pieces.nextStart(end - 1));
    // Doubling, so that a range that keeps growing is copied only a few times.
    const goal = end + Math.max(end - start, ahead);
    let reach = last.end;
    for (let next; reach < goal && (next = this.#pieces.at(reach));) {
      reach = next.end;
    }
    return Math.min(reach, goal);
  }

  /** New memory for `range`, with what is held copied in and the rest as holes. */
  #draft(range: ByteRange, ahead: number, limit: number): Draft {
    const { start } = range;
    const stop = Math.min(this.#endOf(range, ahead), limit);
    const bytes = new Uint8Array(stop - start);
    const holes: Hole[] = [];
    for (let offset = start; offset < stop;) {
      const piece = this.#pieces.at(offset);
      const end = Math.min(piece?.end ?? this.#pieces.nextStart(offset), stop);
      const target = bytes.subarray(offset - start, end - start);
      if (piece) {
        target.set(
          piece.bytes.subarray(offset - piece.start, end - piece.start),
        );
      } else {
        const need = Math.min(end, range.end);
        holes.push({ start: offset, need, end, target });
      }
      offset = end;
    }
    return { bytes, start, holes };
  }

  /** Runs the requests. Gives where the bytes stop in each hole whose read-ahead fell short. */
  async #fetch(errands: Errand[]): Promise<Map<Hole | undefined, number>> {
    const shortfalls = new Map<Hole | undefined, number>();
    let next = 0;
    const work = async () => {
      try {
        while (next < errands.length) {
          const errand = errands[next++];
          const take = filler(errand.holes);
          const end = await readSpan(this.source, errand, this.#signal, take);
          if (end < errand.end) shortfalls.set(errand.holes.at(-1), end);
          this.#frontier = end;
        }
      } catch (error) {
        next = errands.length;
        throw error;
      }
    };
    const length = Math.min(errands.length, CONCURRENCY);
    await Promise.all(Array.from({ length }, work));
    return shortfalls;
  }
}

/** Copies a request's bytes, which come in order, into its holes. */
function filler(
  holes: readonly Hole[],
): (bytes: Uint8Array, offset: number) => void {
  let index = 0;
  return (bytes, offset) => {
    const stop = offset + bytes.length;
    for (; index < holes.length && holes[index].start < stop; index++) {
      const { start, end, target } = holes[index];
      const from = Math.max(start, offset);
      target.set(bytes.subarray(from - offset, end - offset), from - start);
      if (end > stop) return;
    }
  };
}
