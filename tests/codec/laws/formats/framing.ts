import { c, format, type Maker, nested, sizeField, wrap } from "../_format.ts";

export const framing: Maker[] = [
  nested(({ rng, greedy }) => {
    const size = sizeField(rng);
    return wrap(greedy(), (body) => c.variableSizeBits(size, body));
  }),
  nested(({ rng, any }) => {
    const [size, sizePadding] = [sizeField(rng), rng.between(1, 3)];
    return wrap(
      any(),
      (body) => c.variableSizeBytes(size, c.byteAligned(body), { sizePadding }),
    );
  }),
  nested(({ rng, any }) => {
    const [size, body] = [sizeField(rng), any()];
    return format(
      () => c.variableSizePrefixedBits(size, c.bool, body.make()),
      () => [rng.flip(), body.value()],
    );
  }),
  nested(({ rng, greedy }) => {
    const [size, multiple] = [sizeField(rng), rng.pick([3, 6, 9])];
    return wrap(
      greedy(),
      (body) => c.paddedVarAlignedBits(size, body, multiple),
    );
  }),
  nested(({ rng, integer }) => {
    const size = rng.between(8, 10);
    return wrap(integer(), (body) => c.fixedSizeBytes(size, body));
  }),
  nested(({ integer }) =>
    wrap(
      integer(),
      (body) => c.paddedFixedSizeBits(60, body, c.constant(c.bool, true)),
    )
  ),
  nested(({ rng, any, integer }) =>
    rng.flip()
      ? wrap(any(), (body) => c.limitedSizeBits(2 ** 24, body))
      : wrap(integer(), (body) => c.limitedSizeBits(53, body))
  ),
  nested(({ rng, any }) => {
    const multiple = rng.between(1, 3);
    return wrap(any(), (body) => c.alignTo(multiple, body));
  }),
  nested(({ any }) => wrap(any(), (body) => c.lsbFirst(body))),
];
