import { adler32Of } from "../../bits/_internal.ts";
import { type BitVector, crc32, crc32c } from "../../bits/mod.ts";
import { uint16, uint32, uint8 } from "../numbers/integers.ts";
import type { Checksum } from "./checksummed.ts";

function fletcher16(bits: BitVector): number {
  let low = 0;
  let high = 0;
  for (const byte of bits.toUint8Array()) {
    low = (low + byte) % 255;
    high = (high + low) % 255;
  }
  return high << 8 | low;
}

function internet(bits: BitVector): number {
  const bytes = bits.toUint8Array();
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) {
    sum += i & 1 ? bytes[i] : bytes[i] << 8;
  }
  while (sum > 0xffff) sum = sum % 0x10000 + Math.floor(sum / 0x10000);
  return sum ^ 0xffff;
}

/**
 * Common checksums, stored big-endian. Each pads a partial byte with zeros. For
 * another byte order, replace the codec: `{ ...checksums.crc32, codec: uint32L }`.
 */
export const checksums: {
  /** The CRC-32 of PNG, gzip and Ethernet. */
  readonly crc32: Checksum<number>;
  /** The CRC-32C of iSCSI and SCTP. */
  readonly crc32c: Checksum<number>;
  /** The Adler-32 of zlib. */
  readonly adler32: Checksum<number>;
  /** Fletcher-16. */
  readonly fletcher16: Checksum<number>;
  /** The ones' complement sum of IPv4 and ICMP. */
  readonly internet: Checksum<number>;
  /** All the bytes XORed together. */
  readonly xor: Checksum<number>;
} = {
  crc32: { codec: uint32, compute: (bits) => crc32(bits.toByteVector()) },
  crc32c: { codec: uint32, compute: (bits) => crc32c(bits.toByteVector()) },
  adler32: { codec: uint32, compute: (bits) => adler32Of(bits.toUint8Array()) },
  fletcher16: { codec: uint16, compute: fletcher16 },
  internet: { codec: uint16, compute: internet },
  xor: {
    codec: uint8,
    compute: (bits) => bits.toUint8Array().reduce((sum, byte) => sum ^ byte, 0),
  },
};
