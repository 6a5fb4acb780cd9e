import type { BitVector } from "../../../../bits/mod.ts";
import {
  ambiguous,
  c,
  format,
  type Maker,
  nested,
  sizeField,
  wrap,
} from "../_format.ts";

const invert = (bits: BitVector) => bits.not();

/** Pads what it is given to whole bytes. */
function byteFilter(size: ReturnType<typeof sizeField>) {
  return c.bytes(size).xmap(
    (bytes) => bytes.not().toBitVector(),
    (bits) => bits.toByteVector().not(),
  );
}

export const filtered: Maker[] = [
  nested(({ rng, any, greedy }) => {
    const inverted = c.bits(sizeField(rng)).xmap(invert, invert);
    const inner = rng.below(2) === 0 ? any() : greedy();
    return wrap(inner, (body) => c.filtered(body, inverted));
  }),
  ambiguous(({ rng }) => {
    const filter = byteFilter(sizeField(rng));
    const element = c.uint(rng.between(1, 9));
    return format(
      () => c.filtered(c.array(element), filter),
      () => rng.times(rng.below(10), () => rng.below(2)),
    );
  }),
];
