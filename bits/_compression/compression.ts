// zlib, raw DEFLATE and gzip, on plain bytes.

import { checkRange } from "../_check.ts";
import { show } from "../_show.ts";
import type { DeflateOptions, InflateOptions } from "../options.ts";
import { readDeflate } from "./inflater.ts";
import { Input, type Reading } from "./input.ts";
import { Output } from "./output.ts";
import { type Format, platformDeflate, platformInflate } from "./platform.ts";
import { isAtGzipMember, readGzipMember, readZlib } from "./wrappers.ts";

const DEFAULT_LIMIT = 67108864;
/** A guess at how much data grows, for the size of the first array. */
const USUAL_RATIO = 4;
/** Below this much input, setting up the runtime's stream costs more than it saves. */
const MIN_PLATFORM_BYTES = 8192;

export function checkFormat(format: string): void {
  if (!["zlib", "raw", "gzip"].includes(format)) {
    throw new RangeError(
      `Cannot use ${show(format)} as a format: expected zlib, raw or gzip`,
    );
  }
}

function checkLimit(limit: number = DEFAULT_LIMIT): number {
  return limit === Infinity ? limit : checkRange("a limit", limit);
}

export async function deflate(
  input: Uint8Array,
  { format = "zlib" }: DeflateOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkFormat(format);
  return await platformDeflate(input, format);
}

function readStream(format: Format, input: Input, output: Output): Reading {
  checkFormat(format);
  if (format === "raw") return readDeflate(input, output);
  if (format === "zlib") return readZlib(input, output);
  return readGzipMember(input, output);
}

/** Rejects with an `InflateError`, whose `kind` tells bad data from too much of it. */
export async function inflate(
  bytes: Uint8Array,
  options: InflateOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { format = "zlib" } = options;
  checkFormat(format);
  const limit = checkLimit(options.limit);
  if (bytes.length >= MIN_PLATFORM_BYTES) {
    const output = await platformInflate(bytes, format, limit);
    if (output) return output;
  }
  return inflateSync(bytes, options);
}

/** `inflate` by the library's own inflater alone. */
export function inflateSync(
  bytes: Uint8Array,
  { format = "zlib", limit, allowTrailing }: InflateOptions = {},
): Uint8Array<ArrayBuffer> {
  const input = new Input(bytes);
  const output = new Output(checkLimit(limit), bytes.length * USUAL_RATIO);
  do {
    const { done } = readStream(format, input, output).next();
    if (!done) input.fail("the data is cut short", bytes.length);
  } while (format === "gzip" && isAtGzipMember(input));
  if (input.at < bytes.length && !allowTrailing) input.fail("trailing data");
  return output.bytes.slice(0, output.size);
}

/** Where `compressedLength` has got to in one stream. It starts as `{}`. */
export interface CompressedProgress {
  input?: Input;
  reading?: Reading;
  error?: unknown;
}

/**
 * The length of the stream, or the one gzip member, that `bytes` starts with, or
 * `undefined` if it needs more input. It throws an `InflateError` for damage, or
 * for output past `limit`. It keeps no output, so a wrong checksum is left for
 * `inflate` to find.
 *
 * Called again with the same `progress` and more of the same data, which may
 * have moved, it goes on where it stopped.
 */
export function compressedLength(
  bytes: Uint8Array,
  format: Format,
  limit?: number,
  progress: CompressedProgress = {},
): number | undefined {
  if (progress.error) throw progress.error;
  const input = progress.input ??= new Input(bytes);
  progress.reading ??= readStream(format, input, new Output(checkLimit(limit)));
  input.bytes = bytes;
  try {
    const { done } = progress.reading.next();
    return done && !input.isPastEnd ? input.at : undefined;
  } catch (error) {
    progress.error = error;
    throw error;
  }
}
