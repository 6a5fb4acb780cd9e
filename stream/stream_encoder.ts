import { checkRange, show } from "../bits/_internal.ts";
import { type BinaryInput, BitVector } from "../bits/mod.ts";
import { nodeOf } from "../codec/_internal.ts";
import type { EncodeOptions, Encoder } from "../codec/mod.ts";
import { Packer, type Plan } from "./_packer.ts";
import { pullStream } from "./_pull_stream.ts";

/**
 * Encodes a stream of values as bytes. Values that do not fill whole bytes are
 * packed with no gaps, and only the last byte of the stream is padded. Everything
 * before an error is delivered.
 *
 * @example
 * ```ts
 * import { hex, StreamEncoder } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const file = StreamEncoder.emit(hex`cafe`).concat(StreamEncoder.many(c.uint(4)));
 * const body = ReadableStream.from([1, 2, 3]).pipeThrough(file.toTransformStream());
 * assert.ok(hex`cafe 1230`.equals(await new Response(body).arrayBuffer()));
 * ```
 */
export class StreamEncoder<in A> {
  #plan: Plan;

  private constructor(plan: unknown) {
    this.#plan = plan as Plan;
  }

  /** Encodes one value, if there is one. */
  static once<A>(encoder: Encoder<A>): StreamEncoder<A> {
    return new StreamEncoder({
      kind: "value",
      node: nodeOf(encoder),
      isLenient: false,
    });
  }

  /** Encodes every value. */
  static many<A>(encoder: Encoder<A>): StreamEncoder<A> {
    return StreamEncoder.once(encoder).repeat();
  }

  /** Encodes one value. If that fails, the value is left for the next encoder. */
  static tryOnce<A>(encoder: Encoder<A>): StreamEncoder<A> {
    return new StreamEncoder({
      kind: "value",
      node: nodeOf(encoder),
      isLenient: true,
    });
  }

  /** Encodes values up to the first that fails, which is left for the next encoder. */
  static tryMany<A>(encoder: Encoder<A>): StreamEncoder<A> {
    return StreamEncoder.tryOnce(encoder).repeat();
  }

  /** Writes `bits`, and takes no value. */
  static emit(bits: BinaryInput): StreamEncoder<unknown> {
    return new StreamEncoder({ kind: "bits", bits: BitVector.from(bits) });
  }

  /**
   * Passes all the remaining values on, as the pieces of a large body. A `Uint8Array`
   * that starts on a byte of the output is not copied. With `count`, a body of any
   * other number of bytes is an error.
   *
   * @example
   * ```ts
   * import { hex, StreamEncoder } from "@x/bits";
   * import * as c from "@x/bits/codec";
   * import assert from "node:assert/strict";
   *
   * const file = new Blob(["abc"]);
   * const entry = StreamEncoder.emit(c.uint16.encode(file.size))
   *   .concat(StreamEncoder.bytes(file.size));
   * const output = file.stream().pipeThrough(entry.toTransformStream());
   * assert.ok(hex`0003 616263`.equals(await new Response(output).arrayBuffer()));
   * ```
   */
  static bytes(count?: number): StreamEncoder<BinaryInput> {
    if (count !== undefined) checkRange("a count", count);
    return new StreamEncoder({ kind: "body", count, written: 0 });
  }

  /** This encoder, and then `next` on the values that it leaves. */
  concat<B>(next: StreamEncoder<B>): StreamEncoder<A & B> {
    if (!(next instanceof StreamEncoder)) {
      throw new TypeError(`Cannot use ${show(next)} as a StreamEncoder`);
    }
    return new StreamEncoder({
      kind: "concat",
      first: this.#plan,
      second: next.#plan,
    });
  }

  /** This encoder again and again, while there is a value and the last round took one. */
  repeat(): StreamEncoder<A> {
    return new StreamEncoder({ kind: "repeat", round: this.#plan });
  }

  /** A `TransformStream` from values to bytes. It closes when the encoder takes no more. */
  toTransformStream(
    options?: EncodeOptions,
  ): TransformStream<A, Uint8Array<ArrayBuffer>> {
    return pullStream(new Packer<A>(this.#plan, options));
  }
}
