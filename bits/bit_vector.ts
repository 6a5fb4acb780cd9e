import { decodeBase } from "./_bases.ts";
import { checkRange } from "./_check.ts";
import { copy, EMPTY, padToByte, read, type Rope } from "./_rope.ts";
import { type ByteVector, wrapBytes } from "./byte_vector.ts";
import { type BinaryInput, BinaryVector, ropeOf } from "./vector.ts";

export function wrapBits(rope: Rope): BitVector {
  return new (BitVector as unknown as new (rope: Rope) => BitVector)(rope);
}

export class BitVector extends BinaryVector<boolean> {
  private constructor(rope: unknown) {
    super(1, rope);
  }
  static readonly empty: BitVector = /* @__PURE__ */ new BitVector(EMPTY);
  static from(input: BinaryInput): BitVector {
    return new BitVector(copy(ropeOf(input)));
  }
  static view(input: BinaryInput): BitVector {
    return new BitVector(ropeOf(input));
  }
  static fromHex(text: string): BitVector {
    return new BitVector(decodeBase(text, 16, 1));
  }
  get(index: number): boolean {
    return read(
      ropeOf(this),
      checkRange("an index", index, this.size - 1) * 1,
      1,
    ) > 0;
  }
  toByteVector(): ByteVector {
    return wrapBytes(padToByte(ropeOf(this)));
  }
}
