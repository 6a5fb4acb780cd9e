import type { BinaryInput } from "../bits/mod.ts";
import type { CodecError, DecodeOptions, Decoder } from "../codec/mod.ts";

/** The limits on a stream. Those of {@linkcode DecodeOptions} apply to each record. */
export interface StreamOptions extends DecodeOptions {
  /** The largest record to accept, or `Infinity`. The default is 64 MiB. */
  readonly maxRecordBytes?: number;
}

/** Takes a stream's input as it comes. See `StreamDecoder.toSink`. */
export interface DecoderSink {
  /** Delivers every value that `chunk` completes, and then throws any error. */
  push(chunk: BinaryInput): void;
  /** Ends the input. It throws if that is in the middle of a record. */
  end(): void;
  /** Whether the decoder has finished or failed. Further input is then dropped. */
  readonly isFinished: boolean;
}

/** The values at the start of a source, and a way to get the rest of it. */
export interface StreamPrefix<Values, Chunks> {
  /** The values. Stopping, finishing or failing leaves the source open. */
  readonly values: Values;
  /** The input after the last value read. Read it to the end or return it, to release the source. */
  remainder(): Chunks;
}

/** Input that was passed over. */
export interface Skipped {
  /** Where it starts in the stream. */
  readonly bitOffset: number;
  /** How long it is. */
  readonly bitLength: number;
  /** Why the record at its start did not decode. */
  readonly error: CodecError;
}

/** How to find the next record after damage. */
export interface ResyncOptions {
  /** What every record starts with. It is tried first, and is not consumed. */
  readonly sync?: Decoder<unknown>;
  /** How many more records must decode after one that is found. The default is 0. */
  readonly confirm?: number;
  /** How far to move between tries. The default is 8. */
  readonly stepBits?: number;
}
