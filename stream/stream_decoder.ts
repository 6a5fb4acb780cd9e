import { checkRange, show } from "../bits/_internal.ts";
import type { BinaryInput } from "../bits/mod.ts";
import { Chunk } from "../chunk/mod.ts";
import { buildForOneValue, codecOf, FAIL, nodeOf } from "../codec/_internal.ts";
import type { Decoder, Either } from "../codec/mod.ts";
import { Machine, type Op } from "./_decoding/machine.ts";
import { decodeAll, ready } from "./_decoding/iterate.ts";
import * as ops from "./_decoding/ops/mod.ts";
import { decodePrefix } from "./_decoding/prefix.ts";
import { strict } from "./_decoding/strict.ts";
import { type Outputs, pullStream, Spread } from "./_pull_stream.ts";
import type {
  DecoderSink,
  ResyncOptions,
  Skipped,
  StreamOptions,
  StreamPrefix,
} from "./types.ts";

/** How many values are decoded ahead of a reader that takes them one by one. */
const READ_AHEAD = 1024;
const DEFAULT_BATCH_SIZE = 4096;
/** The most bytes whose bits can be counted exactly. */
const MAX_BYTES = 2 ** 50 - 1;

/** The steps of a decoder, for `BinaryReader`. */
export let opOf: (decoder: StreamDecoder<unknown>) => Op;

/**
 * Decodes values from input that arrives in chunks. The output does not depend
 * on where the chunks are cut, and every value before an error is delivered. A
 * decoder is immutable, and each run has its own state.
 *
 * @example
 * ```ts
 * import { StreamDecoder } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * // One byte gives the width of all the numbers that follow.
 * const numbers = StreamDecoder.once(c.uint8)
 *   .flatMap((width) => StreamDecoder.many(c.uint(width)));
 *
 * const source = ReadableStream.from([Uint8Array.of(16, 0), Uint8Array.of(1, 0, 2)]);
 * const values = source.pipeThrough(numbers.toTransformStream());
 * assert.deepEqual(await Array.fromAsync(values), [1, 2]);
 * ```
 */
export class StreamDecoder<out A> {
  #op: Op;

  private constructor(op: unknown) {
    this.#op = op as Op;
  }

  static {
    opOf = (decoder) => {
      if (decoder instanceof StreamDecoder) return decoder.#op;
      throw new TypeError(`Cannot use ${show(decoder)} as a StreamDecoder`);
    };
  }

  /** Emits nothing and reads nothing. */
  static get empty(): StreamDecoder<never> {
    return new StreamDecoder(() => {});
  }

  /** One value. Bad or missing input is an error. */
  static once<A>(decoder: Decoder<A>): StreamDecoder<A> {
    return new StreamDecoder(ops.once(nodeOf(decoder), false));
  }

  /** Values to the end of the input. Input that ends inside one is an error. */
  static many<A>(decoder: Decoder<A>): StreamDecoder<A> {
    return new StreamDecoder(ops.many(nodeOf(decoder), false));
  }

  /** One value, or none if it does not decode. Its input is then left unread. */
  static tryOnce<A>(decoder: Decoder<A>): StreamDecoder<A> {
    return new StreamDecoder(ops.once(nodeOf(decoder), true));
  }

  /** Values up to the first that does not decode, whose input is left unread. */
  static tryMany<A>(decoder: Decoder<A>): StreamDecoder<A> {
    return new StreamDecoder(ops.many(nodeOf(decoder), true));
  }

  /**
   * Values to the end of the input, each a `right`. After damage it moves on until
   * a record decodes, and reports what it passed over as one `left`.
   */
  static resync<A>(
    decoder: Decoder<A>,
    { sync, confirm = 0, stepBits = 8 }: ResyncOptions = {},
  ): StreamDecoder<Either<Skipped, A>> {
    return new StreamDecoder(ops.resync(
      nodeOf(decoder),
      sync && nodeOf(sync),
      checkRange("confirm", confirm),
      checkRange("stepBits", stepBits, undefined, 1),
    ));
  }

  /** Emits `value` without reading. */
  static emit<A>(value: A): StreamDecoder<A> {
    const op: Op = (m, task) => m.emit(value, task.context);
    return new StreamDecoder(op);
  }

