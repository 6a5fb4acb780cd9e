import { c, greedy, list, type Maker, nested, wrap } from "../_format.ts";

export const integrity: Maker[] = [
  nested(({ rng, any }) => {
    const position = rng.pick(["after", "before"] as const);
    const checksum = rng.pick(Object.values(c.checksums));
    return wrap(any(), (body) => c.checksummed(body, checksum, { position }));
  }),
  greedy(({ rng, solid }) =>
    list(
      solid(),
      () => rng.below(4),
      (item) => c.checksummed(c.array(item), c.checksums.xor),
    )
  ),
];
