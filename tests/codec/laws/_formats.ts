// Random nested codecs, each with a way to make values that it must accept.

// deno-lint-ignore-file no-explicit-any
import { BitVector, ByteVector } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import type { Random } from "../_random.ts";

export interface Format {
  /** Builds the codec anew, so that each path has its own. */
  make(): c.Codec<any>;
  value(): any;
}

const format = (make: Format["make"], value: Format["value"]): Format => ({
  make,
  value,
});

function text(rng: Random, alphabet: string, most = 6) {
  const length = rng.below(20) ? rng.below(most + 1) : Math.min(70, most * 12);
  return rng.times(
    most > 4 ? length : rng.below(most + 1),
    () => rng.pick([...alphabet]),
  ).join("");
}

function integer(rng: Random): Format {
  const bits = rng.flip() ? rng.pick([8, 16, 24, 32]) : rng.between(1, 53);
  const [isSigned, order] = [rng.flip(), rng.pick(["", "L"])];
  const base = isSigned ? "int" : "uint";
  const named = rng.flip() && (c as any)[base + bits + order];
  return format(
    () => named || (c as any)[base + order](bits),
    () => Number(isSigned ? BigInt.asIntN(bits, rng.big(bits)) : rng.big(bits)),
  );
}

function leaf(rng: Random): Format {
  const n = rng.between(1, 70);
  const pattern = BitVector.view(rng.bytes(5)).take(rng.between(1, 40));
  const signed = (bits: number) => BigInt.asIntN(bits, rng.big(bits));
  const one = <T>(codecs: c.Codec<T>[], value: () => T) => {
    const codec = rng.pick(codecs);
    return format(() => codec, value);
  };
  const none = () => undefined;
  return rng.pick<() => Format>([
    () => one([c.bool, c.boolOf(n % 30 + 1)], () => rng.flip()),
    () =>
      one(
        [c.int64, c.int64L, c.vlong, c.vlongL, c.zlong, c.zlongL],
        () => signed(64),
      ),
    () => one([c.uint64, c.uint64L, c.uvlong], () => rng.big(64)),
    () => one([c.bigint(n), c.bigintL(n)], () => signed(n)),
    () => one([c.ubigint(n), c.ubigintL(n)], () => rng.big(n)),
    () => one([c.vint, c.vintL, c.zint, c.zintL], () => Number(signed(32))),
    () => one([c.uvint, c.asNumber(c.uint64)], () => Number(rng.big(53))),
    () =>
      one(
        [c.float16, c.float16L, c.float32, c.float32L, c.float64, c.float64L],
        () => rng.pick([0, -0, NaN, Infinity, rng.between(-999, 999) / 8]),
      ),
    () => one([c.pbcd(3), c.lpbcd(3)], () => BigInt(rng.below(1000))),
    () =>
      one([
        c.constant(pattern),
        c.constantLenient(pattern),
        c.ignore(n),
        c.uint8.unit(3),
      ], none),
    () => one([c.bits(n)], () => BitVector.view(rng.bytes(9)).take(n)),
    () => one([c.bytes(n % 5)], () => ByteVector.view(rng.bytes(n % 5))),
    () => one([c.uint8Array(c.uint(3))], () => rng.bytes(rng.below(8))),
    () => one([c.uuid], () => ByteVector.view(rng.bytes(16)).toUUID()),
    () =>
      one([
        c.cstring,
        c.string(c.vint),
        c.string(c.uint16L, { encoding: "utf-16be" }),
        c.nulTerminatedString({ encoding: "utf-16le" }),
      ], () => text(rng, rng.flip() ? "ab" : "aé€😀Ā\ufeff")),
    () =>
      one(
        [c.paddedString(4), c.paddedString(4, { pad: " " })],
        () => text(rng, "xy", 4),
      ),
    () =>
      one(
        [c.mappedEnum(c.uint(3), { a: 1, b: 5 })],
        () => rng.pick(["a", "b"] as const),
      ),
    () => one([c.provide(7)], () => 7 as const),
    () =>
      one(
        [c.typedArray(Int16Array, {
          count: c.uint(2),
          littleEndian: rng.flip(),
        })],
        () => new Int16Array(rng.bytes(rng.below(4) * 2).buffer),
      ),
  ])();
}

/** A format that reads to the end of its input. */
function greedy(rng: Random, depth: number): Format {
  const item = solid(rng, depth);
  const list = (value: () => unknown) => () => rng.times(rng.below(4), value);
  return rng.pick([
    format(() => c.array(item.make()), list(item.value)),
    format(() => c.array(item.make()), list(item.value)),
    format(() => c.utf8, () => text(rng, "aé€")),
    format(() => c.latin1, () => text(rng, "a\xff\x80")),
    format(
      () => c.bits(),
      () => BitVector.view(rng.bytes(3)).take(rng.below(24)),
    ),
    format(
      () => c.optional(c.bitsRemaining, item.make()),
      () => rng.flip() ? item.value() : undefined,
    ),
    format(() => item.make().complete(), item.value),
    format(
      () => c.arrayDelimited(0x2c, c.ascii),
      list(() => "a" + text(rng, "bc")),
    ),
    format(
      () => c.checksummed(c.array(item.make()), c.checksums.xor),
      list(item.value),
    ),
  ]);
}

/** A struct whose encoding is never empty. */
function solid(rng: Random, depth: number): Format {
  const fields = [
    integer(rng),
    ...rng.times(rng.below(4), () => randomFormat(rng, depth)),
  ];
  if (rng.flip()) fields.reverse();
  const names = ["a", "__proto__", "toString", 'q"\\\n'];
  const each = (pick: (field: Format) => unknown) =>
    Object.fromEntries(fields.map((field, i) => [names[i], pick(field)]));
  const isKept = fields.map((field) => !isUnit(field));
  return format(() => c.struct(each((field) => field.make()) as any), () => {
    const entries = Object.entries(each((field) => field.value()));
    return Object.fromEntries(entries.filter((_, i) => isKept[i]));
  });
}