  /** Emits `values` without reading. Each run iterates them anew. */
  static emits<A>(values: Iterable<A>): StreamDecoder<A> {
    return new StreamDecoder(ops.emits(values));
  }

  /** Fails with `error`. */
  static raiseError(error: unknown): StreamDecoder<never> {
    return new StreamDecoder(() => {
      throw error;
    });
  }

  /**
   * The next `count` bytes, or the rest, in pieces as they arrive. Nothing is held, and
   * a piece that starts on a byte is a view of its chunk.
   *
   * @example
   * ```ts
   * import { StreamDecoder } from "@x/bits";
   * import * as c from "@x/bits/codec";
   * import assert from "node:assert/strict";
   *
   * const body = StreamDecoder.once(c.uint8).flatMap((size) => StreamDecoder.bytes(size));
   * const pieces = body.decode([Uint8Array.of(3, 10), Uint8Array.of(11, 12, 99)]);
   * assert.deepEqual([...pieces], [Uint8Array.of(10), Uint8Array.of(11, 12)]);
   * ```
   */
  static bytes(count?: number): StreamDecoder<Uint8Array> {
    if (count === undefined) return new StreamDecoder(ops.bytes(undefined));
    const bits = checkRange("a count", count, MAX_BYTES) * 8;
    return new StreamDecoder(ops.bytes(bits));
  }

  /** Skips a number of bits, or all the rest, without holding them. */
  static ignore(bits?: number): StreamDecoder<never> {
    if (bits !== undefined) checkRange("a size", bits);
    return new StreamDecoder(ops.ignore(bits));
  }

  /** Runs `decoder` on the next `bits` alone, as they arrive, and skips what it leaves. */
  static isolate<A>(bits: number, decoder: StreamDecoder<A>): StreamDecoder<A> {
    const op = opOf(decoder);
    return new StreamDecoder(ops.isolate(checkRange("a size", bits), op));
  }

  /** Runs this decoder on the next `bits` alone, and skips what it leaves. */
  isolate(bits: number): StreamDecoder<A> {
    return StreamDecoder.isolate(bits, this);
  }

