// zlib (RFC 1950), raw DEFLATE (RFC 1951) and gzip (RFC 1952), on plain bytes.

import { checkRange } from "../_check.ts";
import { adler32Of, crc32Of } from "../_hashes/checksums.ts";
import { show } from "../_show.ts";
import type { DeflateOptions, InflateOptions } from "../options.ts";
import { Inflater } from "./inflater.ts";

const DEFAULT_INFLATE_LIMIT = 67108864;

export function checkFormat(format: string): void {
  if (!["zlib", "raw", "gzip"].includes(format)) {
    throw new RangeError(
      `Cannot use ${show(format)} as a format: expected zlib, raw or gzip`,
    );
  }
}

export async function deflate(
  input: Uint8Array,
  { format = "zlib" }: DeflateOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkFormat(format);
  const stream = new Blob([input as Uint8Array<ArrayBuffer>]).stream()
    .pipeThrough(new CompressionStream(format === "gzip" ? format : "deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  // Early Node 20 has no "deflate-raw", which is zlib without its two ends.
  return format === "raw" ? bytes.slice(2, -4) : bytes;
}

/** Throws an `InflateError`, whose `kind` tells bad data from too much of it. */
export function inflate(
  input: Uint8Array,
  { format = "zlib", limit = DEFAULT_INFLATE_LIMIT }: InflateOptions = {},
): Uint8Array<ArrayBuffer> {
  checkFormat(format);
  if (limit !== Infinity) checkRange("a limit", limit);
  const reader = new Inflater(input, limit);
  if (format === "raw") reader.stream();
  else if (format === "zlib") readZlib(reader);
  else {
    // A gzip file is a series of members.
    do readGzip(reader, input); while (input[reader.at] === 0x1f);
  }
  if (reader.at < input.length) reader.fail("trailing data");
  return reader.output.slice(0, reader.size);
}

/** Reads 32 bits, lowest byte first unless `flip` is 24. */
function expect(reader: Inflater, value: number, flip = 0): void {
  for (let shift = 0; shift < 32; shift += 8) {
    if (reader.bits(8) !== (value >> (shift ^ flip) & 255)) {
      reader.fail("checksum mismatch");
    }
  }
}

function readZlib(reader: Inflater): void {
  const header = reader.bits(8) << 8 | reader.bits(8);
  // Method 8, a window of at most 32 KiB and no preset dictionary.
  if ((header & 0x8f20) !== 0x0800 || header % 31) {
    reader.fail("bad zlib header");
  }
  reader.stream();
  expect(reader, adler32Of(reader.output.subarray(0, reader.size)), 24);
}

function skipString(reader: Inflater): void {
  while (reader.bits(8));
}

function readGzip(reader: Inflater, input: Uint8Array): void {
  const { at, size } = reader;
  if (reader.bits(16) !== 0x8b1f || reader.bits(8) !== 8) {
    reader.fail("bad gzip header");
  }
  const flags = reader.bits(8);
  reader.skip(48);
  if (flags & 4) reader.skip(reader.bits(16) * 8); // extra field
  if (flags & 8) skipString(reader); // file name
  if (flags & 16) skipString(reader); // comment
  const check = crc32Of(input.subarray(at, reader.at)) & 0xffff;
  if (flags > 31 || flags & 2 && reader.bits(16) !== check) {
    reader.fail("bad gzip header");
  }
  reader.stream();
  expect(reader, crc32Of(reader.output.subarray(size, reader.size)));
  expect(reader, reader.size - size);
}
