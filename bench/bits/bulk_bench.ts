// Bulk operations on 1 MiB, beside hand-written loops and native methods.

import { BitVector, ByteVector, crc32 } from "../../bits/mod.ts";
import { compare, noise } from "./_data.ts";

const SIZE = 1 << 20;
const [a, b] = [noise(SIZE, 1), noise(SIZE, 2)];
const [xs, ys] = [new Uint32Array(a.buffer), new Uint32Array(b.buffer)];
const [x, y] = [BitVector.view(a), BitVector.view(b)];

/** The same bits, starting `offset` bits into their array. */
function shifted(bits: BitVector, offset: number): BitVector {
  return BitVector.low(offset).concat(bits).copy().drop(offset);
}

const [oddX, oddY] = [shifted(x, 3), shifted(y, 5)];

compare("xor", {
  Uint32Array() {
    const result = new Uint32Array(xs.length);
    for (let i = 0; i < xs.length; i++) result[i] = xs[i] ^ ys[i];
    return result;
  },
  aligned: () => x.xor(y),
  unaligned: () => oddX.xor(oddY),
});

compare("not", {
  Uint32Array() {
    const result = new Uint32Array(xs.length);
    for (let i = 0; i < xs.length; i++) result[i] = ~xs[i];
    return result;
  },
  aligned: () => x.not(),
  unaligned: () => oddX.not(),
});

compare("populationCount", {
  Uint32Array() {
    let count = 0;
    for (let i = 0; i < xs.length; i++) {
      const pairs = xs[i] - (xs[i] >>> 1 & 0x55555555) | 0;
      const nibbles = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333);
      count += Math.imul(nibbles + (nibbles >>> 4) & 0x0f0f0f0f, 0x01010101) >>>
        24;
    }
    return count;
  },
  aligned: () => x.populationCount(),
  unaligned: () => oddX.populationCount(),
});

const twin = x.copy();
const needle = x.takeRight(64);
const operations: Record<string, (bits: BitVector) => unknown> = {
  and: (bits) => bits.and(y),
  copy: (bits) => bits.copy(),
  equals: (bits) => bits.equals(twin),
  indexOfSlice: (bits) => bits.indexOfSlice(needle),
  reverseBitOrder: (bits) => bits.reverseBitOrder(),
  crc32,
};
for (const [name, run] of Object.entries(operations)) {
  compare(name, { aligned: () => run(x), unaligned: () => run(oddX) });
}

const bytes = ByteVector.view(a);
const [hex, base64] = [a.toHex(), a.toBase64()];
compare("toHex", { native: () => a.toHex(), ByteVector: () => bytes.toHex() });
compare("toBase64", {
  native: () => a.toBase64(),
  ByteVector: () => bytes.toBase64(),
});
compare("fromHex", {
  native: () => Uint8Array.fromHex(hex),
  ByteVector: () => ByteVector.fromHex(hex),
});
compare("fromBase64", {
  native: () => Uint8Array.fromBase64(base64),
  ByteVector: () => ByteVector.fromBase64(base64),
});
