import assert from "node:assert/strict";
import { type BitVector, ByteVector, crc, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import { assertCodes, assertSame, assertUnencodable } from "../_support.ts";

Deno.test("checksums give their published check values", () => {
  const digits = "313233343536373839";
  const own = {
    codec: c.uint16L,
    compute: crc({ width: 16, poly: 0x8005, init: 0xffff, reflectIn: true }),
  };
  assertCodes(
    c.checksummed(c.ascii, c.checksums.crc32),
    "123456789",
    digits + "cbf43926",
  );
  assertCodes(
    c.checksummed(c.ascii, c.checksums.crc32c),
    "123456789",
    digits + "e3069283",
  );
  assertCodes(c.checksummed(c.ascii, own), "123456789", digits + "374b");
  assertCodes(
    c.checksummed(c.ascii, c.checksums.adler32, { position: "before" }),
    "Wikipedia",
    "11e60398 57696b697065646961",
  );
  assertCodes(
    c.checksummed(c.ascii, c.checksums.fletcher16),
    "abcde",
    "6162636465 c8f0",
  );
});

Deno.test("a checksum may stand inside its range, as in IPv4", () => {
  const header = c.tuple(c.bytes(10), c.ignore(16), c.bytes(8));
  assertCodes(
    c.checksummed(header, c.checksums.internet, { position: 80 }),
    [hex`4500 0073 0000 4000 4011`, hex`c0a8 0001 c0a8 00c7`],
    "4500 0073 0000 4000 4011 b861 c0a8 0001 c0a8 00c7",
  );
});

Deno.test("a mismatch carries the bits and both values", () => {
  const codec = c.struct({
    id: c.uint8,
    body: c.checksummed(c.uint16, c.checksums.xor),
  });
  const result = codec.tryDecode(hex`00 0102 04`);
  assert.ok(!result.ok);
  const { kind, path, bitOffset, bits, expected, actual } = result.error;
  assert.deepEqual([kind, path, bitOffset, bits?.toHex(), expected, actual], [
    "checksum-mismatch",
    ["body"],
    8,
    "0102",
    3,
    4,
  ]);
});

Deno.test("a ones' complement checksum of zero may be stored as all ones", () => {
  const header = c.tuple(c.bytes(10), c.ignore(16), c.bytes(8));
  const ipv4 = c.tuple(
    c.checksummed(header, c.checksums.internet, { position: 80 }),
  );
  const isValid = (sum: string) =>
    ipv4.tryDecode(
      hex`4500001c66cf00004011 ${ByteVector.fromHex(sum)} 0a0000010a000002`,
    ).ok;
  assert.deepEqual(["0000", "ffff", "fffe"].map(isValid), [true, true, false]);
  // Zeros sum to zero, and not to the all ones that a receiver looks for.
  assert.ok(!ipv4.tryDecode(new Uint8Array(20)).ok);

  const fletcher = c.checksummed(c.uint16, c.checksums.fletcher16);
  assert.equal(fletcher.decode(hex`01fe 0100`), 0x01fe);
  assert.equal(fletcher.decode(hex`01fe 01ff`), 0x01fe);
  assert.ok(!fletcher.tryDecode(hex`01fe ff00`).ok);
});

Deno.test("a checksum may have its own test", () => {
  const optional: c.Checksum<number> = {
    ...c.checksums.xor,
    matches: (stored, computed) => stored === 0 || stored === computed,
  };
  const codec = c.tuple(c.checksummed(c.uint16, optional));
  assertCodes(codec, [0x0102], "010203");
  assert.deepEqual(codec.decode(hex`010200`), [0x0102]);
  assert.ok(!codec.tryDecode(hex`010204`).ok);
  const broken = { ...optional, matches: () => assert.fail("no") };
  assert.throws(() => c.checksummed(c.uint8, broken).decode(hex`0000`), {
    kind: "callback-failed",
  });
});

Deno.test("a mismatch can be reported, and is then written again", () => {
  const codec = c.array(
    c.checksummed(c.uint16, c.checksums.xor, { report: true }),
  );
  const mismatch = { expected: 3, actual: 4 };
  assertCodes(
    codec,
    [{ value: 258, mismatch }, { value: 258 }],
    "010204 010203",
  );
  const stale = { message: /leave it out/ };
  assertUnencodable(codec, [{ value: 259, mismatch }], stale);
  assertUnencodable(codec, [{
    value: 258,
    mismatch: { ...mismatch, actual: 3 },
  }], stale);
  assertUnencodable(codec, [258]);
});

Deno.test("checksums of plain bytes agree with those of vectors", () => {
  const rng = new Random(1);
  const crc16 = { codec: c.uint16, compute: crc({ width: 16, poly: 0x1021 }) };
  for (const quick of [...Object.values(c.checksums), crc16]) {
    const slow = {
      ...quick,
      compute: (bits: BitVector) => quick.compute(bits),
    };
    for (const position of ["after", "before", 8, 3] as const) {
      const body = c.ignore(40).dropLeft(c.uint8Array(c.uint16));
      const bytes = rng.bytes(rng.pick([0, 1, 130, 2500]));
      const bits = c.checksummed(body, slow, { position }).encodeBits(bytes);
      const codec = c.checksummed(body, quick, { position });
      assertCodes(codec, bytes, bits.toHex());
      assertSame(
        c.lsbFirst(codec).decode(c.lsbFirst(codec).encode(bytes)),
        bytes,
      );
    }
  }
});

Deno.test("Fletcher-16 of a long input agrees with its definition", () => {
  const bytes = new Uint8Array(70001).fill(254);
  let [low, high] = [0, 0];
  for (const byte of bytes) {
    low = (low + byte) % 255;
    high = (high + low) % 255;
  }
  const encoded = c.checksummed(c.uint8Array(), c.checksums.fletcher16).encode(
    bytes,
  );
  assert.deepEqual([...encoded.subarray(-2)], [high, low]);
});
