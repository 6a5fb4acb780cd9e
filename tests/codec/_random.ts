/** A seeded source of choices (xorshift32), so that a failure is one number. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    for (let i = 0; i < 4; i++) this.below(2);
  }

  /** From 0 up to, and not including, `count`. */
  below(count: number) {
    let x = this.#state;
    x ^= x << 13;
    x ^= x >>> 17;
    this.#state = x ^= x << 5;
    return Math.floor((x >>> 0) / 2 ** 32 * count);
  }

  between(min: number, max: number) {
    return min + this.below(max - min + 1);
  }

  flip() {
    return this.below(2) === 1;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  times<T>(count: number, make: (index: number) => T) {
    return Array.from({ length: count }, (_, i) => make(i));
  }

  bytes(count: number) {
    return Uint8Array.from(this.times(count, () => this.below(256)));
  }

  /** An unsigned integer of `bits`, often at an end of its range or half way. */
  big(bits: number) {
    const any = this.bytes(bits + 7 >> 3).reduce(
      (sum, byte) => sum << 8n | BigInt(byte),
      0n,
    );
    const half = 1n << BigInt(bits - 1);
    const small = any >> BigInt(this.below(bits));
    return BigInt.asUintN(
      bits,
      this.pick([any, any, small, 0n, -1n, half, half - 1n]),
    );
  }
}
