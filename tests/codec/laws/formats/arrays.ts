import {
  c,
  format,
  greedy,
  list,
  type Maker,
  nested,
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
  greedy(({ rng, solid }) =>
    list(solid(), () => rng.below(4), (item) => c.array(item))
  ),
  greedy(({ rng }) =>
    format(
      () => c.arrayDelimited(0x2c, c.ascii),
      () => rng.times(rng.below(4), () => "a" + text(rng, "bc")),
    )
  ),
];
