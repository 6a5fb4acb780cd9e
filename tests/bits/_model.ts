// The naive model, an array of 0s and 1s, and vectors of random shape that hold one.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Branch, Rope } from "../../bits/_rope.ts";
import { type BinaryVector, BitVector, ByteVector } from "../../bits/mod.ts";
import { ropeOf } from "../../bits/vector.ts";

export type Bits = readonly number[];
export type Vector = BinaryVector<unknown>;

export interface Sample<V = Vector> {
  readonly vector: V;
  readonly bits: Bits;
}

/** Gives integers below a bound. */
export type Random = (bound: number) => number;

export function seeded(seed: number): Random {
  return (bound) => {
    seed = Math.imul(seed, 1664525) + 1013904223 >>> 0;
    return Math.floor(seed / 2 ** 32 * bound);
  };
}

export function randomBytes(size: number, seed = 1): Uint8Array<ArrayBuffer> {
  const random = seeded(seed);
  return new Uint8Array(size).map(() => random(256));
}

export function repeat(count: number, bit: number): Bits {
  return new Array(count).fill(bit);
}

export function pack(bits: Bits): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, i) => bytes[i >> 3] |= bit << 7 - i % 8);
  return bytes;
}

export function unpack(
  bytes: ArrayLike<number>,
  size = bytes.length * 8,
): Bits {
  const bits = [];
  for (let i = 0; i < size; i++) bits.push(bytes[i >> 3] >> 7 - i % 8 & 1);
  return bits;
}

export function groups(bits: Bits, size: number): Bits[] {
  return Array.from(
    { length: Math.ceil(bits.length / size) },
    (_, i) => bits.slice(i * size, (i + 1) * size),
  );
}

/** The bits as an unsigned big-endian integer. */
export function valueOf(bits: Bits): bigint {
  return BigInt("0b0" + bits.join(""));
}

/** One leaf, with noise on both sides, in an array that does not start its buffer. */
function embed(bits: Bits, random: Random): BitVector {
  const before = random(2) ? random(6) * 8 : random(40);
  const noise = (count: number) =>
    Array.from(repeat(count, 0), () => random(2));
  const bytes = pack(noise(before + 32).concat(bits, noise(9)));
  const skip = random(5);
  return BitVector.view(bytes.subarray(skip))
    .drop(before + 32 - skip * 8).take(bits.length);
}

function build(bits: Bits, random: Random, depth = 4): BitVector {
  const part = (from: number, to?: number) =>
    build(bits.slice(from, to), random, depth - 1);
  const cut = random(bits.length + 1);
  switch (depth ? random(8) : 0) {
    case 1:
    case 2:
      return part(0, cut).concat(part(cut));
    case 3: {
      const size = 1 + random(60) + (bits.length >> 5);
      const pieces = groups(bits, size).map((piece) => embed(piece, random));
      return random(2) ? BitVector.concat(pieces) : pieces.reduceRight(
        (all, piece) => piece.concat(all),
        BitVector.empty,
      );
    }
    case 4: {
      const size = random(400);
      return build(repeat(size, 1).concat(bits), random, depth - 1).drop(size);
    }
    case 5: {
      const bytes = part(0).toByteVector();
      const view = random(2) ? bytes.map((x) => x) : bytes.reverse().reverse();
      return view.toBitVector().take(bits.length);
    }
    case 6: {
      const pieces = [part(0, cut), BitVector.empty, part(cut)];
      return BitVector.unfold(0, (i) => i < 3 ? [pieces[i], i + 1] : undefined);
    }
    default:
      return embed(bits, random);
  }
}

export function shapedBits(bits: Bits, seed: number): BitVector {
  return build(bits, seeded(seed));
}

export function shapedBytes(bits: Bits, seed: number): ByteVector {
  const vector = shapedBits(bits, seed).toByteVector();
  return seed % 5 ? vector : vector.bufferBy(1 + seed % 97);
}

export const seeds: fc.Arbitrary<number> = fc.noBias(fc.nat());

function samples<V>(
  unit: number,
  shape: (bits: Bits, seed: number) => V,
  sizes: fc.Arbitrary<number>,
): fc.Arbitrary<Sample<V>> {
  return fc.tuple(sizes, seeds, seeds).map(([size, content, seed]) => {
    size -= size % unit;
    const bits = unpack(randomBytes(Math.ceil(size / 8), content), size);
    return { bits, vector: shape(bits, seed) };
  });
}

const SIZES = fc.oneof(fc.nat(20), fc.nat(140), fc.nat(900), fc.nat(6000));

export function bitVectors(sizes = SIZES): fc.Arbitrary<Sample<BitVector>> {
  return samples(1, shapedBits, sizes);
}

export function byteVectors(sizes = SIZES): fc.Arbitrary<Sample<ByteVector>> {
  return samples(8, shapedBytes, sizes);
}

/** The two classes, for the operations that they share. */
export const KINDS: readonly {
  name: string;
  unit: number;
  vectors(sizes?: fc.Arbitrary<number>): fc.Arbitrary<Sample>;
  shape(bits: Bits, seed: number): BitVector | ByteVector;
  element(bits: Bits): unknown;
}[] = [
  {
    name: "BitVector",
    unit: 1,
    vectors: bitVectors,
    shape: shapedBits,
    element: (bits) => bits[0] === 1,
  },
  {
    name: "ByteVector",
    unit: 8,
    vectors: byteVectors,
    shape: shapedBytes,
    element: (bits) => Number(valueOf(bits)),
  },
];

export function check<T>(
  property: fc.Property<T>,
  numRuns = 100,
): Promise<void> {
  return fc.assert(property, { seed: 20261221, numRuns });
}

/** Checks every node's size and balance, and returns the depth. */
function checkTree(rope: Rope): number {
  if (!rope.left) return 0;
  const { left, right, height } = rope as Branch;
  assert.ok(left.size > 0 && right.size > 0, "a branch has an empty side");
  assert.equal(rope.size, left.size + right.size);
  if (height > 0) {
    assert.ok(left.height >= 0 && right.height >= 0, "an open end is buried");
    assert.ok(Math.abs(left.height - right.height) <= 1, "a branch leans");
    assert.equal(height, Math.max(left.height, right.height) + 1);
  }
  return Math.max(checkTree(left), checkTree(right)) + 1;
}

export function countLeaves(rope: Rope): number {
  return rope.left ? countLeaves(rope.left) + countLeaves(rope.right) : 1;
}

export function treeOf(vector: Vector): Rope {
  return ropeOf(vector);
}

export function assertBalanced(vector: Vector): void {
  const rope = treeOf(vector);
  const depth = checkTree(rope);
  const leaves = countLeaves(rope);
  assert.ok(
    depth <= 2 * Math.log2(leaves) + 3,
    `${leaves} leaves are ${depth} deep`,
  );
}

/** The vector holds exactly these bits, in a balanced tree. */
export function assertHolds(vector: Vector, bits: Bits): void {
  const unit = vector instanceof ByteVector ? 8 : 1;
  assert.equal(vector.size * unit, bits.length);
  assert.deepEqual(vector.toUint8Array(), pack(bits));
  assertBalanced(vector);
}
