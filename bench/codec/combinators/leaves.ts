import { BitVector, ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  type Case,
  READ_VARINT,
  readText,
  word,
  WRITE_TEXT,
  writeVarint,
} from "./_case.ts";

export const leaves: Case[] = [
  {
    name: "uint16",
    codec: c.uint16,
    value: (rng) => rng.below(65536),
    read: "v = view.getUint16(i); i += 2;",
    write: "view.setUint16(i, v); i += 2;",
  },
  {
    name: "float64L",
    codec: c.float64L,
    value: (rng) => rng.below(1e6) / 7,
    read: "v = view.getFloat64(i, true); i += 8;",
    write: "view.setFloat64(i, v, true); i += 8;",
  },
  {
    name: "float32",
    codec: c.float32,
    value: (rng) => rng.below(1e6) / 8,
    read: "v = view.getFloat32(i); i += 4;",
    write: "view.setFloat32(i, v); i += 4;",
  },
  {
    name: "float16",
    codec: c.float16,
    value: (rng) => rng.below(1000) / 8,
    read: "v = view.getFloat16(i); i += 2;",
    write: "view.setFloat16(i, v); i += 2;",
  },
  {
    name: "int64",
    codec: c.int64,
    value: (rng) => rng.big(60),
    read: "v = view.getBigInt64(i); i += 8;",
    write: "view.setBigInt64(i, v); i += 8;",
  },
  {
    name: "uint24",
    codec: c.uint24,
    value: (rng) => rng.below(2 ** 24),
    read: "v = (view.getUint16(i) << 8) | bytes[i + 2]; i += 3;",
    write: "view.setUint16(i, v >> 8); bytes[i + 2] = v; i += 3;",
  },
  {
    name: "uint(48)",
    codec: c.uint(48),
    value: (rng) => Number(rng.big(48)),
    read: "v = view.getUint16(i) * 2 ** 32 + view.getUint32(i + 2); i += 6;",
    write: "view.setUint16(i, v / 2 ** 32); view.setUint32(i + 2, v); i += 6;",
  },
  {
    name: "ubigint(128)",
    codec: c.ubigint(128),
    value: (rng) => rng.big(128),
    read: `v = (view.getBigUint64(i) << 64n) | view.getBigUint64(i + 8);
      i += 16;`,
    write: `view.setBigUint64(i, v >> 64n);
      view.setBigUint64(i + 8, v);
      i += 16;`,
  },
  {
    name: "asNumber",
    codec: c.asNumber(c.uint64),
    value: (rng) => rng.below(2 ** 30),
    read: "v = Number(view.getBigUint64(i)); i += 8;",
    write: "view.setBigUint64(i, BigInt(v)); i += 8;",
  },
  {
    name: "boolOf",
    codec: c.boolOf(8),
    value: (rng) => rng.flip(),
    read: "v = bytes[i++] !== 0;",
    write: "bytes[i++] = v ? 255 : 0;",
  },
  {
    name: "vint",
    codec: c.vint,
    value: (rng) => rng.below(2 ** rng.between(1, 28)),
    read: `${READ_VARINT} v = n;`,
    write: writeVarint("v"),
  },
  {
    name: "zint",
    codec: c.zint,
    value: (rng) => rng.between(0, 20000) - 10000,
    read: `${READ_VARINT} v = (n >>> 1) ^ -(n & 1);`,
    write: writeVarint("(v << 1) ^ (v >> 31)"),
  },
  {
    name: "vlong",
    codec: c.vlong,
    value: (rng) => rng.big(27),
    read: `${READ_VARINT} v = BigInt(n);`,
    write: writeVarint("Number(v)"),
  },
  {
    name: "pbcd",
    codec: c.pbcd(2),
    value: (rng) => BigInt(rng.below(100)),
    read: "v = BigInt((bytes[i] >> 4) * 10 + (bytes[i++] & 15));",
    write: "const n = Number(v); bytes[i++] = ((n / 10) << 4) | (n % 10);",
  },
  {
    name: "scaled",
    codec: c.scaled(c.uint16, { factor: 0.25, offset: -40 }),
    value: (rng) => rng.below(65536) / 4 - 40,
    read: "v = view.getUint16(i) * 0.25 - 40; i += 2;",
    write: "view.setUint16(i, Math.round((v + 40) / 0.25)); i += 2;",
  },
  {
    name: "constant",
    codec: c.constant(0xca, 0xfe).dropLeft(c.uint8),
    value: (rng) => rng.below(256),
    read: `if (view.getUint16(i) !== 0xcafe) throw new Error("magic");
      v = bytes[i + 2];
      i += 3;`,
    write: "view.setUint16(i, 0xcafe); bytes[i + 2] = v; i += 3;",
  },
  {
    name: "string",
    codec: c.string(c.uint8),
    value: (rng) => word(rng),
    read: `const n = bytes[i++]; ${readText("n")}`,
    write: `bytes[i++] = v.length; ${WRITE_TEXT}`,
  },
  {
    name: "string after a varint",
    codec: c.string(c.vint),
    value: (rng) => word(rng),
    read: `${READ_VARINT} ${readText("n")}`,
    write: `${writeVarint("v.length")} ${WRITE_TEXT}`,
  },
  {
    name: "cstring",
    codec: c.cstring,
    value: (rng) => word(rng),
    read: `v = "";
      for (let byte; (byte = bytes[i++]) !== 0;) v += String.fromCharCode(byte);`,
    write: `${WRITE_TEXT} bytes[i++] = 0;`,
  },
  {
    name: "paddedString",
    codec: c.paddedString(12),
    value: (rng) => word(rng),
    read: `const end = i + 12;
      for (v = ""; i < end && bytes[i] !== 0;) v += String.fromCharCode(bytes[i++]);
      i = end;`,
    write: `const end = i + 12; ${WRITE_TEXT} while (i < end) bytes[i++] = 0;`,
  },
  {
    name: "utf16",
    codec: c.variableSizeBytes(c.uint8, c.utf16),
    value: (rng) => word(rng),
    read: `const end = bytes[i++] + i;
      for (v = ""; i < end; i += 2) v += String.fromCharCode(view.getUint16(i));`,
    write: `bytes[i++] = v.length * 2;
      for (let k = 0; k < v.length; k++, i += 2) view.setUint16(i, v.charCodeAt(k));`,
  },
  {
    name: "uint8Array",
    codec: c.uint8Array(c.uint8),
    value: (rng) => rng.bytes(rng.between(1, 20)),
    read: "const n = bytes[i++]; v = bytes.subarray(i, i += n);",
    write: "bytes[i++] = v.length; bytes.set(v, i); i += v.length;",
  },
  {
    name: "bytes",
    codec: c.bytes(6),
    value: (rng) => ByteVector.view(rng.bytes(6)),
    read: "v = ByteVector.view(bytes.subarray(i, i += 6));",
    write: "for (let k = 0; k < 6; k++) bytes[i++] = v.get(k);",
  },
  {
    name: "bits",
    codec: c.bits(16),
    value: (rng) => BitVector.view(rng.bytes(2)),
    read: "v = BitVector.view(bytes.subarray(i, i += 2));",
    write: "bytes[i++] = v.getByte(0); bytes[i++] = v.getByte(1);",
  },
];
