// gzip (RFC 1952), as a stream. A file is a series of members, and a
// DecompressionStream takes only one and cannot say where it ended. So the input
// is cut wherever a member could start, and one does if the four bytes before are
// the size of what has come out.

import { type BinaryInput, ByteVector, hex, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";

const gzipMagic = StreamDecoder.tryOnce(c.peek(c.constant(0x1f, 0x8b)));

/** The magic number, and the only compression method. */
const MEMBER_START = hex`1f 8b 08`;

/** DEFLATE expands up to 1,032 times, so this bounds what one piece can become. */
const PIECE = 4096;

/** Small pieces of `source`, with each `MEMBER_START` whole and first in its piece. */
async function* piecesOf(
  source: AsyncIterable<BinaryInput>,
): AsyncIterable<ByteVector> {
  let rest = ByteVector.empty;
  for await (const chunk of source) {
    rest = rest.concat(ByteVector.view(chunk));
    while (!MEMBER_START.startsWith(rest)) {
      const ahead = rest.take(PIECE);
      let end = ahead.indexOfSlice(MEMBER_START, 1);
      if (end < 0) {
        // The last bytes wait if the next ones could complete a start.
        const kept = [2, 1].find((n) => ahead.endsWith(MEMBER_START.take(n)));
        end = ahead.size - (kept ?? 0);
      }
      yield rest.take(end);
      rest = rest.drop(end);
    }
  }
  if (!rest.isEmpty) yield rest;
}

class Member {
  #stream = new DecompressionStream("gzip");
  #writer = this.#stream.writable.getWriter();
  #reader = this.#stream.readable.getReader();
  #reading: Promise<ReadableStreamReadResult<Uint8Array>> | undefined;
  #tail = ByteVector.empty;
  #size = 0;

  /** Whether the input so far ends with the size of the output, as a trailer does. */
  get isWhole(): boolean {
    return this.#tail.size === 4 &&
      c.uint32L.decode(this.#tail) === this.#size % 2 ** 32;
  }

  async *write(piece: ByteVector): AsyncIterable<Uint8Array> {
    this.#tail = this.#tail.concat(piece).takeRight(4).copy();
    const written = this.#writer.write(piece.toUint8Array());
    for (let chunk; (chunk = await this.#readUnless(written));) yield chunk;
  }

  /** The output that is still on its way. Only a pause shows that there is no more. */
  async *drain(): AsyncIterable<Uint8Array> {
    while (!this.isWhole) {
      const pause = Promise.withResolvers<void>();
      const timer = setTimeout(pause.resolve);
      const chunk = await this.#readUnless(pause.promise)
        .finally(() => clearTimeout(timer));
      if (!chunk) return;
      yield chunk;
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#writer.close(), this.#readUnless()]);
    // Some runtimes accept a truncated stream.
    if (!this.isWhole) throw new Error("The trailer is missing");
  }

  async #readUnless(...others: Promise<void>[]): Promise<Uint8Array | void> {
    this.#reading ??= this.#reader.read();
    const result = await Promise.race([this.#reading, ...others]);
    if (!result?.value) return;
    this.#reading = undefined;
    this.#size += result.value.length;
    return result.value;
  }
}

async function* inflated(
  source: AsyncIterable<BinaryInput>,
): AsyncIterable<Uint8Array> {
  let member = new Member();
  let offset = 0;

  async function* take(piece?: ByteVector): AsyncIterable<Uint8Array> {
    try {
      if (!piece || piece.startsWith(MEMBER_START)) yield* member.drain();
      if (!piece) return await member.close();
      if (member.isWhole && piece.startsWith(MEMBER_START)) {
        await member.close();
        member = new Member();
      }
      offset += piece.size;
      yield* member.write(piece);
    } catch (cause) {
      throw new Error(
        `Cannot decompress: by byte ${offset} the gzip data is damaged, cut short or followed by other data`,
        { cause },
      );
    }
  }

  for await (const piece of piecesOf(source)) yield* take(piece);
  yield* take();
}

/** The bytes of `source`, decompressed if they start as gzip does. */
export async function* gunzipIfNeeded(
  source: ReadableStream<Uint8Array>,
): AsyncIterable<BinaryInput> {
  const { values, remainder } = gzipMagic.decodePrefix(source);
  const isGzip = !(await values.next()).done;
  yield* isGzip ? inflated(remainder()) : remainder();
}
