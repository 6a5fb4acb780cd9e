import { copyBits } from "../../bits/_internal.ts";

const LARGEST_BLOCK = 65536;

/** Keeps copies of many short runs of bytes. A buffer for each would cost most of the time. */
export class Shelf {
  #block: Uint8Array | undefined;
  #used = 0;

  copy(source: Uint8Array, start: number, end: number): Uint8Array {
    const length = end - start;
    if (!this.#block || this.#used + length > this.#block.length) {
      const doubled = Math.min((this.#block?.length ?? 32) * 2, LARGEST_BLOCK);
      this.#block = new Uint8Array(Math.max(doubled, length));
      this.#used = 0;
    }
    const at = this.#used;
    this.#used += length;
    copyBits(source, start * 8, this.#block, at * 8, length * 8);
    return this.#block.subarray(at, this.#used);
  }
}
