import type { Chunk } from "../chunk/mod.ts";
import { pullStream } from "./_pull_stream.ts";
import { flushAndThrow } from "./_pulling/stage.ts";
import {
  batch,
  compose,
  feed,
  flushAfter,
  flushOnError,
} from "./_scan_runs.ts";

/**
 * The state of one run of a {@linkcode Scan}.
 *
 * Each method returns its outputs. An array is the cheapest way, and a
 * generator suits outputs that may be many, since it is read only on demand.
 * They are read to the end before the next call.
 *
 * @typeParam I The type of the inputs.
 * @typeParam O The type of the outputs.
 */
export interface ScanRun<I, O> {
  /** Takes one input, and gives the outputs that it makes due. */
  step: (input: I) => Iterable<O>;
  /**
   * Gives what is still held. It is called once: when the input ends, or
   * before the error when the source or `step` fails. It is not called if the
   * reader stops early.
   */
  flush?: () => Iterable<O>;
}

/**
 * A reusable stateful transform with a final flush. Each run has its own
 * state, and computes its outputs only as they are read.
 *
 * When its source or one of its steps fails, a run flushes what it holds and
 * then gives the error.
 *
 * @example Define one, and run it on an array and on a stream
 * ```ts
 * import { Scan } from "@x/bits/stream";
 * import assert from "node:assert/strict";
 *
 * const lines = new Scan<string, string>(() => {
 *   let rest = "";
 *   return {
 *     step(text) {
 *       const parts = (rest + text).split("\n");
 *       rest = parts.pop()!;
 *       return parts;
 *     },
 *     flush: () => rest ? [rest] : [],
 *   };
 * });
 * assert.deepEqual([...lines.run(["a\nb", "c\nd"])], ["a", "bc", "d"]);
 *
 * const lengths = ReadableStream.from(["a\nb", "c"])
 *   .pipeThrough(lines.map((line) => line.length).toTransformStream());
 * assert.deepEqual(await Array.fromAsync(lengths), [1, 2]);
 * ```
 *
 * @typeParam I The type of the inputs.
 * @typeParam O The type of the outputs.
 */
export class Scan<I, O> {
  readonly #start: () => ScanRun<I, O>;

  /** Defines a scan by a function that makes the state of one run. */
  constructor(start: () => ScanRun<I, O>) {
    this.#start = start;
  }

  /** A scan with no state, which transforms each input. */
  static lift<I, O>(transform: (input: I) => O): Scan<I, O> {
    return new Scan(() => ({ step: (input) => [transform(input)] }));
  }

  /**
   * Starts a run to drive by hand, as in an event handler or another scan.
   * Read each call's outputs to the end, and call `flush` last, even after
   * a failure.
   */
  start(): Required<ScanRun<I, O>> {
    const run = this.#start();
    return {
      step: run.step.bind(run),
      flush: () => run.flush?.() ?? [],
    };
  }

  /** Feeds the outputs of this scan to `next`. */
  andThen<P>(next: Scan<O, P>): Scan<I, P> {
    return new Scan(() => compose(this.start(), next.start()));
  }

  /** Transforms each output. */
  map<P>(transform: (output: O) => P): Scan<I, P> {
    return this.andThen(Scan.lift(transform));
  }

  /** Transforms each input before this scan sees it. */
  contramap<H>(transform: (input: H) => I): Scan<H, O> {
    return Scan.lift(transform).andThen(this);
  }

  /**
   * The same scan over batches, such as the chunks of a decoder's
   * `toChunkStream()`, so that a stream pays for each batch and not for each
   * value. An output chunk holds what one batch made ready. It is never empty,
   * and has at most `maxSize` values, 1,024 by default.
   *
   * @example
   * ```ts
   * import { Chunk } from "@x/bits/chunk";
   * import { Scan } from "@x/bits/stream";
   * import assert from "node:assert/strict";
   *
   * const doubled = ReadableStream.from([Chunk.of(1, 2), Chunk.of(3)])
   *   .pipeThrough(Scan.lift((n: number) => n * 2).chunked().toTransformStream());
   * assert.deepEqual(await Array.fromAsync(doubled, String), [
   *   "Chunk(2, 4)",
   *   "Chunk(6)",
   * ]);
   * ```
   *
   * @throws {RangeError} If `maxSize` is not a positive integer.
   */
  chunked(
    { maxSize = 1024 }: { maxSize?: number } = {},
  ): Scan<Iterable<I>, Chunk<O>> {
    if (!Number.isInteger(maxSize) || maxSize < 1) {
      throw new RangeError(
        `Cannot use ${maxSize} as maxSize: the range is the integers from 1`,
      );
    }
    return new Scan(() => {
      const run = this.start();
      return {
        step: (inputs) => batch(feed(run, inputs), maxSize),
        flush: () => batch(run.flush(), maxSize),
      };
    });
  }

  /** Runs over a `Chunk` or any other iterable, as the result is read. */
  *run(inputs: Iterable<I>): IterableIterator<O> {
    const run = this.start();
    yield* flushAfter(run, feed(run, inputs));
  }

  /**
   * Runs over an async iterable, as the result is read. Leaving the loop early
   * closes the source.
   */
  async *runAsync(
    inputs: AsyncIterable<I> | Iterable<I>,
  ): AsyncIterableIterator<O> {
    const run = this.start();
    try {
      for await (const input of inputs) {
        for (const output of run.step(input)) yield output;
      }
    } catch (error) {
      for (const output of flushAndThrow(run.flush, error)) yield output;
    }
    for (const output of run.flush()) yield output;
  }

  /**
   * Starts a run as a `TransformStream`. It works only as its reader pulls,
   * taking one input at a time and computing at most 256 of its outputs ahead,
   * and delivers every output before an error.
   */
  toTransformStream(): TransformStream<I, O> {
    const run = this.start();
    return pullStream<I, O>({
      step(input): Iterable<O> {
        try {
          const outputs = run.step(input);
          return Array.isArray(outputs) ? outputs : flushOnError(run, outputs);
        } catch (error) {
          return flushAndThrow(run.flush, error);
        }
      },
      flush: run.flush,
    });
  }
}