  /** Converts each value. */
  map<B>(transform: (value: A) => B): StreamDecoder<B> {
    return new StreamDecoder(ops.around(this.#op, { pipe: transform }));
  }

  /** Keeps the values that a type guard accepts. */
  filter<B extends A>(test: (value: A) => value is B): StreamDecoder<B>;
  /** Keeps the values that pass `test`. */
  filter(test: (value: A) => unknown): StreamDecoder<A>;
  filter(test: (value: A) => unknown): StreamDecoder<A> {
    return this.map((value) => test(value) ? value : FAIL as A);
  }

  /** After each value, runs the decoder that it chooses on the input that follows. */
  flatMap<B>(next: (value: A) => StreamDecoder<B>): StreamDecoder<B> {
    const bind = (value: A) => opOf(buildForOneValue(next, value));
    return new StreamDecoder(ops.around(this.#op, { bind }));
  }

  /**
   * This decoder, and then `next` on what it leaves. A function may recurse to any
   * depth, and the recursion ends without an error where the input does. With
   * `required`, missing input is an error there too.
   */
  concat<B>(
    next: StreamDecoder<B> | (() => StreamDecoder<B>),
    { required = false }: { readonly required?: boolean } = {},
  ): StreamDecoder<A | B> {
    const second = typeof next === "function"
      ? ops.lazy(next, opOf, !required)
      : opOf(next);
    return new StreamDecoder(ops.concat(this.#op, second));
  }

  /**
   * On an error, goes on with the decoder that `recover` gives, from the start of
   * the failing record or after the failing `isolate`. A source's error is not caught.
   */
  handleErrorWith<B>(
    recover: (error: unknown) => StreamDecoder<B>,
  ): StreamDecoder<A | B> {
    const handle = ops.handler((error) => opOf(recover(error)));
    return new StreamDecoder(ops.around(this.#op, { handle }));
  }

  /** A plain decoder of all the values, for input that is already in memory. */
  strict(): Decoder<A[]> {
    return codecOf(strict<A>(this.#op));
  }

  /** A `TransformStream` from chunks of input to values. It decodes as its reader pulls. */
  toTransformStream(options?: StreamOptions): TransformStream<BinaryInput, A> {
    const m = new Machine(this.#op, READ_AHEAD, options);
    return transform<A>(m, (values) => new Spread(values));
  }

  /**
   * Like `toTransformStream`, with the values in batches, which is much faster. A
   * batch holds what is ready, up to `maxSize` values, by default 4,096.
   */
  toChunkStream(
    options: StreamOptions & { readonly maxSize?: number } = {},
  ): TransformStream<BinaryInput, Chunk<A>> {
    const maxSize = options.maxSize ?? DEFAULT_BATCH_SIZE;
    const room = checkRange("maxSize", maxSize, undefined, 1);
    return transform(new Machine(this.#op, room, options), Chunk.view<A>);
  }

  /** The values of an asynchronous source. Stopping or finishing cancels it. */
  decode(
    source: AsyncIterable<BinaryInput> | ReadableStream<BinaryInput>,
    options?: StreamOptions,
  ): AsyncIterableIterator<A>;
  /** The values of input in memory, or of a synchronous source of chunks. */
  decode(
    source: BinaryInput | Iterable<BinaryInput>,
    options?: StreamOptions,
  ): IterableIterator<A>;
  decode(source: unknown, options?: StreamOptions): unknown {
    return decodeAll(new Machine(this.#op, READ_AHEAD, options), source);
  }

  /**
   * Like `decode`, but the rest of the source can be had afterwards. The remainder
   * is what had been buffered, as a `BitVector`, and then the source's own chunks.
   */
  decodePrefix(
    source: AsyncIterable<BinaryInput> | ReadableStream<BinaryInput>,
    options?: StreamOptions,
  ): StreamPrefix<AsyncIterableIterator<A>, AsyncIterableIterator<BinaryInput>>;
  /** The same for input in memory, or a synchronous source. */
  decodePrefix(
    source: BinaryInput | Iterable<BinaryInput>,
    options?: StreamOptions,
  ): StreamPrefix<IterableIterator<A>, IterableIterator<BinaryInput>>;
  decodePrefix(
    source: unknown,
    options?: StreamOptions,
  ): StreamPrefix<unknown, unknown> {
    return decodePrefix(new Machine(this.#op, 1, options), source);
  }

  /**
   * A synchronous run that calls `onValue` as input is pushed, for event handlers.
   *
   * @example
   * ```ts
   * import { StreamDecoder } from "@x/bits";
   * import * as c from "@x/bits/codec";
   * import assert from "node:assert/strict";
   *
   * const seen: number[] = [];
   * const sink = StreamDecoder.many(c.uint16).toSink((value) => seen.push(value));
   * sink.push(Uint8Array.of(0, 1, 0));
   * assert.deepEqual(seen, [1]);
   * assert.throws(() => sink.end(), { kind: "insufficient-bits", bitOffset: 16 });
   * ```
   */
  toSink(onValue: (value: A) => void, options?: StreamOptions): DecoderSink {
    const m = new Machine(this.#op, 1, options);
    const drain = () => {
      for (const value of ready<A>(m)) onValue(value);
    };
    drain();
    return {
      push(chunk) {
        if (m.input.isEnded) {
          throw new TypeError("Cannot push: the input has ended");
        }
        if (!m.isFinished) m.input.push(chunk);
        drain();
      },
      end() {
        m.input.isEnded = true;
        drain();
      },
      get isFinished() {
        return m.isFinished;
      },
    };
  }
}

/** `wrap` makes one output of each batch of values. */
function transform<O>(
  m: Machine,
  wrap: (values: never[]) => O | Spread<O>,
): TransformStream<BinaryInput, O> {
  function* batches(): Iterable<O | Spread<O>> {
    for (let values = m.next(); values.length > 0; values = m.next()) {
      yield wrap(values as never[]);
    }
  }
  const outputs = batches as () => Outputs<O>;
  // One step more finds that there is no further batch.
  const stepsPerRead = Math.ceil(READ_AHEAD / m.room) + 1;
  return pullStream<BinaryInput, O>({
    start: outputs,
    step(chunk) {
      m.input.push(chunk);
      return outputs();
    },
    flush(failed) {
      m.input.isEnded = !failed;
      return outputs();
    },
    isFinished: () => m.isFinished,
  }, stepsPerRead);
}
