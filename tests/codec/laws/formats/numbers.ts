import {
  ambiguous,
  c,
  format,
  greedy,
  leaf,
  type Maker,
  oneOf,
} from "../_format.ts";

const PAGE = "docs/codecs/numbers.md";

export const numbers: Maker[] = [
  leaf(({ rng }) =>
    oneOf(rng, [c.bool, c.boolOf(rng.between(1, 30))], () => rng.flip())
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.int64, c.int64L, c.vlong, c.vlongL, c.zlong, c.zlongL, c.svlong],
      () => BigInt.asIntN(64, rng.big(64)),
    )
  ),
  leaf(({ rng }) =>
    oneOf(rng, [c.uint64, c.uint64L, c.uvlong], () => rng.big(64))
  ),
  leaf(({ rng }) => {
    const bits = rng.between(1, rng.pick([70, 300]));
    return oneOf(
      rng,
      [c.bigint(bits), c.bigintL(bits)],
      () => BigInt.asIntN(bits, rng.big(bits)),
    );
  }),
  leaf(({ rng }) => {
    const bits = rng.between(1, rng.pick([70, 300]));
    return oneOf(rng, [c.ubigint(bits), c.ubigintL(bits)], () => rng.big(bits));
  }),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.vint, c.vintL, c.zint, c.zintL],
      () => Number(BigInt.asIntN(32, rng.big(32))),
    )
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.uvint, c.asNumber(c.uint64), c.asNumber(c.uvlong)],
      () => Number(rng.big(53)),
    )
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.float16, c.float16L, c.float32, c.float32L, c.float64, c.float64L],
      () => rng.pick([0, -0, NaN, Infinity, rng.between(-999, 999) / 8]),
      {
        loss: {
          stated: [PAGE, "Encoding rounds to the nearest"],
          explains: (given, decoded) =>
            Math.abs(decoded - given) <= Math.abs(given) / 2 ** 11,
        },
      },
    )
  ),
  leaf(({ rng }) =>
    oneOf(rng, [c.pbcd(3), c.lpbcd(3)], () => BigInt(rng.below(1000)))
  ),
  greedy(({ rng }) => format(() => c.vpbcd, () => rng.big(70))),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.svint, c.signedExpGolomb, c.asNumber(c.zlong), c.asNumber(c.svlong)],
      () => Number(rng.big(rng.between(1, 52)) * rng.pick([1n, -1n])),
      {
        nearMiss: () =>
          rng.pick([1, -1]) * (2 ** rng.between(52, 53) - rng.below(2)),
      },
    )
  ),
  leaf(({ rng }) =>
    format(() => c.expGolomb, () => Number(rng.big(rng.between(1, 52))), {
      nearMiss: () => 2 ** 53 - rng.below(3),
    })
  ),
  leaf(({ rng }) => {
    const factor = rng.pick([0.1, 0.25, -3]);
    const offset = rng.pick([0, -40, 0.5]);
    const raw = rng.pick([c.uint(7), c.int16L, c.zint]);
    return format(
      () => c.scaled(raw, { factor, offset }),
      () => rng.below(128) * factor + offset,
      {
        nearMiss: () => rng.between(-9999, 9999) / 7,
        loss: {
          stated: [PAGE, "takes the nearest step"],
          explains: (given, decoded) =>
            Math.abs(decoded - given) <= Math.abs(factor) * 0.5001,
        },
      },
    );
  }),
  leaf(({ rng }) => {
    const size = rng.pick([undefined, 14]);
    const options = {
      radix: rng.pick([8, 10, 16, 36]),
      size,
      terminator: rng.pick(["\0", "\r\n", size ? "" : " "]),
      signed: rng.flip(),
      padding: rng.pick(["zeros", "spaces-before", "spaces-after"] as const),
      upperCase: rng.flip(),
    };
    const value = () => rng.big(32) - (options.signed ? rng.big(32) : 0n);
    return rng.flip()
      ? format(() => c.textInteger({ ...options, bigint: true }), value, {
        nearMiss: () => BigInt.asIntN(80, rng.big(80)),
      })
      : format(() => c.textInteger(options), () => Number(value()), {
        nearMiss: () => Number(BigInt.asIntN(55, rng.big(55))),
      });
  }),
  ambiguous(({ rng }) =>
    format(
      () => c.tuple(c.textInteger(), c.uint8),
      () => [rng.below(1000), rng.between(40, 64)],
    )
  ),
];
