// The checksums that compression and hashing need, on plain bytes.

/**
 * Eight tables of 256 for a reflected CRC of up to 32 bits. Table `k` gives the
 * effect of a byte that is followed by `k` more.
 */
export function crcTables(reflectedPoly: number): Int32Array {
  const tables = new Int32Array(2048);
  for (let i = 0; i < 2048; i++) {
    let register = i < 256 ? i : tables[i - 256];
    for (let bit = 0; bit < 8; bit++) {
      register = register >>> 1 ^ reflectedPoly & -(register & 1);
    }
    tables[i] = register;
  }
  return tables;
}

/** Feeds `bytes` to a reflected register, eight at a time. */
export function crcUpdate(
  tables: Int32Array,
  register: number,
  bytes: Uint8Array,
): number {
  let i = 0;
  for (const end = bytes.length - 7; i < end; i += 8) {
    register = tables[1792 + (register & 255 ^ bytes[i])] ^
      tables[1536 + (register >> 8 & 255 ^ bytes[i + 1])] ^
      tables[1280 + (register >> 16 & 255 ^ bytes[i + 2])] ^
      tables[1024 + (register >>> 24 ^ bytes[i + 3])] ^
      tables[768 + bytes[i + 4]] ^ tables[512 + bytes[i + 5]] ^
      tables[256 + bytes[i + 6]] ^ tables[bytes[i + 7]];
  }
  for (; i < bytes.length; i++) {
    register = register >>> 8 ^ tables[register & 255 ^ bytes[i]];
  }
  return register;
}

let crc32Tables: Int32Array | undefined;

/** The CRC-32 of `bytes`, carrying on from the CRC of what came before. */
export function crc32Of(bytes: Uint8Array, previous = 0): number {
  crc32Tables ??= crcTables(0xedb88320);
  return ~crcUpdate(crc32Tables, ~previous, bytes) >>> 0;
}

export function adler32Of(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let i = 0; i < bytes.length; low %= 65521, high %= 65521) {
    // The sums stay under 2^31 for this long.
    for (const end = Math.min(i + 2048, bytes.length); i < end; i++) {
      high += low += bytes[i];
    }
  }
  return high * 65536 + low;
}
