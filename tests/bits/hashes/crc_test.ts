import assert from "node:assert/strict";
import zlib from "node:zlib";
import * as fc from "fast-check";
import {
  adler32Of,
  crc32cOf,
  crc32Of,
  rangeFormOf,
} from "../../../bits/_internal.ts";
import { ByteVector, type Crc, crc, crc32, crc32c } from "../../../bits/mod.ts";
import { bitVectors, check, groups, randomBytes, valueOf } from "../_model.ts";

const DIGITS = ByteVector.encodeAscii("123456789");

// The name, width, poly, init, reflectIn, reflectOut, xorOut and check value.
// deno-fmt-ignore
const CATALOGUE = [
  ["CRC-3/GSM", 3, 0x3n, 0n, false, false, 0x7n, 0x4n],
  ["CRC-4/G-704", 4, 0x3n, 0n, true, true, 0n, 0x7n],
  ["CRC-5/USB", 5, 0x05n, 0x1fn, true, true, 0x1fn, 0x19n],
  ["CRC-7/MMC", 7, 0x09n, 0n, false, false, 0n, 0x75n],
  ["CRC-8/SMBUS", 8, 0x07n, 0n, false, false, 0n, 0xf4n],
  ["CRC-11/FLEXRAY", 11, 0x385n, 0x01an, false, false, 0n, 0x5a3n],
  ["CRC-12/UMTS", 12, 0x80fn, 0n, false, true, 0n, 0xdafn],
  ["CRC-15/CAN", 15, 0x4599n, 0n, false, false, 0n, 0x059en],
  ["CRC-16/IBM-3740", 16, 0x1021n, 0xffffn, false, false, 0n, 0x29b1n],
  ["CRC-16/MODBUS", 16, 0x8005n, 0xffffn, true, true, 0n, 0x4b37n],
  ["CRC-24/BLE", 24, 0x00065bn, 0x555555n, true, true, 0n, 0xc25a56n],
  ["CRC-24/OPENPGP", 24, 0x864cfbn, 0xb704cen, false, false, 0n, 0x21cf02n],
  ["CRC-31/PHILIPS", 31, 0x04c11db7n, 0x7fffffffn, false, false, 0x7fffffffn, 0x0ce9e46cn],
  ["CRC-32/MPEG-2", 32, 0x04c11db7n, 0xffffffffn, false, false, 0n, 0x0376e6e7n],
  ["CRC-40/GSM", 40, 0x0004820009n, 0n, false, false, 0xffffffffffn, 0xd4164fc646n],
  ["CRC-64/XZ", 64, 0x42f0e1eba9ea3693n, 0xffffffffffffffffn, true, true, 0xffffffffffffffffn, 0x995dc9bbdf1939fan],
  ["CRC-82/DARC", 82, 0x0308c0111011401440411n, 0n, true, true, 0n, 0x09ea83f625023801fd612n],
] as const;

Deno.test("catalogued check values", () => {
  for (const row of CATALOGUE) {
    const [name, width, poly, init, reflectIn, reflectOut, xorOut, sum] = row;
    const shape = { width, reflectIn, reflectOut };
    assert.equal(crc({ ...shape, poly, init, xorOut })(DIGITS), sum, name);
    if (width > 32) continue;
    const narrow = crc({
      ...shape,
      poly: Number(poly),
      init: Number(init),
      xorOut: Number(xorOut),
    });
    assert.equal(narrow(DIGITS), Number(sum), name);
  }
  assert.equal(crc32(DIGITS), 0xcbf43926);
  assert.equal(crc32c(DIGITS), 0xe3069283);
});

Deno.test("any CRC agrees with long division, however the bits are split", async () => {
  const params = fc.integer({ min: 1, max: 100 }).chain((width) => {
    const value = fc.bigInt(0n, 2n ** BigInt(width) - 1n);
    return fc.record({
      width: fc.constant(width),
      poly: value,
      init: value,
      xorOut: value,
      reflectIn: fc.boolean(),
      reflectOut: fc.boolean(),
    });
  });
  await check(
    fc.property(
      params,
      bitVectors(),
      fc.nat(40),
      (params, { vector, bits }, step) => {
        const { width, poly, init, xorOut, reflectIn, reflectOut } = params;
        const digits = (value: bigint) =>
          [...value.toString(2).padStart(width, "0")].map(Number);
        const taps = digits(poly);
        let register = digits(init);
        for (const byte of groups(bits, 8)) {
          for (const bit of reflectIn ? byte.toReversed() : byte) {
            const carry = register[0] ^ bit;
            register = taps.map((tap, i) =>
              (register[i + 1] ?? 0) ^ tap & carry
            );
          }
        }
        const expected = valueOf(reflectOut ? register.reverse() : register) ^
          xorOut;

        const sum = crc(params);
        assert.equal(sum(vector), expected);
        let builder = sum.builder();
        for (const piece of vector.grouped(step + 1)) {
          // Neither a sibling nor an early result may disturb a builder.
          builder.update(DIGITS).result();
          builder = builder.update(piece);
        }
        assert.equal(builder.result(), expected);
      },
    ),
    60,
  );
});

Deno.test("a range of plain bytes has the checksum of its bytes", () => {
  const bytes = randomBytes(5000).subarray(3);
  const sums = CATALOGUE.flatMap((row): Crc<number | bigint>[] => {
    const [, width, poly, init, reflectIn, reflectOut, xorOut] = row;
    const params = { width, init, reflectIn, reflectOut, xorOut };
    const big = crc({ ...params, poly });
    if (width > 32) return [big];
    const narrow = { init: Number(init), xorOut: Number(xorOut) };
    return [big, crc({ ...params, ...narrow, poly: Number(poly) })];
  });
  for (const length of [0, 1, 7, 127, 128, 129, 143, 4990]) {
    const range = [bytes, 5, 5 + length] as const;
    const part = bytes.slice(5, 5 + length);
    assert.equal(crc32Of(...range), zlib.crc32(part));
    assert.equal(crc32cOf(...range), crc32c(part));
    const packed = zlib.deflateSync(part);
    assert.equal(adler32Of(...range), packed.readUInt32BE(packed.length - 4));
    for (const sum of sums) {
      const byteByByte = part.reduce(
        (builder, byte) => builder.update(Uint8Array.of(byte)),
        sum.builder(),
      );
      assert.equal(rangeFormOf(sum)!(...range), byteByByte.result());
    }
  }
  assert.equal(rangeFormOf(() => 0), undefined);
});
