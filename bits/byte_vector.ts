import { decodeBase } from "./_bases.ts";
import { checkRange } from "./_check.ts";
import { copy, EMPTY, read, type Rope } from "./_rope.ts";
import { type BitVector, wrapBits } from "./bit_vector.ts";
import { type BinaryInput, BinaryVector, ropeOf } from "./vector.ts";

export function wrapBytes(rope: Rope): ByteVector {
  return new (ByteVector as unknown as new (rope: Rope) => ByteVector)(rope);
}

export class ByteVector extends BinaryVector<number> {
  private constructor(rope: unknown) {
    super(8, rope);
  }
  static readonly empty: ByteVector = /* @__PURE__ */ new ByteVector(EMPTY);
  static from(input: BinaryInput): ByteVector {
    return new ByteVector(copy(ropeOf(input)));
  }
  static view(input: BinaryInput): ByteVector {
    return new ByteVector(ropeOf(input));
  }
  static fromHex(text: string): ByteVector {
    return new ByteVector(decodeBase(text, 16, 8));
  }
  get(index: number): number {
    return read(
      ropeOf(this),
      checkRange("an index", index, this.size - 1) * 8,
      8,
    );
  }
  toBitVector(): BitVector {
    return wrapBits(ropeOf(this));
  }
}
