import { bin, ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { equal } from "./assert.ts";

/** Enough calls to see a codec both cold and warm. */
const ROUNDS = 300;

/** A case that encodes and decodes, on a byte and off one. */
export function roundTrip<A>(
  codec: c.Codec<A>,
  value: NoInfer<A>,
  wire: ByteVector,
) {
  const shifted = c.tuple(c.uint(3), codec as c.Codec<unknown>);
  const unaligned = bin`101`.concat(wire);
  return () => {
    for (let i = 0; i < ROUNDS; i++) {
      equal(ByteVector.view(codec.encode(value)).toHex(), wire.toHex());
      equal(codec.decode(wire), value);
      equal(shifted.encodeBits([5, value]).toBin(), unaligned.toBin());
      equal(shifted.decode(unaligned), [5, value]);
    }
  };
}
