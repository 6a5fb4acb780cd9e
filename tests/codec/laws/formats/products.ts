import {
  c,
  format,
  isUnit,
  leaf,
  type Maker,
  nested,
  text,
} from "../_format.ts";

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
  nested(({ any, solid }) => {
    const [first, second] = [any(), solid()];
    return format(
      () => c.structOf({ pair: c.tupleOf(first.make(), second.make()) }),
      () => ({ pair: [first.value(), second.value()] }),
    );
  }),
  leaf(({ rng }) => {
    const names = (alphabet: string) =>
      rng.times(
        rng.below(3),
        () => rng.times(2, () => rng.pick([...alphabet])).join(""),
      );
    return format(
      () =>
        c.struct({
          w: c.derived(c.uint8.xmap((n) => n - 1, (n) => n + 1), {
            default: 1,
          }),
        })
          .append(({ w }) => ({
            names: c.arrayUntil(
              c.string(w),
              c.fixedSizeBytes(w, c.constant(0)),
            ),
            gap: c.ignore(w),
          })),
      () => ({ names: names("ab") }),
      { nearMiss: () => ({ names: names("a\0") }) },
    );
  }),
  leaf(({ rng }) => {
    const bits = rng.between(1, 20);
    return format(
      () =>
        c.struct({
          id: c.uint(3),
          ...c.lsbFields({ size: c.derived(c.uint(3)), n: c.uint(bits) }),
        }).append(({ size }) => ({ text: c.string(size) })),
      () => ({
        id: rng.below(8),
        n: rng.below(2 ** bits),
        text: text(rng, "ab", 7),
      }),
    );
  }),
  leaf(({ rng }) => {
    const pack = rng.pick([undefined, 1, 2]);
    return format(
      () => c.cStruct({ a: c.uint8, b: c.uint32L, c: c.uint16 }, { pack }),
      () => ({ a: rng.below(256), b: rng.below(2 ** 32), c: rng.below(65536) }),
    );
  }),
];
