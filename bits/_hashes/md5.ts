// RFC 1321. SubtleCrypto has no MD5.

import { dataViewOf } from "../_kernels/copy.ts";

const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
let sines: Int32Array | undefined;

export function md5(input: Uint8Array): Uint8Array {
  // Each product is far enough from an integer for any engine's Math.sin.
  const table = sines ??= new Int32Array(64).map((_, i) =>
    Math.abs(Math.sin(i + 1)) * 2 ** 32
  );
  const padded = new Uint8Array(Math.ceil((input.length + 9) / 64) * 64);
  const words = dataViewOf(padded);
  padded.set(input);
  padded[input.length] = 0x80;
  words.setBigUint64(padded.length - 8, BigInt(input.length * 8), true);

  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let at = 0; at < padded.length; at += 64) {
    let a = state[0], b = state[1], c = state[2], d = state[3];
    for (let i = 0; i < 64; i++) {
      let mix, word;
      if (i < 16) mix = b & c | ~b & d, word = i;
      else if (i < 32) mix = b & d | c & ~d, word = 5 * i + 1;
      else if (i < 48) mix = b ^ c ^ d, word = 3 * i + 5;
      else mix = c ^ (b | ~d), word = 7 * i;
      const sum = a + mix + table[i] +
        words.getInt32(at + (word & 15) * 4, true);
      const turn = ROTATIONS[i >> 4 << 2 | i & 3];
      a = d, d = c, c = b;
      b = b + (sum << turn | sum >>> 32 - turn) | 0;
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d;
  }
  return new Uint8Array(16).map((_, i) => state[i >> 2] >> i * 8);
}
