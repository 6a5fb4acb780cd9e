// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { BitVector, ByteVector } from "@x/bits";
import { BufferList } from "npm:bl@7.0.21";
import { Buffer } from "node:buffer";
import { Uint8ArrayList } from "npm:uint8arraylist@3.0.2";
import { noise } from "../bits/_data.ts";
import type { Job } from "./_types.ts";

const APPENDS = 20_000;
const MIB = 2 ** 20;

/** The two mutable lists have the same methods. */
function emptyList(who: string): Uint8ArrayList {
  return who === "bl" ? new BufferList() as never : new Uint8ArrayList();
}

function piecesFor(who: string): Uint8Array[] {
  const data = noise(APPENDS * 100);
  return Array.from({ length: APPENDS }, (_, i) => {
    const length = 20 + i * 7 % 80;
    return who === "bl"
      ? Buffer.from(data.buffer, i * 100, length)
      : data.subarray(i * 100, i * 100 + length);
  });
}

export function appendAndRead(who: string): Job {
  const pieces = piecesFor(who);
  function sample(list: { get(index: number): number }, size: number): number {
    let sum = 0;
    for (let i = 0; i < 2000; i++) sum += list.get(i * 104729 % size);
    return sum;
  }
  return {
    units: 1,
    run() {
      if (who === "ours") {
        let vector = ByteVector.empty;
        for (const piece of pieces) vector = vector.concat(piece);
        return sample(vector, vector.size);
      }
      const list = emptyList(who);
      for (const piece of pieces) list.append(piece);
      return sample(list, list.length);
    },
  };
}

/** A receive buffer: pieces arrive, and 150-byte frames leave while it holds `backlog` bytes more. */
export function appendAndConsume(who: string, backlog: number): Job {
  const pieces = piecesFor(who);
  return {
    units: APPENDS,
    run() {
      let sum = 0;
      if (who === "ours") {
        let vector = ByteVector.empty;
        for (const piece of pieces) {
          for (
            vector = vector.concat(piece);
            vector.size >= backlog + 150;
            vector = vector.drop(150)
          ) sum += vector.get(0);
        }
        return sum;
      }
      const list = emptyList(who);
      for (const piece of pieces) {
        for (
          list.append(piece);
          list.length >= backlog + 150;
          list.consume(150)
        ) {
          sum += list.get(0);
        }
      }
      return sum;
    },
  };
}

function xorWords(a: Uint32Array, b: Uint32Array): BitVector {
  const result = new Uint32Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] ^ b[i];
  return BitVector.view(result);
}

function notWords(a: Uint32Array): BitVector {
  const result = new Uint32Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = ~a[i];
  return BitVector.view(result);
}

function countWords(a: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) {
    const pairs = a[i] - (a[i] >>> 1 & 0x55555555);
    const nibbles = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333);
    count += Math.imul(nibbles + (nibbles >>> 4) & 0x0f0f0f0f, 0x01010101) >>>
      24;
  }
  return count;
}

/** Unaligned, the operands start 3 and 5 bits into a byte. The rival's are always aligned. */
export function bitwise(who: string, isAligned: boolean): Job {
  const [a, b] = [3, 5].map((shift) => {
    const skip = isAligned ? 0 : shift;
    return BitVector.view(noise(MIB + 1, shift)).slice(skip, skip + MIB * 8);
  });
  const [x, y] = [a, b].map((bits) =>
    new Uint32Array(bits.toUint8Array().buffer)
  );
  return {
    units: 1,
    run: who === "ours"
      ? () => [a.xor(b), a.not(), a.populationCount()]
      : () => [xorWords(x, y), notWords(x), countWords(x)],
  };
}

export function bases(who: string): Job {
  const bytes = noise(MIB);
  const vector = ByteVector.view(bytes);
  const [hex, base64] = [bytes.toHex(), bytes.toBase64()];
  return {
    units: 1,
    run: who === "ours"
      ? () => [
        vector.toHex(),
        vector.toBase64(),
        ByteVector.fromHex(hex),
        ByteVector.fromBase64(base64),
      ]
      : () => [
        bytes.toHex(),
        bytes.toBase64(),
        Uint8Array.fromHex(hex),
        Uint8Array.fromBase64(base64),
      ],
  };
}
