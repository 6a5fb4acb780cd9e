import assert from "node:assert/strict";
import { crc, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertCodes } from "../_support.ts";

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
