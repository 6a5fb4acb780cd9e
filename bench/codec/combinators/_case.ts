import { BitVector, ByteVector, crc32 } from "@x/bits";
import type * as c from "@x/bits/codec";
import type { Random } from "../../../tests/codec/_random.ts";
import type { Value } from "../../peers/_types.ts";

/**
 * One combinator, and the statements that a person would write for it. They move the
 * index `i` through `bytes` and `view`, and read into or write from `v`. They are
 * text, so that each case gets a loop of its own, with no call in it.
 */
export interface Case {
  readonly name: string;
  readonly codec: c.Codec<Value>;
  value(rng: Random): Value;
  readonly read: string;
  readonly write: string;
}

export function word(rng: Random, least = 1, most = 12): string {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return rng.times(rng.between(least, most), () => rng.pick(letters)).join("");
}

export function shorts(rng: Random, count = rng.between(1, 6)): number[] {
  return rng.times(count, () => rng.between(1, 65535));
}

/** Statements that read `length` bytes of text into `v`. */
export function readText(length: string): string {
  return `v = "";
    for (const stop = i + ${length}; i < stop;) v += String.fromCharCode(bytes[i++]);`;
}

export const WRITE_TEXT =
  "for (let k = 0; k < v.length; k++) bytes[i++] = v.charCodeAt(k);";

/** Statements that read `count` 16-bit integers into `v`. */
export function readShorts(count: string): string {
  return `v = new Array(${count});
    for (let k = 0; k < v.length; k++, i += 2) v[k] = view.getUint16(i);`;
}

export const WRITE_SHORTS =
  "for (let k = 0; k < v.length; k++, i += 2) view.setUint16(i, v[k]);";

/** Statements that read a base-128 integer into a new variable `n`. */
export const READ_VARINT = `let n = 0;
  for (let shift = 0, byte = 128; byte > 127; shift += 7) {
    byte = bytes[i++];
    n |= (byte & 127) << shift;
  }`;

export function writeVarint(value: string): string {
  return `let n = ${value};
    for (; n > 127; n >>>= 7) bytes[i++] = n | 128;
    bytes[i++] = n;`;
}

export function byHand({ read, write }: Case, size: number): {
  decode(bytes: Uint8Array): Value[];
  encode(values: Value[]): Uint8Array;
} {
  const source = `
    const buffer = new Uint8Array(${size});
    return {
      decode(bytes) {
        const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
        const values = [];
        for (let i = 0; i < bytes.length;) {
          const id = bytes[i++];
          let v;
          ${read}
          values.push({ id, v });
        }
        return values;
      },
      encode(values) {
        const bytes = buffer;
        const view = new DataView(bytes.buffer);
        let i = 0;
        for (let index = 0; index < values.length; index++) {
          const { id, v } = values[index];
          bytes[i++] = id;
          ${write}
        }
        return bytes.slice(0, i);
      },
    };`;
  const build = new Function("BitVector", "ByteVector", "crc32", source);
  return build(BitVector, ByteVector, crc32);
}
