import { codecOf, nodeOf } from "../_engine/codec.ts";
import { wrapping } from "../_engine/node.ts";
import type { Codec, Decoder, Encoder } from "../types.ts";

/** A codec from its two halves. */
export function fuse<A>(encoder: Encoder<A>, decoder: Decoder<A>): Codec<A> {
  const output = nodeOf(encoder);
  const input = nodeOf(decoder);
  return codecOf(wrapping<A>(output, "fuse", {
    args: [output, input],
    min: Math.min(output.min, input.min),
    isUnit: input.isUnit,
    read: (r) => r.read(input),
  }));
}