function isUnit(format: Format): boolean {
  return (format.make() as any).node.isUnit;
}

function dependent(rng: Random, depth: number): Format {
  const [item, other, body] = [
    solid(rng, depth),
    solid(rng, depth),
    greedy(rng, depth),
  ];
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
          x: [1, item.make() as any],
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
}

function branching(rng: Random, depth: number): Format {
  const [a, b] = [solid(rng, depth), solid(rng, depth)];
  const marked = (bit: string, inner: Format) =>
    c.constant(BitVector.fromBin(bit)).dropLeft(inner.make());
  const side = () =>
    rng.flip()
      ? { kind: "left", value: a.value() }
      : { kind: "right", value: b.value() };
  const framing = rng.flip()
    ? undefined
    : <B>(codec: c.Codec<B>) => c.variableSizeBits(c.vint, codec);
  return rng.pick([
    format(() => c.either(c.bool, a.make(), b.make()), side),
    format(() => c.fallback(marked("10", a), marked("11", b)), side),
    format(
      () =>
        c.choice(
          marked("0", a).xmap((x) => [x], (x) => x?.[0]),
          c.constant(0xff).dropLeft(c.vint),
        ),
      () => rng.flip() ? [a.value()] : rng.below(999),
    ),
    format(
      () =>
        c.union("is", c.uint(3), {
          a: [0, a.make() as any],
          b: [[1, 2], b.make() as any],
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
    ),
    format(
      () =>
        c.discriminated<unknown>(c.int8).singleton(-1, null)
          .case(4, a.make(), (x) => [x], (x) =>
            Array.isArray(x) ? x[0] : undefined),
      () => rng.flip() ? null : [a.value()],
    ),
    format(
      () =>
        c.optional(c.recover(c.constant(0x47)), a.make()).dropRight(
          c.constant(0),
        ),
      () => rng.flip() ? a.value() : undefined,
    ),
  ]);
}

/** A format that ends by itself. */
export function randomFormat(rng: Random, depth: number): Format {
  if (depth <= 0 || !rng.below(5)) return rng.flip() ? integer(rng) : leaf(rng);
  const inner = () => randomFormat(rng, depth - 1);
  const wrap = (by: (codec: c.Codec<any>) => c.Codec<any>, of = inner()) =>
    format(() => by(of.make()), of.value);
  const list = (
    of: Format,
    by: (codec: c.Codec<any>) => c.Codec<any>,
    size = () => rng.below(4),
  ) => format(() => by(of.make()), () => rng.times(size(), of.value));
  const size = rng.pick([c.uint(21), c.uint32L, c.vint, c.uint24]);
  const n = rng.between(1, 3);
  const position = rng.pick(["after", "before"] as const);
  const checksum = rng.pick(Object.values(c.checksums));

  return rng.pick<() => Format>([
    () => solid(rng, depth - 1),
    () => solid(rng, depth - 1),
    () => dependent(rng, depth - 2),
    () => branching(rng, depth - 1),
    () => {
      const items = rng.times(rng.below(5), inner);
      const kept = items.filter((item) => !isUnit(item));
      return format(
        () => c.tuple(...items.map((item) => item.make())),
        () => kept.map((item) => item.value()),
      );
    },
    () =>
      list(inner(), (codec) => c.arrayOfN(n > 1 ? c.uint(n) : c.vint, codec)),
    () => list(inner(), (codec) => c.arrayOfN(n, codec), () => n),
    () =>
      list(
        inner(),
        (codec) =>
          c.arrayUntil(
            c.bool.unit(true).dropLeft(codec),
            c.constant(c.bool, false),
          ),
      ),
    () =>
      wrap((codec) => c.variableSizeBits(size, codec), greedy(rng, depth - 1)),
    () =>
      wrap((codec) =>
        c.variableSizeBytes(size, c.byteAligned(codec), { sizePadding: n })
      ),
    () =>
      wrap(
        (codec) => c.paddedVarAlignedBits(size, codec, n * 3),
        greedy(rng, depth - 1),
      ),
    () => wrap((codec) => c.fixedSizeBytes(7 + n, codec), integer(rng)),
    () =>
      wrap(
        (codec) => c.paddedFixedSizeBits(60, codec, c.constant(c.bool, true)),
        integer(rng),
      ),
    () =>
      wrap(
        (codec) => c.limitedSizeBits(n > 1 ? 2 ** 24 : 53, codec),
        n > 1 ? inner() : integer(rng),
      ),
    () => wrap((codec) => c.alignTo(n, codec)),
    () => wrap((codec) => c.lsbFirst(codec)),
    () => wrap((codec) => c.checksummed(codec, checksum, { position })),
    () => wrap((codec) => c.lazily(() => codec), solid(rng, depth - 1)),
    () =>
      wrap((codec) =>
        codec.compact().withContext("context").withToString("named")
      ),
    () =>
      wrap((codec) =>
        c.filtered(codec, c.bits(size).xmap((x) => x.not(), (x) => x.not()))
      ),
    () => {
      const of = inner();
      return format(
        () => c.variableSizePrefixedBits(size, c.bool, of.make()),
        () => [rng.flip(), of.value()],
      );
    },
    () =>
      list(
        inner(),
        (codec) =>
          c.uint(2).consume((count) => c.arrayOfN(count, codec), (items) =>
            items?.length),
      ),
  ])();
}
