import { ByteVector, type CustomEncoding, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, equal, fails } from "./assert.ts";
import { roundTrip } from "./round_trip.ts";

const KEYS = "0123456789*#";
const keypad: CustomEncoding = {
  name: "keypad",
  decode: (bytes) => Array.from(bytes, (byte) => KEYS[byte]).join(""),
  encode: (text) => Uint8Array.from(text, (key) => KEYS.indexOf(key)),
};

/** "hello", as zlib compresses it. */
const HELLO = hex`789c cb48cdc9c90700 062c0215`;

/** Builds the codecs when it is called, since that moment decides their path. */
export function combinatorCases(): Cases {
  const scalar = c.match(c.uint8, [
    [c.range(0x00, 0x7f), (tag) => tag],
    [c.range(0xa0, 0xbf), (tag) => c.string(tag.minus(0xa0))],
    [0xc0, c.provide(null)],
    [0xca, c.float32],
    [0xcb, c.float64],
  ]);
  const reported = c.checksummed(c.string(4), c.checksums.crc32, {
    report: true,
  });
  const compressed = c.zlib(c.utf8, { selfDelimiting: true });
  const packed = c.tuple(compressed, c.uint8);
  const note = c.struct({ id: c.uint8, text: c.cstring });

  return {
    "match and range": roundTrip(
      c.arrayOfN(5, scalar),
      [5, "hi", null, 0.5, 0.1],
      hex`05 a26869 c0 ca3f000000 cb3fb999999999999a`,
    ),
    "match refuses a tag that it lacks": () =>
      fails(() => scalar.decode(hex`c1`), {
        kind: "unknown-discriminator",
        tag: 0xc1,
      }),
    "cStruct": roundTrip(
      c.cStruct({
        id: c.uint8,
        value: c.float64L,
        at: c.arrayOfN(3, c.int16L),
      }),
      { id: 1, value: 0.5, at: [1, 2, 3] },
      hex`01 00000000000000 000000000000e03f 0100 0200 0300 0000`,
    ),
    "a packed cStruct": roundTrip(
      c.cStruct({ id: c.uint8, size: c.uint32L }, { pack: 2 }),
      { id: 1, size: 2 },
      hex`01 00 02000000`,
    ),
    "lsbFields": roundTrip(
      c.struct({
        ...c.lsbFields({ gear: c.uint(4), torque: c.int(12) }),
        id: c.uint16,
      }),
      { gear: 3, torque: -2, id: 258 },
      hex`e3ff 0102`,
    ),
    "arrayFor": roundTrip(
      c.arrayFor(c.arrayOfN(c.uint8, c.uint16), (size) => c.string(size)),
      ["a", "bc"],
      hex`02 0001 0002 61 6263`,
    ),
    "objectOfN": roundTrip(
      c.objectOfN(c.uint8, c.cstring, c.uint8),
      { a: 1, bc: 2 },
      hex`02 6100 01 626300 02`,
    ),
    "structOf and tupleOf": roundTrip(
      c.structOf({ id: c.uint8, pair: c.tupleOf(c.int8, c.cstring) }),
      { id: 1, pair: [-1, "a"] },
      hex`01 ff 6100`,
    ),
    "signed LEB128": roundTrip(
      c.tuple(c.svint, c.svint, c.svlong),
      [-123456, 64, -(2n ** 63n)],
      hex`c0bb78 c000 8080808080808080807f`,
    ),
    "Exp-Golomb": roundTrip(
      c.tuple(c.expGolomb, c.expGolomb, c.signedExpGolomb, c.signedExpGolomb),
      [2, 3, -1, 2],
      hex`64 64`, // 011 00100 011 00100
    ),
    "scaled": roundTrip(
      c.scaled(c.uint16, { factor: 0.1, offset: -40 }),
      21.5,
      hex`0267`,
    ),
    "textInteger": roundTrip(
      c.tuple(
        c.textInteger({ radix: 8, size: 5, terminator: "\0" }),
        c.textInteger({ signed: true, terminator: "\r\n", bigint: true }),
      ),
      [0o644, -12n],
      hex`3036343400 2d31320d0a`,
    ),
    "a custom encoding": roundTrip(
      c.string(c.uint8, { encoding: keypad }),
      "*21#",
      hex`04 0a02010b`,
    ),
    "a checksum that reports, and is right": roundTrip(
      reported,
      { value: "IEND" },
      hex`49454e44 ae426082`,
    ),
    "a checksum that reports, and is wrong": roundTrip(
      reported,
      { value: "IEND", mismatch: { expected: 0xae426082, actual: 1 } },
      hex`49454e44 00000001`,
    ),
    async "zlib that finds its own end"() {
      const [body, after] = packed.decode(HELLO.concat(hex`07`));
      equal([await body.open(), after], ["hello", 7]);
      equal(
        ByteVector.view(packed.encode([body, 8])).toHex(),
        `${HELLO.toHex()}08`,
      );

      const own = packed.decode(packed.encode([await compressed.seal("é"), 9]));
      equal([await own[0].open(), own[1]], ["é", 9]);
      await fails(() => compressed.decode(HELLO.dropRight(1)), {
        kind: "insufficient-bits",
      });
    },
    "explainHtml keeps the input as text"() {
      const input = note.encode({ id: 1, text: "</script><hostile>" });
      const page = c.explainHtml(note, input);
      equal(/^<!doctype html>/i.test(page), true);
      equal(page.includes("hostile"), true);
      equal(page.includes("<hostile>"), false);
    },
  };
}
