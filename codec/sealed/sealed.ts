import type { Codec, DecodeOptions, EncodeOptions } from "../types.ts";
import type { Encodable } from "../values/encodable.ts";

/** Content that is still compressed, encrypted or unverified. */
export interface Sealed<A> {
  /**
   * Inflates, decrypts or verifies the content, and then decodes it. It rejects
   * with a `CodecError`, whose path and offset are within the content.
   */
  open(options?: DecodeOptions): Promise<A>;
}

/** A codec whose work on Web APIs is asynchronous, and so happens outside it. */
export interface SealedCodec<A> extends Codec<Sealed<A>> {
  /** Makes a value that this codec can encode. */
  seal<IsCall = true>(
    value: Encodable<A, IsCall>,
    options?: EncodeOptions,
  ): Promise<Sealed<A>>;
}
