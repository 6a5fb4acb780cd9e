import { BitVector } from "../../../../bits/mod.ts";
import type { Random } from "../../_random.ts";
import {
  type AnyCodec,
  c,
  type Format,
  format,
  greedy,
  leaf,
  list,
  type Maker,
  nested,
  wrap,
} from "../_format.ts";

const marked = (bits: string, inner: Format) =>
  c.constant(BitVector.fromBin(bits)).dropLeft(inner.make());

const eitherValue = (rng: Random, a: Format, b: Format) => () =>
  rng.flip()
    ? { kind: "left", value: a.value() }
    : { kind: "right", value: b.value() };

export const choice: Maker[] = [
  leaf(({ rng }) =>
    format(
      () => c.mappedEnum(c.uint(3), { a: 1, b: 5 }),
      () => rng.pick(["a", "b"]),
    )
  ),
  nested(({ rng, solid }) => {
    const [a, b] = [solid(), solid()];
    return format(
      () => c.either(c.bool, a.make(), b.make()),
      eitherValue(rng, a, b),
    );
  }),
  nested(({ rng, solid }) => {
    const [a, b] = [solid(), solid()];
    return format(
      () => c.fallback(marked("10", a), marked("11", b)),
      eitherValue(rng, a, b),
    );
  }),
  nested(({ rng, solid }) => {
    const a = solid();
    return format(
      () =>
        c.choice(
          marked("0", a).xmap((x) => [x], (x) => x?.[0]),
          c.constant(0xff).dropLeft(c.vint),
        ),
      () => rng.flip() ? [a.value()] : rng.below(999),
    );
  }),
  nested(({ rng, solid }) => {
    const [a, b] = [solid(), solid()];
    const framing = rng.flip()
      ? undefined
      : (codec: AnyCodec) => c.variableSizeBits(c.vint, codec);
    return format(
      () =>
        c.union("is", c.uint(3), {
          a: [0, a.make()],
          b: [[1, 2], b.make()],
        }, {
          fallback: ["z", c.struct({})],
          framing,
        }),
      () =>
        rng.pick([
          () => ({ is: "a", ...a.value() }),
          () => ({ is: "b", tag: rng.between(1, 2), ...b.value() }),
          () => ({ is: "z", tag: rng.between(3, 7) }),
        ])(),
    );
  }),
  nested(({ rng, solid }) => {
    const a = solid();
    return format(
      () =>
        c.discriminated<unknown>(c.int8).singleton(-1, null)
          .case(4, a.make(), (x) => [x], (x) =>
            Array.isArray(x) ? x[0] : undefined),
      () => rng.flip() ? null : [a.value()],
    );
  }),
  nested(({ rng, solid }) => {
    const a = solid();
    return format(
      () =>
        c.optional(c.recover(c.constant(0x47)), a.make()).dropRight(
          c.constant(0),
        ),
      () => rng.flip() ? a.value() : undefined,
    );
  }),
  nested(({ solid }) => wrap(solid(), (codec) => c.lazily(() => codec))),
  nested(({ any }) =>
    wrap(
      any(),
      (codec) => codec.compact().withContext("context").withToString("named"),
    )
  ),
  nested(({ rng, any }) =>
    list(
      any(),
      () => rng.below(4),
      (item) =>
        c.uint(2).consume(
          (count) => c.arrayOfN(count, item),
          (items) => items?.length,
        ),
    )
  ),
  greedy(({ rng, solid }) => {
    const item = solid();
    return format(
      () => c.optional(c.bitsRemaining, item.make()),
      () => rng.flip() ? item.value() : undefined,
    );
  }),
  greedy(({ solid }) => wrap(solid(), (codec) => codec.complete())),
];
