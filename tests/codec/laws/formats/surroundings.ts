// Combinators that change where or how their body is written. Their faults show
// only when two or three are stacked, which random nesting seldom does.

import { c, type Format, format, type Parts, wrap } from "../_format.ts";
import { sealedFormat } from "./sealed.ts";

export type Surrounding = (inner: Format, parts: Parts) => Format;

export const surroundings: Surrounding[] = [
  (inner) => wrap(inner, (body) => c.lsbFirst(body)),
  (inner) => wrap(inner, (body) => c.ignore(3).dropLeft(body)),
  (inner) => wrap(inner, (body) => c.variableSizeBits(c.expGolomb, body)),
  (inner) => wrap(inner, (body) => c.region(c.pointer(c.uvint, body))),
  (inner) =>
    wrap(inner, (body) => c.checksummed(c.byteAligned(body), c.checksums.xor)),
  // The count grows by a few bits after the items have been written.
  (inner, { rng }) =>
    format(
      () =>
        c.struct({ count: c.derived(c.expGolomb) })
          .append(({ count }) => ({ items: c.arrayOfN(count, inner.make()) })),
      () => ({ items: rng.times(rng.between(1, 3), () => inner.value()) }),
    ),
  (inner, parts) => {
    const signer = c.digestSigner("SHA-1");
    const codec = c.fixedSizeSignature(20, inner.make(), signer);
    return sealedFormat(parts, inner, codec);
  },
];
