// The parts of a source that are in memory.

/** The bytes from `start` up to `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Bytes of the source, from the offset `start`. They are never overwritten. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly start: number;
}

interface Entry extends Piece, ByteRange {
  lastUse: number;
}

/** What an entry costs beyond its bytes, so that tiny pieces are bounded too. */
const OVERHEAD = 256;

/**
 * Pieces may overlap, so a range that was once contiguous stays so. None lies
 * within another, so their starts and their ends are both in order.
 */
export class Pieces {
  #entries: Entry[] = [];
  #cost = 0;
  #clock = 0;

  /** How many pieces start at or before `offset`. */
  #rank(offset: number): number {
    let low = 0;
    let high = this.#entries.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#entries[middle].start <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Of the pieces that hold the byte at `offset`, the one that reaches furthest. */
  at(offset: number): (Piece & ByteRange) | undefined {
    const entry = this.#entries[this.#rank(offset) - 1];
    if (!entry || entry.end <= offset) return undefined;
    entry.lastUse = ++this.#clock;
    return entry;
  }

  /** Where the first piece that starts after `offset` starts. */
  nextStart(offset: number): number {
    return this.#entries[this.#rank(offset)]?.start ?? Infinity;
  }

  /** Adds `pieces` in one pass, since an insertion for each would be quadratic. */
  add(pieces: readonly Piece[]): void {
    const all = this.#entries;
    for (const { bytes, start } of pieces) {
      const end = start + bytes.length;
      all.push({ bytes, start, end, lastUse: ++this.#clock });
    }
    all.sort((a, b) => a.start - b.start || b.end - a.end);
    this.clear();
    let reach = 0;
    for (const entry of all) {
      if (entry.end <= reach) continue;
      reach = entry.end;
      this.#entries.push(entry);
      this.#cost += costOf(entry);
    }
  }

  /** Drops the least recently used, if more than `maxBytes` are held. */
  trim(maxBytes: number): void {
    if (this.#cost <= maxBytes) return;
    const byAge = [...this.#entries].sort((a, b) => a.lastUse - b.lastUse);
    let cutoff = 0;
    for (const entry of byAge) {
      // Going well under the bound keeps this sort rare.
      if (this.#cost <= maxBytes * 0.75) break;
      this.#cost -= costOf(entry);
      cutoff = entry.lastUse;
    }
    this.#entries = this.#entries.filter(({ lastUse }) => lastUse > cutoff);
  }

  clear(): void {
    this.#entries = [];
    this.#cost = 0;
  }
}

function costOf({ bytes }: Entry): number {
  return bytes.buffer.byteLength + OVERHEAD;
}
