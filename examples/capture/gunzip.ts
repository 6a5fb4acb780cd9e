import { ByteVector, StreamDecoder } from "@x/bits";
import type { BinaryInput } from "@x/bits";
import * as c from "@x/bits/codec";

const gzipMagic = StreamDecoder.tryOnce(c.peek(c.constant(0x1f, 0x8b)));

/** DEFLATE expands up to 1,032 times, so this bounds what one piece can become. */
const PIECE = 4096;

async function* inflated(
  source: AsyncIterable<BinaryInput>,
): AsyncIterable<Uint8Array> {
  let tail = ByteVector.empty;
  let offset = 0;
  let size = 0;
  let sourceFailure: unknown;

  async function* pieces(): AsyncIterable<Uint8Array<ArrayBuffer>> {
    try {
      for await (const chunk of source) {
        for (const piece of ByteVector.view(chunk).grouped(PIECE)) {
          tail = tail.concat(piece).takeRight(4).copy();
          offset += piece.size;
          yield piece.toUint8Array();
        }
      }
    } catch (error) {
      throw sourceFailure = error;
    }
  }

  const damaged = (cause?: unknown) =>
    new Error(
      `Cannot decompress: by byte ${offset} the gzip data is damaged, cut short or more than one member`,
      { cause },
    );
  try {
    const stream = ReadableStream.from(pieces()).pipeThrough(
      new DecompressionStream("gzip"),
    );
    for await (const chunk of stream) {
      size += chunk.length;
      yield chunk;
    }
  } catch (cause) {
    throw sourceFailure ?? damaged(cause);
  }
  // Some runtimes accept a truncated stream, so check the size in the trailer too.
  if (tail.size < 4 || c.uint32L.decode(tail) !== size % 2 ** 32) {
    throw damaged();
  }
}

/** The bytes of `source`, decompressed if they start as gzip does. */
export async function* gunzipIfNeeded(
  source: ReadableStream<Uint8Array>,
): AsyncIterable<BinaryInput> {
  const { values, remainder } = gzipMagic.decodePrefix(source);
  const isGzip = !(await values.next()).done;
  yield* isGzip ? inflated(remainder()) : remainder();
}
