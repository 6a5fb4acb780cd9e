// What zlib (RFC 1950) and gzip (RFC 1952) put around a DEFLATE stream. The
// checksum of the output is verified only if the output is kept.

import { adler32Of, crc32Of } from "../_hashes/checksums.ts";
import { readDeflate } from "./inflater.ts";
import type { Input, Reading } from "./input.ts";
import type { Output } from "./output.ts";

const DEFLATE_METHOD = 8;

const ZLIB_MAX_WINDOW = 7;
const ZLIB_DICTIONARY = 0x20;

const GZIP_MAGIC = 0x8b1f;
const GZIP_HEADER_CRC = 0x02;
const GZIP_EXTRA = 0x04;
const GZIP_NAME = 0x08;
const GZIP_COMMENT = 0x10;
const GZIP_RESERVED = 0xe0;

function* readInteger(
  input: Input,
  size: number,
  order: "big" | "little",
): Reading<number> {
  const start = input.at;
  yield* input.skipBytes(size);
  let value = 0;
  for (let i = 0; i < size; i++) {
    const index = order === "big" ? i : size - 1 - i;
    value = value * 256 + input.bytes[start + index];
  }
  return value;
}

export function* readZlib(input: Input, output: Output): Reading {
  const header = yield* readInteger(input, 2, "big");
  const method = (header >> 8) & 15;
  const window = header >> 12;
  const isValid = method === DEFLATE_METHOD && window <= ZLIB_MAX_WINDOW &&
    !(header & ZLIB_DICTIONARY) && header % 31 === 0;
  if (!isValid) input.fail("bad zlib header");

  yield* readDeflate(input, output);
  const sum = yield* readInteger(input, 4, "big");
  if (output.isKept && sum !== adler32Of(output.bytes, 0, output.size)) {
    input.fail("checksum mismatch");
  }
}

export function* readGzipMember(input: Input, output: Output): Reading {
  yield* readGzipHeader(input);
  const start = output.size;
  yield* readDeflate(input, output);
  const sum = yield* readInteger(input, 4, "little");
  if (output.isKept && sum !== crc32Of(output.bytes, start, output.size)) {
    input.fail("checksum mismatch");
  }
  const size = yield* readInteger(input, 4, "little");
  if (size !== (output.size - start) % 2 ** 32) input.fail("checksum mismatch");
}

/** Whether what follows is meant as another member. */
export function isAtGzipMember(input: Input): boolean {
  return (input.peek() & 0xffff) === GZIP_MAGIC;
}

function* readGzipHeader(input: Input): Reading {
  const start = input.at;
  const check = (isValid: boolean) => isValid || input.fail("bad gzip header");
  check((yield* readInteger(input, 2, "little")) === GZIP_MAGIC);
  check((yield* readInteger(input, 1, "little")) === DEFLATE_METHOD);
  const flags = yield* readInteger(input, 1, "little");
  check(!(flags & GZIP_RESERVED));
  // The time, the compressor's effort and the operating system.
  yield* input.skipBytes(6);
  if (flags & GZIP_EXTRA) {
    yield* input.skipBytes(yield* readInteger(input, 2, "little"));
  }
  if (flags & GZIP_NAME) yield* skipString(input);
  if (flags & GZIP_COMMENT) yield* skipString(input);
  if (flags & GZIP_HEADER_CRC) {
    const sum = crc32Of(input.bytes, start, input.at) & 0xffff;
    check((yield* readInteger(input, 2, "little")) === sum);
  }
}

function* skipString(input: Input): Reading {
  while (true) {
    const end = input.bytes.indexOf(0, input.at);
    if (end >= 0) return yield* input.skipBytes(end + 1 - input.at);
    input.position = Math.max(input.position, input.bytes.length * 8);
    yield;
  }
}
