// Compression by the runtime's own streams.
//
// Runtimes disagree on which data to refuse: Node 20 ignores bytes after the
// end, and Deno accepts a stream that is cut short. workerd has no backpressure,
// so nothing would stop it at a limit. A `DecompressionStream` is therefore first
// tried on samples, and only its successes are believed. All else goes to the
// library's inflater, which gives one answer everywhere.

import type { DeflateOptions } from "../options.ts";

export type Format = NonNullable<DeflateOptions["format"]>;

const NAMES = { zlib: "deflate", raw: "deflate-raw", gzip: "gzip" } as const;

/** Data can grow 1,032 times, so the limit is passed by about 16 MiB at the most. */
const PIECE_BYTES = 16384;
const SAMPLE_BYTES = 262144;

export async function platformDeflate(
  bytes: Uint8Array,
  format: Format,
): Promise<Uint8Array<ArrayBuffer>> {
  // Early Node 20 has no "deflate-raw", which is zlib without its two ends.
  if (format === "raw") {
    return (await platformDeflate(bytes, "zlib")).slice(2, -4);
  }
  const stream = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream()
    .pipeThrough(new CompressionStream(NAMES[format]));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** What became of some pieces of input. */
interface Run {
  readonly output: Uint8Array[];
  size: number;
  /** How many pieces were taken. */
  taken: number;
  /** The message of the error that ended it. */
  error?: string;
}

async function run(
  pieces: Uint8Array[],
  format: Format,
  limit: number,
): Promise<Run> {
  const { readable, writable } = new DecompressionStream(NAMES[format]);
  const reader = readable.getReader();
  const writer = writable.getWriter();
  const result: Run = { output: [], size: 0, taken: 0 };

  async function read(): Promise<void> {
    while (true) {
      const { done, value } = await reader.read();
      if (done) return;
      result.output.push(value);
      result.size += value.length;
      if (result.size > limit) throw new RangeError("past the limit");
    }
  }

  async function write(): Promise<void> {
    for (const piece of pieces) {
      await writer.write(piece as Uint8Array<ArrayBuffer>);
      result.taken++;
    }
    await writer.close();
  }

  try {
    await Promise.all([read(), write()]);
  } catch (error) {
    result.error = String(error);
    reader.cancel().catch(() => {});
  }
  return result;
}

function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.subarray(i * size, (i + 1) * size),
  );
}

/** Gives the run if the pieces are exactly one whole, sound input. */
type Method = (
  pieces: Uint8Array[],
  format: Format,
  limit: number,
) => Promise<Run | undefined>;

/** As the standard has it, anything else is an error. */
async function byClosing(pieces: Uint8Array[], format: Format, limit: number) {
  const result = await run(pieces, format, limit);
  return result.error === undefined ? result : undefined;
}

/** The input was whole if one more byte gets the error that trailing data does. */
function byOverrunning(trailingError: string | undefined): Method {
  return async (pieces, format, limit) => {
    const result = await run([...pieces, Uint8Array.of(0)], format, limit);
    const isWhole = result.taken === pieces.length &&
      result.error === trailingError;
    return isWhole ? result : undefined;
  };
}

async function isSound(method: Method, format: Format, sample: Uint8Array) {
  const flipped = sample.with(-1, ~sample.at(-1)!);
  const faulty = [
    [sample.subarray(0, sample.length >> 1)],
    [sample.subarray(0, -1)],
    [sample, Uint8Array.of(0)],
    [Uint8Array.of(...sample, ...new Uint8Array(32))],
    [Uint8Array.of(...sample, 7, 7, 7)],
    // Raw data has no checksum, so it gets a block with a bad length instead.
    format === "raw" ? [Uint8Array.of(0, 0, 0, 0)] : [flipped],
  ];
  for (const pieces of faulty) {
    if (await method(pieces, format, Infinity)) return false;
  }
  return (await method([sample], format, Infinity))?.size === SAMPLE_BYTES;
}

async function findMethod(format: Format): Promise<Method | undefined> {
  const sample = await platformDeflate(new Uint8Array(SAMPLE_BYTES), format);
  const quarters = piecesOf(sample, Math.ceil(sample.length / 4));
  const stopped = await run(quarters, format, 0);
  if (stopped.taken > 1) return undefined;

  if (await isSound(byClosing, format, sample)) return byClosing;
  const overrun = await run([sample, Uint8Array.of(0)], format, Infinity);
  const method = byOverrunning(overrun.error);
  return await isSound(method, format, sample) ? method : undefined;
}

// Not promises: on Workers, one request must not wait for another's.
const methods: { [F in Format]?: Method | undefined } = {};

/** The output, or `undefined` if the runtime cannot vouch for it. */
export async function platformInflate(
  bytes: Uint8Array,
  format: Format,
  limit: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  if (!(format in methods)) {
    // The runtime may lack the streams, or the format.
    methods[format] = await findMethod(format).catch(() => undefined);
  }
  const result = await methods[format]?.(
    piecesOf(bytes, PIECE_BYTES),
    format,
    limit,
  );
  if (!result) return undefined;
  const whole = new Uint8Array(result.size);
  let at = 0;
  for (const part of result.output) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
