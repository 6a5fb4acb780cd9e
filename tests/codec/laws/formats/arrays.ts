import {
  ambiguous,
  c,
  format,
  greedy,
  leaf,
  list,
  type Maker,
  nested,
  sizeField,
  text,
} from "../_format.ts";

export const arrays: Maker[] = [
  nested(({ rng, any }) => {
    const count = rng.pick([c.vint, c.uint(2), c.uint(3)]);
    return list(any(), () => rng.below(4), (item) => c.arrayOfN(count, item));
  }),
  nested(({ rng, any }) => {
    const count = rng.between(1, 3);
    return list(any(), () => count, (item) => c.arrayOfN(count, item));
  }),
  nested(({ rng, any }) =>
    list(any(), () => rng.below(4), (item) =>
      c.arrayUntil(
        c.bool.unit(true).dropLeft(item),
        c.constant(c.bool, false),
      ))
  ),
  nested(({ rng, any }) => {
    const item = any();
    const key = rng.pick([c.cstring, c.string(c.uint(5))]);
    const entries = (letters: string) =>
      Object.fromEntries(
        rng.times(rng.below(4), () => [text(rng, letters, 3), item.value()]),
      );
    return format(
      () => c.objectOfN(c.uint(2), key, item.make()),
      () => entries("a1é"),
      { nearMiss: () => entries("a\0\ud800") },
    );
  }),
  greedy(({ rng, solid }) =>
    list(solid(), () => rng.below(4), (item) => c.array(item))
  ),
  greedy(({ rng }) =>
    format(
      () => c.arrayDelimited(0x2c, c.ascii),
      () => rng.times(rng.below(4), () => "a" + text(rng, "bc")),
    )
  ),
  nested(({ rng, solid }) => {
    const item = solid();
    return format(
      () =>
        c.arrayUntil(
          c.struct({ isLast: c.bool, item: item.make() }),
          ({ isLast }) => isLast,
        ),
      () => {
        const count = rng.between(1, 3);
        return rng.times(count, (i) => ({
          isLast: i + 1 === count,
          item: item.value(),
        }));
      },
    );
  }),
  leaf(({ rng }) => {
    const end = rng.times(rng.between(1, 3), () => 0);
    const numbers = (least: number) =>
      rng.times(rng.below(4), () => rng.between(least, 2) * 257);
    return format(
      () => c.arrayUntil(c.uint16, c.constant(Uint8Array.from(end))),
      () => numbers(1),
      { nearMiss: () => numbers(0) },
    );
  }),
  leaf(({ rng }) =>
    format(
      () => c.arrayOfN(c.uint(2), (index) => c.string(index)),
      () => rng.times(rng.below(4), (i) => "a".repeat(i)),
    )
  ),
  nested(({ rng, greedy }) => {
    const sizes = c.arrayOfN(c.uint(3), sizeField(rng));
    return list(
      greedy(),
      () => rng.below(3),
      (body) => c.arrayFor(sizes, (size) => c.variableSizeBits(size, body)),
    );
  }),
  nested(({ rng, greedy }) => {
    const offsets = c.arrayOfN(c.vint, sizeField(rng));
    return list(greedy(), () => rng.below(3), (body) =>
      c.arrayFor(
        offsets,
        (start, end) => c.variableSizeBits(end.minus(start), body),
        { pairs: true },
      ));
  }),
  nested(({ rng, solid }) => {
    const item = solid();
    const entry = c.struct({ id: c.uint(5), has: c.bool });
    return format(
      () =>
        c.arrayFor(c.arrayOfN(c.uint(2), entry), (entry) =>
          c.struct({
            id: entry.member("id"),
            item: c.optional(entry.member("has"), item.make()),
          })),
      () =>
        rng.times(rng.below(3), () => ({
          id: rng.below(32),
          item: rng.flip() ? item.value() : undefined,
        })),
    );
  }),
  greedy(({ rng, solid }) =>
    list(solid(), () => rng.below(3), (item) => c.array(c.lazily(() => item)))
  ),
  ambiguous(({ rng }) => {
    const repeat = rng.pick([
      () => c.array(c.ascii),
      () => c.arrayOfN(c.uint8, c.ascii),
      () => c.arrayUntil(c.ascii, c.constant(0x2c)),
      () => c.arrayDelimited(Uint8Array.of(0x2c, 0x2c), c.ascii),
      () =>
        c.arrayMultiplexed(
          (soFar, next) => soFar.concat(next),
          (input) => [input.take(16), input.drop(16)],
          c.ascii,
        ),
    ]);
    return format(
      repeat,
      () => rng.times(rng.below(4), () => text(rng, "a,", 2)),
    );
  }),
  ambiguous(({ rng }) => {
    const end = rng.pick([
      () => c.peek(c.constant(0)),
      () => c.ignore(0).complete(),
      () => c.choice(c.constant(0), c.constant(1, 0, 1)),
    ]);
    return format(
      () => c.tuple(c.arrayUntil(c.uint8, end()), c.array(c.uint8)),
      () => rng.times(2, () => rng.times(rng.below(3), () => rng.below(3))),
    );
  }),
  leaf(({ rng }) =>
    format(
      () => c.variableSizeDelimited(Uint8Array.of(0x2c, 0x2c), c.ascii),
      () => text(rng, "ab"),
      { nearMiss: () => text(rng, "a,") },
    )
  ),
];
