import { c, format, isUnit, type Maker, nested } from "../_format.ts";

export const products: Maker[] = [
  nested(({ rng, any }) => {
    const items = rng.times(rng.below(5), any);
    const kept = items.filter((item) => !isUnit(item));
    return format(
      () => c.tuple(...items.map((item) => item.make())),
      () => kept.map((item) => item.value()),
    );
  }),
  nested(({ rng, solid, greedy }) => {
    const [item, other, body] = [solid(), solid(), greedy()];
    const count = rng.pick([c.uint(3), c.uint8, c.vint, c.uint16L]);
    const size = rng.pick([c.uint(20), c.vint, c.uint32]);
    const isNested = rng.flip();
    return format(() =>
      c.struct({
        count: c.derived(count),
        flag: c.derived(c.bool),
        size: c.derived(size),
        tag: c.derived(c.uint(2)),
        width: c.uint(3),
      }).append(({ count, flag, size, tag, width }) => {
        const items = c.arrayOfN(count.minus(1), item.make());
        return {
          inner: c.struct({ items: isNested ? c.lazily(() => items) : items }),
          maybe: c.optional(flag, other.make()),
          body: c.variableSizeBits(size, body.make()),
          tagged: c.union("is", tag, {
            x: [1, item.make()],
            y: [2, c.ignore(3)],
          }),
          gap: c.ignore(width),
          wide: c.conditional(width.map((bits) => bits > 3), c.uint8),
          chosen: width.flatMap((bits) => c.uint(bits + 1)),
          again: c.constant(c.uint(4), count),
        };
      }), () => {
      const width = rng.below(8);
      return {
        width,
        inner: { items: rng.times(rng.below(3), item.value) },
        maybe: rng.flip() ? other.value() : undefined,
        body: body.value(),
        tagged: rng.flip() ? { is: "x", ...item.value() } : { is: "y" },
        wide: width > 3 ? rng.below(256) : undefined,
        chosen: rng.below(2 ** (width + 1)),
      };
    });
  }),
];
