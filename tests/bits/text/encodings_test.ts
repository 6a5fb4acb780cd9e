import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { decodeText } from "../../../bits/_internal.ts";
import {
  BitVector,
  ByteVector,
  type CustomEncoding,
  hex,
} from "../../../bits/mod.ts";
import { assertHolds, check, seeds, shapedBits, unpack } from "../_model.ts";

Deno.test("every encoding agrees with Buffer, both ways", async () => {
  const upTo = (max: number) =>
    fc.string({ unit: fc.nat(max).map((code) => String.fromCharCode(code)) });
  const unicode = fc.string({ unit: "binary" });
  const rows = [
    ["utf-8", unicode, (text: string) => Buffer.from(text)],
    ["utf-16le", unicode, (text: string) => Buffer.from(text, "utf16le")],
    [
      "utf-16be",
      unicode,
      (text: string) => Buffer.from(text, "utf16le").swap16(),
    ],
    ["ascii", upTo(127), (text: string) => Buffer.from(text, "ascii")],
    ["latin1", upTo(255), (text: string) => Buffer.from(text, "latin1")],
  ] as const;
  for (const [encoding, texts, encode] of rows) {
    await check(fc.property(texts, seeds, (text, seed) => {
      const bits = unpack(encode(text));
      assertHolds(ByteVector.encodeString(text, encoding), bits);
      assertHolds(BitVector.encodeString(text, encoding), bits);
      assert.equal(shapedBits(bits, seed).decodeString(encoding), text);
    }));
  }
});

Deno.test("text is never changed silently", () => {
  assert.equal(hex`ef bb bf 61`.decodeUtf8(), "\ufeffa");
  assert.equal(hex`ff fe 61 00`.decodeString("utf-16le"), "\ufeffa");
  assert.equal(hex`80`.decodeString("latin1"), "\x80");
  assert.throws(() => hex`ff`.decodeUtf8(), /SyntaxError.*0xff at index 0/);
  assert.throws(
    () => hex`61 ef bf`.decodeUtf8(),
    /SyntaxError.*0xef at index 1/,
  );
  assert.throws(() => hex`61 80`.decodeAscii(), /SyntaxError.*0x80 at index 1/);
  assert.throws(
    () => hex`0061 d800 0061`.decodeString("utf-16be"),
    /0xd8 at index 2/,
  );
  assert.throws(() => hex`6100 62`.decodeString("utf-16le"), /0x62 at index 2/);
  for (const type of [ByteVector, BitVector]) {
    assert.throws(
      () => type.encodeUtf8("a\ud800"),
      /RangeError.*"\\ud800" at index 1/,
    );
    assert.throws(() => type.encodeAscii("né"), /RangeError.*"é" at index 1/);
    assert.throws(
      () => type.encodeString("€", "latin1"),
      /RangeError.*"€" at index 0/,
    );
  }
});

Deno.test("any bytes decode exactly or throw a SyntaxError", async () => {
  const bytes = fc.array(
    fc.constantFrom(0, 0x61, 0xbd, 0xbf, 0xd8, 0xdc, 0xef, 0xfd, 0xff),
  );
  const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "ascii");
  await check(
    fc.property(bytes, encodings, (bytes, encoding) => {
      let text;
      try {
        text = ByteVector.from(bytes).decodeString(encoding);
      } catch (error) {
        return assert.match(String(error), /^SyntaxError.* at index \d+$/);
      }
      assert.deepEqual([...ByteVector.encodeString(text, encoding)], bytes);
    }),
    1000,
  );
});

Deno.test("a custom encoding stands wherever a named one does", () => {
  const scratch = new Uint8Array(16);
  const ucs2: CustomEncoding = {
    name: "UCS-2",
    unitBytes: 2,
    decode: (bytes) => Buffer.from(bytes).toString("utf16le"),
    encode(text) {
      scratch.set(Buffer.from(text, "utf16le"));
      return scratch.subarray(0, text.length * 2);
    },
  };
  const bytes = ByteVector.encodeString("aé", ucs2);
  const bits = BitVector.encodeString("b", ucs2);
  assert.deepEqual([bytes.toHex(), bits.toHex()], ["6100e900", "6200"]);
  assert.equal(bytes.concat(bits).decodeString(ucs2), "aéb");
  assert.throws(() => hex`61`.decodeString(ucs2), /SyntaxError.*UCS-2/);

  const broken = { name: "x", decode: () => 1, encode: () => [1] } as never;
  assert.throws(() => bytes.decodeString(broken), /TypeError.*not a string/);
  assert.throws(() => ByteVector.encodeString("", broken), /TypeError/);
  assert.throws(() => bytes.decodeString({} as never), /as an encoding/);
});

Deno.test("shared memory is copied before it is decoded", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  shared.set([0xc3, 0xa9]);
  assert.equal(decodeText(shared, "utf-8"), "é");
  const kindOfBuffer: CustomEncoding = {
    name: "kind of buffer",
    decode: (bytes) => bytes.buffer.constructor.name,
    encode: () => assert.fail(),
  };
  assert.equal(decodeText(shared, kindOfBuffer), "ArrayBuffer");
});
