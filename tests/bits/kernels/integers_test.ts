import assert from "node:assert/strict";
import * as fc from "fast-check";
import { BitVector, ByteVector, hex } from "../../../bits/mod.ts";
import {
  assertHolds,
  type Bits,
  bitVectors,
  check,
  groups,
  KINDS,
  valueOf,
} from "../_model.ts";

const OPTIONS = fc.record({ signed: fc.boolean(), littleEndian: fc.boolean() });

function integerOf(
  bits: Bits,
  { signed, littleEndian }: { signed: boolean; littleEndian: boolean },
): bigint {
  const ordered = littleEndian ? groups(bits, 8).reverse().flat() : bits;
  const isNegative = signed && ordered[0] === 1;
  return valueOf(ordered) - (isNegative ? 2n ** BigInt(bits.length) : 0n);
}

for (const { name, unit, vectors } of KINDS) {
  const type = unit > 1 ? ByteVector : BitVector;

  Deno.test(`${name}: integers agree with the model, both ways`, async () => {
    const sizes = fc.oneof(fc.nat(17), fc.nat(70), fc.nat(300));
    await check(
      fc.property(vectors(sizes), OPTIONS, ({ vector, bits }, options) => {
        const value = integerOf(bits, options);
        const within = (max: number, read: () => unknown, expected: unknown) =>
          bits.length > max
            ? assert.throws(read, RangeError)
            : assert.equal(read(), expected);
        within(8, () => vector.toByte(options), Number(value));
        within(16, () => vector.toShort(options), Number(value));
        within(53, () => vector.toInt(options), Number(value));
        within(64, () => vector.toLong(options), value);
        assert.equal(vector.toBigInt(options), value);

        const sized = { ...options, size: bits.length / unit };
        assertHolds(type.fromBigInt(value, sized), bits);
        if (bits.length <= 53) {
          assertHolds(type.fromInt(Number(value), sized), bits);
        }
      }),
      500,
    );
  });

  Deno.test(`${name}.fromBigInt takes the fewest elements by default`, async () => {
    await check(fc.property(fc.bigInt(), OPTIONS, (value, options) => {
      if (!options.signed && value < 0) value = -value;
      const vector = type.fromBigInt(value, options);
      assert.equal(vector.toBigInt(options), value);
      if (vector.size < 2) return;
      const size = vector.size - 1;
      assert.throws(
        () => type.fromBigInt(value, { ...options, size }),
        RangeError,
      );
    }));
  });

  Deno.test(`${name}: a UUID is its 16 bytes`, async () => {
    await check(fc.property(fc.uuid(), (uuid) => {
      const vector = type.fromUUID(uuid.toUpperCase());
      assert.equal(vector.toHex(), uuid.replaceAll("-", ""));
      assert.equal(vector.toUUID(), uuid);
    }));
  });
}

Deno.test("the sliceTo methods agree with the model", async () => {
  const vectors = bitVectors(fc.integer({ min: 100, max: 120 }));
  await check(
    fc.property(
      vectors,
      fc.nat(36),
      fc.nat(64),
      OPTIONS,
      (a, at, n, options) => {
        const field = (size: number) =>
          integerOf(a.bits.slice(at, at + size), options);
        assert.equal(
          a.vector.sliceToByte(at, n % 9, options),
          Number(field(n % 9)),
        );
        assert.equal(
          a.vector.sliceToShort(at, n % 17, options),
          Number(field(n % 17)),
        );
        assert.equal(
          a.vector.sliceToInt(at, n % 54, options),
          Number(field(n % 54)),
        );
        assert.equal(a.vector.sliceToLong(at, n, options), field(n));
      },
    ),
  );
});

Deno.test("integers are signed, big-endian and 32 bits by default; a byte is unsigned", () => {
  assert.equal(ByteVector.fromInt(-2).toHex(), "fffffffe");
  assert.equal(BitVector.fromInt(-2).toHex(), "fffffffe");
  assert.deepEqual([hex`fffe`.toShort(), hex`fffe`.toLong()], [-2, -2n]);
  assert.equal(hex`fe`.toByte(), 254);
});

Deno.test("little-endian at an odd width", () => {
  const options = { size: 12, signed: false, littleEndian: true };
  assert.equal(BitVector.fromInt(0xabc, options).toHex(), "bca");
  assert.equal(BitVector.fromHex("bca").toInt(options), 0xabc);
});

Deno.test("an unaligned uint32 is not cut to 31 bits", () => {
  const bits = hex`ac 00 00 00 2f`.toBitVector();
  assert.equal(bits.sliceToInt(4, 32, { signed: false }), 3221225474);
});
