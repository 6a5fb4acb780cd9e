import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { assertCodes, assertUnencodable } from "../_support.ts";

const bytesOf = (text: string) => c.latin1.encode(text);

function assertText<A>(codec: c.Codec<A>, value: NoInfer<A>, text: string) {
  assertCodes(codec, value, c.latin1.encodeBits(text).toHex());
}

function assertRefused(
  codec: c.Decoder<unknown>,
  text: string,
  kind = "invalid-value",
) {
  assert.throws(() => codec.decode(bytesOf(text)), { kind });
}

Deno.test("a fixed field reads what tar programs write", () => {
  const octal = c.textInteger({ radix: 8, size: 8, terminator: "\0" });
  assertText(octal, 0o644, "0000644\0");
  for (const text of ["   644 \0", "000644\0 ", "00000644", "644\0\0\0\0\0"]) {
    assert.equal(octal.decode(bytesOf(text)), 0o644);
  }
  assert.equal(octal.decode(new Uint8Array(8)), 0);
  assert.equal(octal.decode(bytesOf("        ")), 0);
  for (const text of ["0000648\0", "00 0644\0", "-000644\0", "\x800000000"]) {
    assertRefused(octal, text);
  }
  assertRefused(octal, "0644", "insufficient-bits");
  assertUnencodable(octal, 8 ** 7, { message: /8 characters, and 7 fit/ });
});

Deno.test("a fixed field is padded as asked", () => {
  const signed = { size: 5, signed: true };
  assertText(c.textInteger(signed), -42, "-0042");
  assertText(
    c.textInteger({ ...signed, padding: "spaces-before" }),
    -42,
    "  -42",
  );
  assertText(
    c.textInteger({ ...signed, padding: "spaces-after" }),
    -42,
    "-42  ",
  );
  assertRefused(c.textInteger(signed), "    -");
  assertRefused(c.textInteger(signed), "-  42");
  const cpio = c.textInteger({ radix: 16, size: 8, upperCase: true });
  assertText(cpio, 0x81a4, "000081A4");
  const line = c.textInteger({ size: 5, terminator: "\r\n" });
  assertText(line, 7, "007\r\n");
  assertRefused(line, "0007\n");
});

Deno.test("a terminated integer is strict", () => {
  const resp = c.textInteger({ signed: true, terminator: "\r\n" });
  assertText(resp, -1, "-1\r\n");
  assertText(resp, Number.MAX_SAFE_INTEGER, "9007199254740991\r\n");
  assert.equal(resp.decode(bytesOf("+5\r\n")), 5);
  assert.equal(resp.decode(bytesOf("-0\r\n")), 0);
  for (const text of ["\r\n", "-\r\n", " 1\r\n", "1\n", "1\rx", "1e3\r\n"]) {
    assertRefused(resp, text);
  }
  assertRefused(resp, "9007199254740992\r\n");
  assertRefused(resp, "12\r", "insufficient-bits");
  assertRefused(resp, "0".repeat(2000), "limit-exceeded");
  for (const value of [1.5, 2 ** 53, NaN, 1n, "1"]) {
    assertUnencodable(resp, value);
  }
  assertUnencodable(c.textInteger(), -1, { message: /negative/ });
});

Deno.test("every radix agrees with toString, as a bigint too", () => {
  const value = -(2n ** 63n) + 12345n;
  for (let radix = 2; radix <= 36; radix++) {
    const text = value.toString(radix);
    const options = { radix, signed: true, bigint: true } as const;
    assertText(c.textInteger(options), value, text);
    assertText(c.textInteger({ ...options, size: text.length }), value, text);
    for (const safe of [0, 1295, 2 ** 53 - 2, 2 ** 53 - 1]) {
      assertText(c.textInteger({ radix }), safe, BigInt(safe).toString(radix));
    }
  }
});

Deno.test("with no terminator it ends where its digits do, as in chunked HTTP", () => {
  const sizeLine = c.struct({
    size: c.textInteger({ radix: 16 }),
    extensions: c.variableSizeDelimited(bytesOf("\r\n"), c.ascii),
  });
  assertText(sizeLine, { size: 26, extensions: ";a=b" }, "1a;a=b\r\n");
  assertUnencodable(sizeLine, { size: 26, extensions: "f" }, {
    message: /read as a digit/,
  });
  const chunks = [..."1A\r\n0\r\n"].map(bytesOf);
  const lines = [...StreamDecoder.many(sizeLine).decode(chunks)];
  assert.deepEqual(lines.map(({ size }) => size), [26, 0]);
  const list = c.array(c.textInteger().dropRight(c.constant(c.ascii, ",")));
  assertText(list, [1, 23], "1,23,");
  assertUnencodable(c.array(c.textInteger()), [1, 23]);
  // With the padding after it, the nibble 3 would be the digit 0.
  assertUnencodable(c.tuple(c.textInteger(), c.uint(4)), [1, 3]);
});

Deno.test("options that make no sense are refused when it is built", () => {
  assert.throws(() => c.textInteger({ radix: 37 }), RangeError);
  assert.throws(() => c.textInteger({ size: 1, terminator: " " }), RangeError);
  assert.throws(
    () => c.textInteger({ radix: 16, terminator: "e" }),
    RangeError,
  );
});
