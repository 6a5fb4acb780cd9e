import { BitVector, ByteVector } from "../../../../bits/mod.ts";
import { c, format, greedy, leaf, type Maker, oneOf } from "../_format.ts";

export const values: Maker[] = [
  leaf(({ rng }) => {
    const pattern = BitVector.view(rng.bytes(5)).take(rng.between(1, 40));
    return oneOf(rng, [
      c.constant(pattern),
      c.constantLenient(pattern),
      c.ignore(rng.between(1, 70)),
      c.uint8.unit(3),
    ], () => undefined);
  }),
  leaf(({ rng }) => {
    const size = rng.between(1, 70);
    return format(
      () => c.bits(size),
      () => BitVector.view(rng.bytes(9)).take(size),
    );
  }),
  leaf(({ rng }) => {
    const size = rng.below(5);
    return format(() => c.bytes(size), () => ByteVector.view(rng.bytes(size)));
  }),
  leaf(({ rng }) =>
    format(() => c.uint8Array(c.uint(3)), () => rng.bytes(rng.below(8)))
  ),
  leaf(({ rng }) =>
    format(() => c.uuid, () => ByteVector.view(rng.bytes(16)).toUUID())
  ),
  leaf(() => format(() => c.provide(7), () => 7)),
  leaf(({ rng }) =>
    oneOf(rng, [
      c.fuse(c.uint8, c.uint(8)),
      c.choice(c.fail<number>("never"), c.uint8),
      c.primitive<number>({
        name: "halves",
        minBits: 8,
        decode: (input) => input.uint(3) + 8 * input.read(c.uint(5)),
        encode(output, value) {
          if (!Number.isInteger(value)) output.fail("Expected an integer");
          output.uint(value % 8, 3);
          output.write(c.uint(5), Math.floor(value / 8));
        },
      }),
    ], () => rng.below(256))
  ),
  leaf(({ rng }) => {
    const littleEndian = rng.flip();
    return format(
      () => c.typedArray(Int16Array, { count: c.uint(2), littleEndian }),
      () => new Int16Array(rng.bytes(rng.below(4) * 2).buffer),
    );
  }),
  greedy(({ rng }) =>
    format(
      () => c.bits(),
      () => BitVector.view(rng.bytes(3)).take(rng.below(24)),
    )
  ),
];
