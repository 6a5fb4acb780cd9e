import zlib from "node:zlib";
import { seeded } from "../_model.ts";

export const FORMATS = [
  ["zlib", zlib.deflateSync, zlib.inflateSync],
  ["raw", zlib.deflateRawSync, zlib.inflateRawSync],
  ["gzip", zlib.gzipSync, zlib.gunzipSync],
] as const;

export const INVALID = { name: "InflateError", kind: "invalid-data" };

/** Skewed bytes with repeats at every distance, so that all kinds of code appear. */
export function compressible(size: number): Uint8Array {
  const random = seeded(size);
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size;) {
    const distance = 1 + random(Math.min(i, 2 ** random(17)));
    const run = i && !random(8) ? random(2 ** random(10)) : 0;
    for (const end = i + run; i < end; i++) bytes[i] = bytes[i - distance];
    bytes[i++] = random(2 ** random(9));
  }
  return bytes;
}
