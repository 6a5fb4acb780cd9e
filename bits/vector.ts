import { encodeBase } from "./_bases.ts";
import { clampCount, show } from "./_check.ts";
import { advance, type Pending, sequence } from "./_lazy.ts";
import { concat, drop, leaf, type Rope, slice, toBytes } from "./_rope.ts";
import type { BitVector } from "./bit_vector.ts";
import type { ByteVector } from "./byte_vector.ts";

export type BinaryInput =
  | Uint8Array
  | ArrayBuffer
  | ArrayBufferView
  | ByteVector
  | BitVector;

export function ropeOf(input: unknown, bits = Infinity): Rope {
  if (input instanceof Uint8Array) return leaf(input);
  if (input instanceof BinaryVector) return BinaryVector["rope"](input, bits);
  if (ArrayBuffer.isView(input)) {
    return leaf(
      new Uint8Array(input.buffer, input.byteOffset, input.byteLength),
    );
  }
  if (input instanceof ArrayBuffer) return leaf(new Uint8Array(input));
  throw new TypeError(
    `Cannot read ${
      show(input)
    } as binary data: expected a Uint8Array, ArrayBuffer, ArrayBufferView, ByteVector or BitVector`,
  );
}

export abstract class BinaryVector<Element> {
  #rope: Rope;
  #unit: number;
  #pending: Pending | undefined;
  protected constructor(unit: number, rope: unknown, pending?: unknown) {
    this.#rope = rope as Rope;
    this.#unit = unit;
    this.#pending = pending as Pending | undefined;
  }
  private static rope(vector: BinaryVector<unknown>, bits: number): Rope {
    return vector.#force(bits);
  }
  #force(bits = Infinity): Rope {
    while (this.#pending && this.#rope.size < bits) {
      const [rope, pending] = advance(this.#pending);
      this.#rope = concat(this.#rope, rope);
      this.#pending = sequence(pending, undefined);
    }
    return this.#rope;
  }
  #with(rope: Rope): this {
    return new (this.constructor as new (rope: Rope) => this)(rope);
  }
  get size(): number {
    return this.#force().size / this.#unit;
  }
  get isEmpty(): boolean {
    return !this.#force(1).size;
  }
  abstract get(index: number): Element;
  *[Symbol.iterator](): IterableIterator<Element> {
    for (let i = 0; i < this.size; i++) yield this.get(i);
  }
  concat(other: BinaryInput): this {
    return this.#with(concat(this.#force(), ropeOf(other)));
  }
  slice(from = 0, to = Infinity): this {
    return this.#with(
      slice(
        this.#force(),
        clampCount(from) * this.#unit,
        clampCount(to) * this.#unit,
      ),
    );
  }
  take(count: number): this {
    return this.slice(0, count);
  }
  drop(count: number): this {
    return this.#with(drop(this.#force(), clampCount(count) * this.#unit));
  }
  equals(other: BinaryInput): boolean {
    const rope = ropeOf(other);
    return rope.size === this.#force().size &&
      encodeBase(rope, 16) === this.toHex();
  }
  toHex(): string {
    return encodeBase(this.#force(), 16);
  }
  toUint8Array(): Uint8Array<ArrayBuffer> {
    return toBytes(this.#force());
  }
}
