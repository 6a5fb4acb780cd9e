import assert from "node:assert/strict";
import type { CustomEncoding } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

/** Half-width katakana and ASCII. Like many encoders, it writes "?" for the rest. */
const shiftJis: CustomEncoding = {
  name: "Shift JIS",
  decode: (bytes) =>
    new TextDecoder("shift_jis", { fatal: true }).decode(bytes),
  encode: (text) =>
    Uint8Array.from(text, (char) => {
      const code = char.charCodeAt(0);
      if (code >= 0xff61 && code <= 0xff9f) return code - 0xff61 + 0xa1;
      return code < 0x80 ? code : 0x3f;
    }),
};

const codePoints = c.array(c.uint32);
const utf32: CustomEncoding = {
  name: "UTF-32",
  unitBytes: 4,
  decode: (bytes) => String.fromCodePoint(...codePoints.decode(bytes)),
  encode: (text) =>
    codePoints.encode(Array.from(text, (char) => char.codePointAt(0)!)),
};

Deno.test("an encoding of the user's own stands wherever one is named", () => {
  const encoding = shiftJis;
  assertCodes(c.string({ encoding }), "aｱ", "61b1");
  assertCodes(c.string(2, { encoding }), "aｱ", "61b1");
  assertCodes(c.string(c.uint8, { encoding }), "aｱ", "0261b1");
  assertCodes(c.nulTerminatedString({ encoding }), "aｱ", "61b100");
  assertCodes(c.paddedString(3, { encoding }), "ｱ", "b10000");
  assertCodes(c.paddedString(3, { encoding, pad: " " }), "ｱ", "b12020");
});

Deno.test("its code unit is the size of a terminator and of padding", () => {
  const encoding = utf32;
  assertCodes(c.nulTerminatedString({ encoding }), "Ā", "00000100 00000000");
  assertCodes(c.paddedString(8, { encoding }), "Ā", "00000100 00000000");
  const smiling = c.paddedString(8, { encoding, pad: "😀" });
  assertCodes(smiling, "a", "00000061 0001f600");
  assertUndecodable(c.string({ encoding }), "000061", {
    kind: "insufficient-bits",
  });
  assert.throws(() => c.paddedString(6, { encoding }), /6 bytes of UTF-32/);
});

Deno.test("what it cannot convert is refused, even if it does not say so", () => {
  const text = c.struct({ name: c.string({ encoding: shiftJis }) });
  assertUnencodable(text, { name: "é" }, { message: /decode as other text/ });
  assertUndecodable(text, "81", { kind: "invalid-value", path: ["name"] });
  assertUnencodable(c.paddedString(3, { encoding: shiftJis }), "a\0");
  assertUnencodable(c.nulTerminatedString({ encoding: shiftJis }), "a\0");
});

Deno.test("its errors are escaped, and kept as the cause", () => {
  const cause = new Error("bad \x1b[2J");
  const decode = () => assert.fail(cause);
  assertUndecodable(c.string({ encoding: { ...shiftJis, decode } }), "00", {
    reason: "bad \\u001b[2J",
    cause,
  });
});
