import { assertEquals } from "@std/assert";
import * as std from "@std/encoding";
import { alphabets, ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";

/** Every length of a last group, with leading zeros and without, and a long one. */
const samples = [...Array(42).keys(), 1000].flatMap((length) => {
  const bytes = Uint8Array.from({ length }, (_, i) => 151 * i + 97 * length);
  return [bytes, bytes.slice().fill(0, 0, 2)];
});

for (
  const [name, base, alphabet, encode, decode] of [
    ["hex", "Hex", alphabets.hex, std.encodeHex, std.decodeHex],
    ["base32", "Base32", alphabets.base32, std.encodeBase32, std.decodeBase32],
    ["base58", "Base58", alphabets.base58, std.encodeBase58, std.decodeBase58],
    ["base64", "Base64", alphabets.base64, std.encodeBase64, std.decodeBase64],
    [
      "base64url",
      "Base64",
      alphabets.base64UrlNoPad,
      std.encodeBase64Url,
      std.decodeBase64Url,
    ],
  ] as const
) {
  Deno.test(`${name} agrees with @std/encoding`, () => {
    for (const bytes of samples) {
      const ours = ByteVector.from(bytes)[`to${base}`]({ alphabet });
      const theirs = encode(bytes.slice());
      assertEquals(ours, theirs);
      assertEquals(decode(ours), bytes);
      const read = ByteVector[`from${base}`](theirs, { alphabet });
      assertEquals(read.toUint8Array(), bytes);
    }
  });
}

Deno.test("varints agree with @std/encoding around each power of two", () => {
  for (let bits = 0n; bits <= 64n; bits++) {
    for (const value of [2n ** bits - 1n, 2n ** bits % 2n ** 64n]) {
      const [theirs] = std.encodeVarint(value);
      const ours = c.uvlong.encode(value);
      assertEquals(ours, theirs);
      assertEquals(std.decodeVarint(ours), [value, ours.length]);
      assertEquals(c.uvlong.decode(theirs), value);
      if (value < 2n ** 53n) {
        assertEquals(c.uvint.encode(Number(value)), theirs);
        assertEquals(c.uvint.decode(theirs), Number(value));
      }
    }
  }
});
