import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("text is strict, whether short or long", () => {
  for (const count of [1, 100]) {
    const codes = (codec: c.Codec<string>, text: string, bytes: string) =>
      assertCodes(codec, text.repeat(count), bytes.repeat(count));
    codes(c.ascii, "a", "61");
    codes(c.utf8, "a€😀", "61e282acf09f9880");
    codes(c.latin1, "\x80\xff", "80ff");
    codes(c.utf16, "\ufeff😀", "feffd83dde00");
    assertUndecodable(c.ascii, "61".repeat(count) + "c3a9", {
      reason: new RegExp(`index ${count}`),
    });
    assertUnencodable(c.ascii, "a".repeat(count) + "é");
    assertUnencodable(c.latin1, "a".repeat(count) + "€");
  }
  assertUndecodable(c.utf16, "d800", { kind: "invalid-value" });
  assertUndecodable(c.utf16, "006100", { kind: "insufficient-bits" });
});

Deno.test("padded and terminated strings round-trip, or refuse", () => {
  assertCodes(c.paddedString(4), "é", "c3a90000");
  assertCodes(c.paddedString(2), "ab", "6162");
  assertCodes(c.paddedString(4, { pad: " " }), " a", "20612020");
  assertCodes(c.paddedString(4, { encoding: "utf-16le" }), "Ā", "00010000");
  assert.equal(c.paddedString(4).decode(hex`61 00 ff ff`), "a");
  assertUnencodable(c.paddedString(2), "abc", {
    message: /3 bytes: expected 2/,
  });
  assertUnencodable(c.paddedString(4), "a\0b");
  assertUnencodable(c.paddedString(4, { pad: " " }), "a ");
  assertUnencodable(c.cstring, "a\0");
  assertUnencodable(c.string(c.uint(2)), "abcd", {
    message: /range is 0 to 3/,
  });
});

Deno.test("text of every length agrees with the platform's encoder", () => {
  const encoder = new TextEncoder();
  const record = c.tuple(c.string(c.uint16), c.cstring, c.paddedString(2000));
  for (let length = 0; length < 400; length += length < 140 ? 1 : 37) {
    for (const tail of ["", "é", "😀\ufffd", "€".repeat(length)]) {
      const text = "x".repeat(length) + tail;
      const bytes = encoder.encode(text);
      const expected = new Uint8Array(2 * bytes.length + 2003);
      expected.set([bytes.length >> 8, bytes.length, ...bytes, ...bytes]);
      expected.set(bytes, 2 * bytes.length + 3);
      assert.deepEqual(record.encode([text, text, text]), expected);
      assert.deepEqual(record.decode(expected), [text, text, text]);
    }
    assertUnencodable(c.utf8, "x".repeat(length) + "\ud800");
  }
  const huge = "€".repeat(1_000_000);
  assert.equal(c.utf8.decode(c.utf8.encode(huge)), huge);
});

Deno.test("a cstring does not look past its frame", () => {
  for (const size of [2, 300]) {
    const framed = c.tuple(c.fixedSizeBytes(size, c.cstring), c.uint8);
    assertUndecodable(framed, "61".repeat(size) + "00", {
      kind: "insufficient-bits",
    });
  }
});

Deno.test("text is read from shared memory where TextDecoder refuses that", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  shared.set([0xc3, 0xa9]);
  const { decode } = TextDecoder.prototype;
  // Chromium's behaviour.
  TextDecoder.prototype.decode = function (bytes: Uint8Array) {
    if (bytes.buffer instanceof SharedArrayBuffer) {
      throw new TypeError("shared");
    }
    return decode.call(this, bytes);
  };
  try {
    assert.equal(c.utf8.decode(shared), "é");
  } finally {
    TextDecoder.prototype.decode = decode;
  }
});

Deno.test("short UTF-8 is accepted just where a fatal TextDecoder accepts it", () => {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const leads = [
    0x41,
    0x80,
    0xc1,
    0xc2,
    0xdf,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xf5,
    0xf8,
    0xff,
  ];
  const seconds = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2];
  const tails = [[], [0x80], [0xbf], [0x41], [0x80, 0x80], [0xbf, 0xbf], [
    0x80,
    0xc2,
  ], [0x80, 0x80, 0x80]];
  const codec = c.tuple(c.string(c.uint8), c.uint8);
  for (const start of leads.flatMap((a) => seconds.map((b) => [a, b]))) {
    for (const tail of tails) {
      const bytes = Uint8Array.of(...start, ...tail);
      const input = Uint8Array.of(bytes.length, ...bytes, 0x80);
      const result = codec.tryDecode(input);
      if (result.ok) {
        assert.equal(result.value[0], decoder.decode(bytes));
        assert.deepEqual(codec.encode(result.value), input);
      } else assert.throws(() => decoder.decode(bytes));
    }
  }
});
