import assert from "node:assert/strict";
import { bin, BitVector, ByteVector, crc, hex } from "../../bits/mod.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const bytes = hex`01 02 03`;
const bits = bin`101`;

type Use = (value: number) => unknown;

function assertRefuses(use: Use, value: number, range: string): void {
  assert.throws(() => use(value), (error) => {
    assert.ok(error instanceof RangeError, `${use}: ${error}`);
    assert.ok(error.message.includes(` ${value} `), `${use}: ${error}`);
    assert.ok(error.message.includes(range), `${use}: ${error}`);
    return true;
  }, `${use} accepts ${value}`);
}

Deno.test("a number out of range, fractional or NaN is refused, with the range", () => {
  const rows: [min: number, max: number, ...Use[]][] = [
    [0, 2, (n) => bytes.get(n), (n) => bytes.update(n, 0)],
    [0, 2, (n) => bits.get(n), (n) => bits.set(n), (n) => bits.clear(n)],
    [0, 2, (n) => bytes.toBitVector().getByte(n)],
    [0, 3, (n) => bytes.insert(n, 0), (n) => bits.insert(n, true)],
    [0, 3, (n) => bytes.splice(n, bytes), (n) => bits.patch(n, bits)],
    [0, 3, (n) => bytes.acquire(n), (n) => bits.consume(n, String)],
    [0, 3, (n) => bits.sliceToInt(0, n), (n) => bits.sliceToLong(n, 0)],
    [0, 3, (n) => hex``.copyToArray(new Uint8Array(3), { offset: n })],
    [0, 255, (n) => ByteVector.of(n), (n) => ByteVector.from([n])],
    [0, 255, (n) => ByteVector.fill(1, n), (n) => bytes.map(() => n).head()],
    [0, 255, (n) => bytes.append(n), (n) => bytes.prepend(n)],
    [
      0,
      MAX,
      (n) => BitVector.low(n),
      (n) => bits.acquireThen(n, String, String),
    ],
    [0, 2 ** 50 - 1, (n) => ByteVector.high(n)],
    [3, MAX, (n) => bits.padLeft(n), (n) => bits.padRight(n)],
    [0, MAX, (n) => bits.shiftLeft(n), (n) => bytes.shiftRight(n)],
    [0, MAX, (n) => bits.rotateLeft(n), (n) => bytes.rotateRight(n)],
    [1, MAX, (n) => bits.grouped(n), (n) => bytes.sliding(n)],
    [1, MAX, (step) => bytes.sliding(1, { step })],
    [0, MAX, (n) => bytes.partialCompact(n)],
    [1, 2 ** 30, (n) => bytes.bufferBy(n)],
    [1, 1024, (columns) => bytes.toHexDump({ columns })],
    [1, 32, (width) => crc({ width, poly: 1 })],
    [1, 1024, (width) => crc({ width, poly: 1n })],
  ];
  for (const [min, max, ...uses] of rows) {
    for (const use of uses) {
      use(min);
      use(max);
      for (const value of [min - 1, max + 1, min + 0.5, NaN, Infinity]) {
        assertRefuses(use, value, `${min} to ${max}`);
      }
    }
  }
});

Deno.test("the methods that clamp still refuse fractions and NaN", () => {
  for (
    const key of [
      "take",
      "drop",
      "takeRight",
      "dropRight",
      "slice",
      "splitAt",
      "at",
    ] as const
  ) {
    for (const value of [0.5, NaN]) {
      assertRefuses((n) => bytes[key](n), value, "the integers");
    }
  }
  assert.equal(bytes.slice(-Infinity, Infinity).toHex(), "010203");
  assert.equal(bytes.takeRight(Infinity).toHex(), "010203");
  assert.equal(bytes.dropRight(Infinity).size, 0);
});

Deno.test("an integer that does not fit is refused, with the range", () => {
  const signed = (n: number) => BitVector.fromInt(n, { size: 5 });
  const unsigned = (n: number) =>
    ByteVector.fromInt(n, { size: 1, signed: false });
  for (const value of [-17, 16]) assertRefuses(signed, value, "-16 to 15");
  for (const value of [-1, 256]) assertRefuses(unsigned, value, "0 to 255");
  for (const value of [0.5, NaN, 2 ** 53]) {
    assertRefuses(signed, value, `${MAX}`);
  }
  assertRefuses((size) => ByteVector.fromInt(0, { size }), -1, "0 to");
  assertRefuses((n) => BitVector.low(n).toInt(), 54, "0 to 53");
  assertRefuses((poly) => crc({ width: 8, poly }), 256, "0 to 0xff");
});

Deno.test("a size that cannot work is refused", async () => {
  assert.throws(() => ByteVector.empty.head(), /RangeError.*empty/);
  assert.throws(() => BitVector.empty.last(), /RangeError.*empty/);
  assert.throws(() => bytes.concat(bits), /RangeError.*3 bits as bytes/);
  assert.throws(() => ByteVector.from(bits), /RangeError.*3 bits as bytes/);
  assert.throws(() => bits.decodeUtf8(), /RangeError.*3 bits as bytes/);
  assert.throws(() => hex`abc`, /RangeError.*12 bits as bytes/);
  assert.throws(() => bytes.toUUID(), /RangeError.* 24 .*128/);
  assert.throws(
    () => bytes.copyToArray(new Uint8Array(3), { offset: 1 }),
    /RangeError.* 3 .*0 to 2/,
  );
  assert.throws(() => BitVector.low(MAX).append(true), RangeError);
  await assert.rejects(bytes.inflate({ limit: -1 }), RangeError);
  await assert.rejects(
    ByteVector.fromStream(new Blob(), { limit: NaN }),
    RangeError,
  );
});

Deno.test("a value of the wrong kind is refused", async () => {
  const wrong = (value: unknown) => value as never;
  for (const value of ["cafe", 3, null, undefined, {}]) {
    assert.throws(
      () => ByteVector.from(wrong(value)),
      /TypeError.*binary data/,
    );
    assert.throws(() => bits.concat(wrong(value)), /TypeError.*binary data/);
  }
  assert.throws(() => BitVector.of(wrong(1)), /TypeError.*1 as a boolean/);
  assert.throws(() => bytes.get(wrong("1")), /RangeError.*"1"/);
  assert.throws(
    () => ByteVector.fromHex(wrong(12)),
    /TypeError.*12 as a string/,
  );
  assert.throws(
    () => ByteVector.fromBigInt(wrong(1)),
    /TypeError.*1 as a bigint/,
  );
  assert.throws(
    () => ByteVector.fromUUID("0-0-0-0-0"),
    /SyntaxError.*8-4-4-4-12/,
  );
  assert.throws(() => bytes.decodeString(wrong("utf8")), /RangeError.*"utf8"/);
  await assert.rejects(
    bytes.deflate({ format: wrong("zip") }),
    /RangeError.*"zip"/,
  );
});

Deno.test("structuredClone refuses a vector, and names the remedy", () => {
  for (const body of [bytes, bytes.toBitVector().drop(1), ByteVector.empty]) {
    assert.throws(() => structuredClone({ body }), {
      name: "DataCloneError",
      message: /toUint8Array/,
    });
  }
});
