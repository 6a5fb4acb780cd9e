import { adler32Of, crc32cOf, crc32Of } from "../../bits/_internal.ts";
import { uint16, uint32, uint8 } from "../numbers/integers.ts";
import { overBytes } from "./_summing.ts";
import type { Checksum } from "./checksummed.ts";

/** Fletcher's sums stay under 2^31 for this many bytes. */
const FLETCHER_RUN = 2048;

function fletcher16(bytes: Uint8Array, start: number, end: number): number {
  let low = 0;
  let high = 0;
  for (let i = start; i < end;) {
    for (const stop = Math.min(i + FLETCHER_RUN, end); i < stop; i++) {
      low += bytes[i];
      high += low;
    }
    low %= 255;
    high %= 255;
  }
  return (high << 8) | low;
}

function internet(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  let i = start;
  for (; i + 1 < end; i += 2) sum += (bytes[i] << 8) | bytes[i + 1];
  if (i < end) sum += bytes[i] << 8;
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return sum ^ 0xffff;
}

function xor(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let i = start; i < end; i++) sum ^= bytes[i];
  return sum;
}

// In ones' complement arithmetic, all ones is a second form of zero.

function matchesFletcher(stored: number, computed: number): boolean {
  const reduced = (((stored >> 8) % 255) << 8) | ((stored & 0xff) % 255);
  return stored === computed || reduced === computed;
}

function matchesInternet(stored: number, computed: number): boolean {
  return stored === computed || (stored === 0xffff && computed === 0);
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
  /** Fletcher-16. Either half may be `ff` for 0. */
  readonly fletcher16: Checksum<number>;
  /** The ones' complement sum of IPv4 and ICMP. It may be `ffff` for 0. */
  readonly internet: Checksum<number>;
  /** All the bytes XORed together. */
  readonly xor: Checksum<number>;
} = {
  crc32: { codec: uint32, compute: /* @__PURE__ */ overBytes(crc32Of) },
  crc32c: { codec: uint32, compute: /* @__PURE__ */ overBytes(crc32cOf) },
  adler32: { codec: uint32, compute: /* @__PURE__ */ overBytes(adler32Of) },
  fletcher16: {
    codec: uint16,
    compute: /* @__PURE__ */ overBytes(fletcher16),
    matches: matchesFletcher,
  },
  internet: {
    codec: uint16,
    compute: /* @__PURE__ */ overBytes(internet),
    matches: matchesInternet,
  },
  xor: { codec: uint8, compute: /* @__PURE__ */ overBytes(xor) },
};
