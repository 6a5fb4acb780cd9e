import {
  c,
  format,
  greedy,
  list,
  type Maker,
  nested,
  wrap,
} from "../_format.ts";

export const integrity: Maker[] = [
  nested(({ rng, any }) => {
    const position = rng.pick(["after", "before"] as const);
    const checksum = rng.pick(Object.values(c.checksums));
    return wrap(any(), (body) => c.checksummed(body, checksum, { position }));
  }),
  nested(({ rng, any }) => {
    const body = any();
    const checksum = rng.pick([c.checksums.internet, c.checksums.fletcher16]);
    const position = rng.pick([0, 3, 8]);
    return wrap(
      body,
      (codec) =>
        c.checksummed(c.ignore(24).dropLeft(codec), checksum, { position }),
    );
  }),
  nested(({ rng, solid }) => {
    const body = solid();
    const options = {
      position: rng.pick(["after", "before"] as const),
      report: true,
    } as const;
    return format(
      () => c.checksummed(body.make(), c.checksums.xor, options),
      () => ({ value: body.value() }),
      {
        nearMiss: () => ({
          value: body.value(),
          mismatch: { expected: rng.below(2), actual: 1 },
        }),
      },
    );
  }),
  greedy(({ rng, solid }) =>
    list(
      solid(),
      () => rng.below(4),
      (item) => c.checksummed(c.array(item), c.checksums.xor),
    )
  ),
];
