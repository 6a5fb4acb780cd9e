// RFC 1321. SubtleCrypto has no MD5.

import { dataViewOf } from "../_kernels/copy.ts";

const BLOCK_BYTES = 64;
const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
let sines: Int32Array | undefined;

export function md5(input: Uint8Array): Uint8Array {
  const padded = new Uint8Array(
    Math.ceil((input.length + 9) / BLOCK_BYTES) * BLOCK_BYTES,
  );
  const words = dataViewOf(padded);
  padded.set(input);
  padded[input.length] = 0x80;
  words.setBigUint64(padded.length - 8, BigInt(input.length * 8), true);

  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let at = 0; at < padded.length; at += BLOCK_BYTES) {
    mixBlock(state, words, at);
  }
  return new Uint8Array(16).map((_, i) => state[i >> 2] >> ((i & 3) * 8));
}

function mixBlock(state: Int32Array, words: DataView, at: number): void {
  // Each product is far enough from an integer for any engine's Math.sin.
  sines ??= new Int32Array(64).map((_, i) =>
    Math.abs(Math.sin(i + 1)) * 2 ** 32
  );
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let i = 0; i < 64; i++) {
    const round = i >> 4;
    let mix;
    let index;
    if (round === 0) {
      mix = (b & c) | (~b & d);
      index = i;
    } else if (round === 1) {
      mix = (b & d) | (c & ~d);
      index = 5 * i + 1;
    } else if (round === 2) {
      mix = b ^ c ^ d;
      index = 3 * i + 5;
    } else {
      mix = c ^ (b | ~d);
      index = 7 * i;
    }
    const word = words.getInt32(at + (index & 15) * 4, true);
    const sum = (a + mix + sines[i] + word) | 0;
    const turn = ROTATIONS[round * 4 + (i & 3)];
    a = d;
    d = c;
    c = b;
    b = (b + ((sum << turn) | (sum >>> (32 - turn)))) | 0;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}
