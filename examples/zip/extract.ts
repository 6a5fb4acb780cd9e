// Takes one entry out of an archive, without holding it.

import { type BinaryReader, crc32 } from "@x/bits";
import {
  DEFLATED,
  ENCRYPTED,
  type Entry,
  localHeader,
  STORED,
} from "../formats/zip.ts";

const METHODS: Record<number, string | undefined> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
  98: "PPMd",
};

/** Why the entry cannot be extracted, if it cannot. */
export function obstacleOf({ flags, method }: Entry): string | undefined {
  if (flags & ENCRYPTED) return "it is encrypted";
  if (method === STORED || method === DEFLATED) return undefined;
  const name = METHODS[method] ? ` (${METHODS[method]})` : "";
  return `it is compressed by method ${method}${name}`;
}

export function hex32(value: number): string {
  return value.toString(16).padStart(8, "0");
}

function refusal(entry: Entry, why: string, cause?: unknown): Error {
  return new Error(`Cannot extract ${entry.name}: ${why}`, { cause });
}

async function* checked(
  entry: Entry,
  content: ReadableStream<Uint8Array>,
): AsyncIterable<Uint8Array> {
  let size = 0;
  let sum = crc32.builder();
  try {
    for await (const chunk of content) {
      size += chunk.length;
      if (size > entry.size) break;
      sum = sum.update(chunk);
      yield chunk;
    }
  } catch (cause) {
    throw refusal(entry, (cause as Error).message, cause);
  }
  if (size !== entry.size) {
    const how = size > entry.size ? "longer" : "shorter";
    throw refusal(entry, `it is ${how} than its stated ${entry.size} bytes`);
  }
  if (sum.result() !== entry.crc32) {
    throw refusal(
      entry,
      `its CRC is ${hex32(sum.result())}, not ${hex32(entry.crc32)}`,
    );
  }
}

/** The entry's content. If its size or CRC is wrong, that fails after the last piece. */
export async function extract(
  reader: BinaryReader,
  entry: Entry,
): Promise<AsyncIterable<Uint8Array>> {
  const obstacle = obstacleOf(entry);
  if (obstacle) throw refusal(entry, obstacle);
  reader.seek(entry.file.position);
  await reader.read(localHeader);
  const data = reader.stream(entry.compressedSize);
  if (entry.method === STORED) return checked(entry, data);
  const inflater = new DecompressionStream("deflate-raw") as TransformStream<
    Uint8Array,
    Uint8Array
  >;
  return checked(entry, data.pipeThrough(inflater));
}
