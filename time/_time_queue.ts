import type { TimeStamped } from "./time_stamped.ts";

/** How many taken slots the plain queue may keep before it is copied down. */
const MAX_SLACK = 1024;

interface Late<A> {
  readonly item: TimeStamped<A>;
  readonly arrival: number;
}

/**
 * A stable priority queue, oldest first.
 *
 * Values that arrive in order, as most do, wait in a plain queue at O(1) each.
 * Only the others pay O(log n) for the heap.
 */
export class TimeQueue<A> {
  /** The latest time added so far. */
  newest: bigint | undefined;
  #ordered: (TimeStamped<A> | undefined)[] = [];
  #head = 0;
  readonly #heap: Late<A>[] = [];
  #arrivals = 0;

  get size(): number {
    return this.#ordered.length - this.#head + this.#heap.length;
  }

  add(item: TimeStamped<A>): void {
    if (this.newest === undefined || item.time >= this.newest) {
      this.newest = item.time;
      this.#ordered.push(item);
    } else {
      this.#siftUp({ item, arrival: this.#arrivals++ }, this.#heap.length);
    }
  }

  /** Removes the oldest value, unless it is later than `limit`. */
  takeUpTo(limit: bigint): TimeStamped<A> | undefined {
    const ordered = this.#ordered[this.#head];
    const late = this.#heap[0]?.item;
    // Of two equal times, the one that was not late came first.
    if (late && (!ordered || late.time < ordered.time)) {
      if (late.time > limit) return undefined;
      this.#removeTop();
      return late;
    }
    if (!ordered || ordered.time > limit) return undefined;
    this.#ordered[this.#head++] = undefined;
    if (this.#head >= MAX_SLACK && this.#head * 2 >= this.#ordered.length) {
      this.#ordered = this.#ordered.slice(this.#head);
      this.#head = 0;
    }
    return ordered;
  }

  #siftUp(entry: Late<A>, index: number): void {
    const heap = this.#heap;
    while (index > 0) {
      const parent = (index - 1) >>> 1;
      if (!precedes(entry, heap[parent])) break;
      heap[index] = heap[parent];
      index = parent;
    }
    heap[index] = entry;
  }

  #removeTop(): void {
    const heap = this.#heap;
    const last = heap.pop()!;
    if (heap.length === 0) return;
    // The last entry nearly always belongs near a leaf, so sinking the gap all
    // the way and climbing back takes fewer comparisons.
    let gap = 0;
    for (let child = 1; child < heap.length; child = gap * 2 + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) {
        child++;
      }
      heap[gap] = heap[child];
      gap = child;
    }
    this.#siftUp(last, gap);
  }
}

function precedes<A>(a: Late<A>, b: Late<A>): boolean {
  if (a.item.time === b.item.time) return a.arrival < b.arrival;
  return a.item.time < b.item.time;
}
