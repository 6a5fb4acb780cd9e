// Seven bits a byte, with the top bit set on every byte but the last.

import { codecOf } from "../_engine/codec.ts";
import type { Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Codec } from "../types.ts";

/** How a value becomes the unsigned number that is written. */
type Sign = "unsigned" | "complement" | "zigzag";

function tooLong(r: Reader, name: string, bits: number): Fail {
  return r.invalid(`Cannot decode ${name}: it is longer than ${bits} bits`);
}

function varint(name: string, sign: Sign, isHighFirst: boolean): Codec<number> {
  const bits = sign === "unsigned" ? 53 : 32;
  const size = Math.ceil(bits / 7);
  const min = sign === "unsigned" ? 0 : -(2 ** 31);
  const count = 2 ** bits;

  return codecOf(
    new Node<number>({
      name,
      min: 8,
      max: size * 8,
      read(r) {
        let value = 0;
        for (let i = 0, scale = 1, byte = 128; byte > 127; i++, scale *= 128) {
          if (i === size) return tooLong(r, name, bits);
          if (!r.has(8)) return r.short(8);
          byte = r.small(8);
          value = isHighFirst
            ? value * 128 + (byte & 127)
            : value + (byte & 127) * scale;
        }
        if (value >= count) return tooLong(r, name, bits);
        if (sign === "zigzag") return value >>> 1 ^ -(value & 1);
        return sign === "complement" ? value | 0 : value;
      },
      write(w, value) {
        if (!Number.isInteger(value) || value < min || value >= min + count) {
          const range = `${min} to ${min + count - 1}`;
          return w.refuse(value, name, `expected an integer from ${range}`);
        }
        if (sign === "zigzag") value = value << 1 ^ value >> 31;
        if (sign !== "unsigned") value >>>= 0;
        let top = 1;
        while (top * 128 <= value) top *= 128;
        for (let scale = 1; scale <= top; scale *= 128) {
          const group = value / (isHighFirst ? top / scale : scale) & 127;
          w.small(scale < top ? group | 128 : group, 8);
        }
      },
    }),
  );
}

function varlong(
  name: string,
  sign: Sign,
  isHighFirst: boolean,
): Codec<bigint> {
  const clamp = sign === "unsigned" ? BigInt.asUintN : BigInt.asIntN;

  return codecOf(
    new Node<bigint>({
      name,
      min: 8,
      max: 80,
      read(r) {
        let value = 0n;
        for (let shift = 0n, byte = 128; byte > 127; shift += 7n) {
          if (shift === 70n) return tooLong(r, name, 64);
          if (!r.has(8)) return r.short(8);
          byte = r.small(8);
          const group = BigInt(byte & 127);
          value = isHighFirst ? value << 7n | group : value | group << shift;
        }
        if (value >> 64n) return tooLong(r, name, 64);
        return sign === "zigzag"
          ? value >> 1n ^ -(value & 1n)
          : clamp(64, value);
      },
      write(w, value) {
        if (typeof value !== "bigint" || clamp(64, value) !== value) {
          const range = sign === "unsigned"
            ? "0 to 2^64 - 1"
            : "-2^63 to 2^63 - 1";
          return w.refuse(value, name, `expected a bigint from ${range}`);
        }
        if (sign === "zigzag") value = value << 1n ^ value >> 63n;
        value = BigInt.asUintN(64, value);
        let top = 0n;
        while (value >> top > 127n) top += 7n;
        for (let shift = 0n; shift <= top; shift += 7n) {
          const group = Number(
            value >> (isHighFirst ? top - shift : shift) & 127n,
          );
          w.small(shift < top ? group | 128 : group, 8);
        }
      },
    }),
  );
}

/** A signed 32-bit LEB128 varint, low group first. A negative takes five bytes. */
export const vint: Codec<number> = /* @__PURE__ */ varint(
  "vint",
  "complement",
  false,
);
/** Like {@linkcode vint}, with the high group first, as in MIDI. The name is scodec's. */
export const vintL: Codec<number> = /* @__PURE__ */ varint(
  "vintL",
  "complement",
  true,
);
/** An unsigned LEB128 varint of up to 53 bits. */
export const uvint: Codec<number> = /* @__PURE__ */ varint(
  "uvint",
  "unsigned",
  false,
);
/** A signed 32-bit zigzag varint: Protocol Buffers' `sint32`. */
export const zint: Codec<number> = /* @__PURE__ */ varint(
  "zint",
  "zigzag",
  false,
);
/** Like {@linkcode zint}, with the high group first. */
export const zintL: Codec<number> = /* @__PURE__ */ varint(
  "zintL",
  "zigzag",
  true,
);
/** A signed 64-bit LEB128 varint: Protocol Buffers' `int64`. */
export const vlong: Codec<bigint> = /* @__PURE__ */ varlong(
  "vlong",
  "complement",
  false,
);
/** Like {@linkcode vlong}, with the high group first. */
export const vlongL: Codec<bigint> = /* @__PURE__ */ varlong(
  "vlongL",
  "complement",
  true,
);
/** An unsigned 64-bit LEB128 varint: Protocol Buffers' `uint64`. */
export const uvlong: Codec<bigint> = /* @__PURE__ */ varlong(
  "uvlong",
  "unsigned",
  false,
);
/** A signed 64-bit zigzag varint: Protocol Buffers' `sint64`. */
export const zlong: Codec<bigint> = /* @__PURE__ */ varlong(
  "zlong",
  "zigzag",
  false,
);
/** Like {@linkcode zlong}, with the high group first. */
export const zlongL: Codec<bigint> = /* @__PURE__ */ varlong(
  "zlongL",
  "zigzag",
  true,
);
