import { BitVector } from "../../../../bits/mod.ts";
import type { Random } from "../../_random.ts";
import {
  ambiguous,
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
  leaf(({ rng }) =>
    format(
      () =>
        c.mappedEnum(c.uint(3), { a: 1, b: c.range(4, 5), alias: 1 }, {
          keepUnknown: true,
        }),
      () => rng.pick(["a", "b", 0, 7]),
      { nearMiss: () => rng.pick([1, 5, 8, "alias", "c"]) },
    )
  ),
  leaf(({ rng }) =>
    format(
      () =>
        c.match(c.uint(5), [
          [c.range(0, 7), (tag) => tag.minus(4)],
          [c.range(8, 11), (tag) => c.string(tag.minus(8))],
          [c.range(12, 13), (tag) => c.arrayOfN(tag.minus(12), c.bool)],
          [14, c.provide(null)],
          [15, c.float32],
          [16, c.float64],
          [17, c.cstring],
        ]),
      () => rng.pick([-4, 3, 4, 0.1, "", "éa", "éé", [], [true], null]),
      { nearMiss: () => rng.pick([[true, true], [1], "long\0", 1n, {}]) },
    )
  ),
  nested(({ rng, solid }) => {
    const [a, b] = [solid(), solid()];
    const isDerived = rng.flip();
    const boxed = (is: string, { make }: Format) =>
      c.struct({ is: c.provide(is), value: make() });
    return format(
      () =>
        c.struct({ kind: isDerived ? c.derived(c.uint16) : c.uint16 } as {
          kind: AnyCodec;
        }).append(({ kind }) => ({
          body: c.match(kind, [
            [[0, 2], boxed("a", a)],
            [c.range(3, 999), boxed("b", b)],
          ]),
        })),
      () => {
        const [kind, is, item] = rng.pick(
          [[2, "a", a], [700, "b", b]] as const,
        );
        const body = { is, value: item.value() };
        return isDerived ? { body } : { kind, body };
      },
    );
  }),
  nested(({ rng, solid }) => {
    const [a, b] = [solid(), solid()];
    return format(
      () =>
        c.struct({ flag: c.bool }).append(({ flag }) => ({
          a: c.conditional(flag, a.make()),
          order: c.endiannessDependent(flag, c.uint16, c.uint16L),
          b: c.withDefault(c.optional(c.bool, b.make()), b.make()),
        })),
      () => {
        const flag = rng.flip();
        const order = rng.below(999);
        return { flag, a: flag ? a.value() : undefined, order, b: b.value() };
      },
    );
  }),
  ambiguous(({ rng }) => {
    const flags = [
      c.bitsRemaining,
      c.recover(c.constant(1)),
      c.lookahead(c.constant(1)),
    ];
    const [first, second] = [rng.pick(flags), rng.pick(flags)];
    return format(
      () => c.tuple(c.optional(first, c.uint8), c.optional(second, c.uint8)),
      () => rng.times(2, () => rng.pick([undefined, 0, 1])),
    );
  }),
  ambiguous(({ rng }) =>
    format(
      () => c.tuple(c.peek(c.uint(4)), c.uint8),
      () => [rng.below(2), rng.below(32)],
    )
  ),
  ambiguous(({ rng }) =>
    format(
      () => c.array(c.choice(c.constant(1, 2), c.uint8, c.uint16)),
      () => rng.times(rng.below(4), () => rng.pick([undefined, 1, 2, 300])),
    )
  ),
  ambiguous(({ rng }) =>
    format(
      () => c.fallback(c.uint8, c.constant(1).dropLeft(c.provide(0))),
      () => ({ kind: rng.pick(["left", "right"]), value: rng.below(2) }),
    )
  ),
  ambiguous(({ rng }) =>
    format(
      () =>
        c.discriminated<number>(c.uint8)
          .subcase(c.range(0, 3), c.int8, (n) => n < 0 ? n : undefined)
          .subcase(2, c.uint8, (n) => n),
      () => rng.pick([-1, 5, 200]),
    )
  ),
];
