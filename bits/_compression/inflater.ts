// RFC 1951. DecompressionStream cannot say where its input ended, and runtimes
// disagree on whether truncation and trailing bytes are errors.

import { InflateError } from "../inflate_error.ts";

/** A canonical Huffman code. */
interface Code {
  /** How many symbols have each length. */
  counts: Uint16Array;
  /** The symbols, by length and then by value. */
  symbols: Uint16Array;
  /** `symbol << 4 | length` for the next 10 bits, filled in as they are met. */
  seen: Uint16Array;
}

// deno-fmt-ignore
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
let fixedCodes: Code[] | undefined;

/** Reads DEFLATE streams, and the fields around them, from one array. */
export class Inflater {
  /** The next input byte. */
  at = 0;
  /** The first `size` bytes are the output so far. */
  output: Uint8Array<ArrayBuffer> = new Uint8Array();
  size = 0;
  #bit = 0;
  #input: Uint8Array;
  #limit: number;

  constructor(input: Uint8Array, limit: number) {
    this.#input = input;
    this.#limit = limit;
  }

  fail(reason: string): never {
    throw new InflateError(
      "invalid-data",
      `Cannot inflate: ${reason} at byte ${this.at}`,
    );
  }

  /** The next `count` bits, up to 16, lowest first. */
  bits(count: number): number {
    const value = this.#peek() & (1 << count) - 1;
    this.skip(count);
    return value;
  }

  skip(count: number): void {
    count += this.#bit;
    this.at += count >> 3;
    this.#bit = count & 7;
    if (this.at + (this.#bit && 1) > this.#input.length) {
      this.at = this.#input.length;
      this.fail("the data is cut short");
    }
  }

  /** Inflates one stream, and stops at the byte after it. */
  stream(): void {
    const start = this.size;
    for (let isLast = 0; !isLast;) {
      isLast = this.bits(1);
      const type = this.bits(2);
      if (type > 2) this.fail("bad block type");
      if (!type) this.#stored();
      else this.#block(type > 1 ? this.#dynamic() : this.#fixed(), start);
    }
    this.skip(-this.#bit & 7);
  }

  #peek(): number {
    const input = this.#input;
    const { at } = this;
    return (input[at] | input[at + 1] << 8 | input[at + 2] << 16) >> this.#bit;
  }

  #reserve(count: number): Uint8Array {
    const size = this.size + count;
    if (size > this.output.length) {
      if (size > this.#limit) {
        throw new InflateError(
          "limit-exceeded",
          `Cannot inflate: the output passes the limit of ${this.#limit} bytes`,
        );
      }
      const old = this.output;
      const room = Math.max(size, this.#input.length) * 2;
      this.output = new Uint8Array(Math.min(room, this.#limit));
      this.output.set(old);
    }
    return this.output;
  }

  #stored(): void {
    this.skip(-this.#bit & 7);
    const length = this.bits(16);
    if (length + this.bits(16) !== 0xffff) this.fail("bad block length");
    const { at } = this;
    this.skip(length * 8);
    this.#reserve(length).set(this.#input.subarray(at, this.at), this.size);
    this.size += length;
  }

  #code(lengths: Uint8Array): Code {
    const counts = new Uint16Array(16);
    for (const length of lengths) counts[length]++;
    const next = [0, 0];
    let unused = 1;
    for (let length = 1; length < 16; length++) {
      unused = unused * 2 - counts[length];
      next.push(next[length] + counts[length]);
    }
    // Only a code of no symbols, or of one 1-bit symbol, may be incomplete.
    if (unused < 0 || unused && next[16] > counts[1]) this.fail("bad code");
    const symbols = new Uint16Array(lengths.length);
    lengths.forEach((length, symbol) => {
      if (length) symbols[next[length]++] = symbol;
    });
    return { counts, symbols, seen: new Uint16Array(1024) };
  }

  #symbol(code: Code): number {
    const bits = this.#peek();
    const entry = code.seen[bits & 1023] || this.#lookUp(code, bits);
    this.skip(entry & 15);
    return entry >> 4;
  }

  #lookUp({ counts, symbols, seen }: Code, bits: number): number {
    // `rank` is the prefix's place among the prefixes of its length still in play.
    for (let length = 1, rank = 0, shorter = 0; length < 16; length++) {
      rank = rank * 2 + (bits >> length - 1 & 1);
      if (rank < counts[length]) {
        const entry = symbols[shorter + rank] << 4 | length;
        if (length <= 10) seen[bits & 1023] = entry;
        return entry;
      }
      rank -= counts[length];
      shorter += counts[length];
    }
    this.fail("bad code");
  }

  #fixed(): Code[] {
    return fixedCodes ??= [
      this.#code(
        new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280),
      ),
      this.#code(new Uint8Array(32).fill(5)),
    ];
  }

  #dynamic(): Code[] {
    const literals = this.bits(5) + 257;
    const distances = this.bits(5) + 1;
    if (literals > 286 || distances > 30) this.fail("bad code");
    let lengths = new Uint8Array(19);
    for (const symbol of LENGTH_ORDER.slice(0, this.bits(4) + 4)) {
      lengths[symbol] = this.bits(3);
    }
    const code = this.#code(lengths);
    lengths = new Uint8Array(literals + distances);
    for (let i = 0; i < lengths.length;) {
      let length = this.#symbol(code);
      let run = 1;
      if (length > 15) {
        run = length > 17 ? this.bits(7) + 11 : this.bits(length - 14) + 3;
        length = length > 16 ? 0 : lengths[i - 1] ?? this.fail("bad code");
      }
      if (i + run > lengths.length) this.fail("bad code");
      lengths.fill(length, i, i += run);
    }
    return [
      this.#code(lengths.subarray(0, literals)),
      this.#code(lengths.subarray(literals)),
    ];
  }

  /** Lengths and distances both double their step every `1 << log` symbols. */
  #scaled(symbol: number, log: number): number {
    const extra = (symbol >> log) - 1;
    return extra > 0
      ? (symbol - (extra << log) << extra) + this.bits(extra)
      : symbol;
  }

  #block([literals, distances]: Code[], start: number): void {
    for (let symbol; (symbol = this.#symbol(literals)) !== 256;) {
      if (symbol < 256) {
        this.#reserve(1)[this.size++] = symbol;
        continue;
      }
      const length = symbol < 285 ? this.#scaled(symbol - 257, 2) + 3 : 258;
      const distance = this.#scaled(this.#symbol(distances), 1) + 1;
      let { size } = this;
      if (symbol > 285 || distance > Math.min(size - start, 32768)) {
        this.fail("bad back-reference");
      }
      const output = this.#reserve(length);
      for (const end = this.size += length; size < end; size++) {
        output[size] = output[size - distance];
      }
    }
  }
}
