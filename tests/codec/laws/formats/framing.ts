import { BitVector } from "../../../../bits/mod.ts";
import {
  c,
  format,
  greedy,
  leaf,
  type Maker,
  nested,
  sizeField,
  text,
  wrap,
} from "../_format.ts";

const PADDING_LOSS = [
  "docs/codecs/framing.md",
  "reads the padding as part of its value",
] as const;

const sizes: Maker[] = [
  nested(({ rng, greedy }) => {
    const size = sizeField(rng);
    return wrap(greedy(), (body) => c.variableSizeBits(size, body));
  }),
  nested(({ rng, any }) => {
    const size = sizeField(rng);
    const options = rng.flip() ? { sizePadding: rng.between(1, 3) } : undefined;
    return wrap(
      any(),
      (body) => c.variableSizeBytes(size, c.byteAligned(body), options),
    );
  }),
  leaf(({ rng }) => {
    const size = rng.pick([c.uint8, c.int8, c.uint16L, c.uint(5), c.vint]);
    return format(
      () => c.variableSizeBytes(size, c.ascii, { min: 2, max: 8 }),
      () => `ab${text(rng, "xyz", 6)}`,
      { nearMiss: () => text(rng, "xyz", 12) },
    );
  }),
  leaf(({ rng }) => {
    const size = rng.pick([c.uint8, c.int8, c.vint]);
    return format(
      () => c.variableSizeBytes(size, c.ascii),
      () => "x".repeat(rng.below(128)),
      { nearMiss: () => "x".repeat(rng.pick([127, 128, 255, 256])) },
    );
  }),
  nested(({ rng, any }) => {
    const [size, body, inBits] = [sizeField(rng), any(), rng.flip()];
    return format(
      () =>
        inBits
          ? c.variableSizePrefixedBits(size, c.bool, body.make())
          : c.variableSizePrefixedBytes(
            size,
            c.bool,
            c.byteAligned(body.make()),
          ),
      () => [rng.flip(), body.value()],
    );
  }),
  leaf(({ rng }) => {
    const unit = rng.pick([1, 8]);
    const peek = unit === 1 ? c.peekVariableSizeBits : c.peekVariableSizeBytes;
    const frame = (size: number, actual = size) =>
      BitVector.view(Uint8Array.of(size))
        .concat(BitVector.view(rng.bytes(8)).take(actual * unit));
    return format(() => peek(c.uint8), () => frame(rng.below(8)), {
      nearMiss: () => frame(rng.below(4), rng.below(4)),
    });
  }),
];

const fixedSizes: Maker[] = [
  nested(({ rng, integer }) => {
    const [size, inBits] = [rng.between(7, 10), rng.flip()];
    return wrap(
      integer(),
      (body) =>
        inBits
          ? c.fixedSizeBits(size * 8 - 3, body)
          : c.fixedSizeBytes(size, body),
    );
  }),
  leaf(({ rng }) =>
    format(() => c.fixedSizeBytes(3, c.ascii), () => "abc", {
      nearMiss: () => text(rng, "ab", 4),
      loss: {
        stated: PADDING_LOSS,
        explains: (given, decoded) => decoded === given.padEnd?.(3, "\0"),
      },
    })
  ),
  nested(({ rng, integer }) => {
    const inBits = rng.flip();
    return wrap(
      integer(),
      (body) =>
        inBits
          ? c.paddedFixedSizeBits(60, body, c.constant(c.bool, true))
          : c.paddedFixedSizeBytes(9, c.byteAligned(body), c.constant(0x20)),
    );
  }),
  leaf(({ rng }) => {
    const inBits = rng.flip();
    return format(
      () =>
        inBits ? c.exactSizeBits(24, c.ascii) : c.exactSizeBytes(3, c.ascii),
      () => "abc",
      { nearMiss: () => text(rng, "ab", 4) },
    );
  }),
  nested(({ rng, any, integer }) =>
    rng.flip()
      ? wrap(any(), (body) => c.limitedSizeBits(2 ** 24, body))
      : wrap(integer(), (body) => c.limitedSizeBits(53, body))
  ),
  nested(({ integer }) =>
    wrap(integer(), (body) => c.limitedSizeBytes(7, body))
  ),
];

const padding: Maker[] = [
  nested(({ rng, greedy }) => {
    const [size, multiple] = [sizeField(rng), rng.pick([3, 6, 9])];
    return wrap(
      greedy(),
      (body) => c.paddedVarAlignedBits(size, body, multiple),
    );
  }),
  greedy(({ rng }) => {
    const [size, multiple] = [sizeField(rng), rng.pick([2, 4])];
    const options = { optionalAtEnd: rng.flip() };
    return format(
      () => c.array(c.paddedVarAlignedBytes(size, c.ascii, multiple, options)),
      () => rng.times(rng.below(3), () => text(rng, "ab")),
    );
  }),
  nested(({ rng, any }) => {
    const multiple = rng.between(1, 3);
    const options = { optionalAtEnd: rng.below(4) === 0 };
    return wrap(any(), (body) => c.alignTo(multiple, body, options));
  }),
  nested(({ any }) => wrap(any(), (body) => c.lsbFirst(body))),
  // Bit fields of every width, since they have their own code in there.
  nested(({ rng, integer, any }) => {
    const parts = rng.times(
      rng.between(2, 6),
      () => rng.below(5) > 0 ? integer() : any(),
    );
    return format(
      () =>
        c.lsbFirst(
          c.tuple(...parts.map((part) => c.arrayOfN(1, part.make()))),
        ),
      () => parts.map((part) => [part.value()]),
    );
  }),
  nested(({ rng, integer }) => {
    const parts = rng.times(rng.between(2, 6), integer);
    return format(
      () => c.lsbFirst(c.tuple(...parts.map((part) => part.make()))),
      () => parts.map((part) => part.value()),
    );
  }),
];

export const framing: Maker[] = [...sizes, ...fixedSizes, ...padding];
