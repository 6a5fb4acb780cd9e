import { c, leaf, type Maker, oneOf } from "../_format.ts";

export const numbers: Maker[] = [
  leaf(({ rng }) =>
    oneOf(rng, [c.bool, c.boolOf(rng.between(1, 30))], () => rng.flip())
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.int64, c.int64L, c.vlong, c.vlongL, c.zlong, c.zlongL],
      () => BigInt.asIntN(64, rng.big(64)),
    )
  ),
  leaf(({ rng }) =>
    oneOf(rng, [c.uint64, c.uint64L, c.uvlong], () => rng.big(64))
  ),
  leaf(({ rng }) => {
    const bits = rng.between(1, 70);
    return oneOf(
      rng,
      [c.bigint(bits), c.bigintL(bits)],
      () => BigInt.asIntN(bits, rng.big(bits)),
    );
  }),
  leaf(({ rng }) => {
    const bits = rng.between(1, 70);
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
    oneOf(rng, [c.uvint, c.asNumber(c.uint64)], () => Number(rng.big(53)))
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.float16, c.float16L, c.float32, c.float32L, c.float64, c.float64L],
      () => rng.pick([0, -0, NaN, Infinity, rng.between(-999, 999) / 8]),
    )
  ),
  leaf(({ rng }) =>
    oneOf(rng, [c.pbcd(3), c.lpbcd(3)], () => BigInt(rng.below(1000)))
  ),
];
