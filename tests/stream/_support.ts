import assert from "node:assert/strict";
import { BitVector, ByteVector } from "../../bits/mod.ts";
import type { CodecError } from "../../codec/mod.ts";
import type { StreamDecoder, StreamOptions } from "../../stream/mod.ts";
import { plain } from "../codec/_support.ts";

/** Hex, in which `/` ends a chunk. */
export function chunksOf(text: string) {
  return text.split("/").map((part) => ByteVector.fromHex(part).toUint8Array());
}

export async function drain<A>(source: Iterable<A> | AsyncIterable<A>) {
  const values: A[] = [];
  try {
    for await (const value of source) values.push(value);
    return { values, error: undefined };
  } catch (error) {
    return { values, error: error as CodecError };
  }
}

/** Every way of running `decoder`, on the given cuts and on single bits, gives `values` and then `error`. */
export async function assertStreams<A>(
  decoder: StreamDecoder<A>,
  text: string,
  values: unknown[],
  error?: object,
  options?: StreamOptions,
) {
  const whole = BitVector.concat(chunksOf(text));
  for (const chunks of [chunksOf(text), [whole], [...whole.grouped(1)]]) {
    const source = () => ReadableStream.from<Uint8Array | BitVector>(chunks);
    const runs = [
      decoder.decode(chunks, options),
      decoder.decode(source(), options),
      decoder.decodePrefix(chunks, options).values,
      source().pipeThrough(decoder.toTransformStream(options)),
      async function* () {
        for await (
          const batch of source().pipeThrough(decoder.toChunkStream(options))
        ) yield* batch;
      }(),
      function* () {
        const seen: A[] = [];
        try {
          const sink = decoder.toSink((value) => seen.push(value), options);
          chunks.forEach((chunk) => sink.push(chunk));
          sink.end();
        } finally {
          yield* seen;
        }
      }(),
    ];
    for (const run of runs) {
      const result = await drain(run);
      assert.deepEqual(plain(result.values), plain(values));
      if (!error) assert.ifError(result.error);
      else {
        assert.throws(() => {
          throw result.error;
        }, error);
      }
    }
  }
}

/** A source that stays open, and that records what its reader asks of it. */
export function openSource(next: (index: number) => Uint8Array | undefined) {
  const log = { pulls: 0, cancelled: Promise.withResolvers<unknown>() };
  const stream = new ReadableStream<Uint8Array>({
    pull(controller) {
      const chunk = next(log.pulls++);
      return chunk ? controller.enqueue(chunk) : new Promise(() => {});
    },
    cancel: log.cancelled.resolve,
  }, { highWaterMark: 0 });
  return { stream, log };
}

/** Lets every pending promise settle. */
export function settle() {
  return new Promise((resolve) => setTimeout(resolve, 0));
}
