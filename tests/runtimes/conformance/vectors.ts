import {
  alphabets,
  bin,
  BitVector,
  ByteVector,
  Chain,
  Chunk,
  hex,
} from "@x/bits";
import { type Cases, equal, fails } from "./assert.ts";

export const vectorCases: Cases = {
  "bases match RFC 4648, with native methods or without"() {
    const bytes = ByteVector.encodeUtf8("fooba");
    equal(
      [bytes.toHex(), bytes.toBase32(), bytes.toBase64()],
      ["666f6f6261", "MZXW6YTB", "Zm9vYmE="],
    );
    equal(ByteVector.fromBase64("Zm9vYmE=").decodeUtf8(), "fooba");
    equal(hex`fbff`.toBase64({ alphabet: alphabets.base64UrlNoPad }), "-_8");

    const long = ByteVector.from(
      Array.from({ length: 5000 }, (_, i) => i % 251),
    );
    equal(long.toBase64(), btoa(String.fromCharCode(...long)));
    equal(ByteVector.fromBase64(long.toBase64()).equals(long), true);
    equal(ByteVector.fromHex(long.toHex()).equals(long), true);
  },

  async "bad digits are refused"() {
    await fails(() => ByteVector.fromHex("0g"), { name: "SyntaxError" });
    await fails(() => ByteVector.fromBase64("Zm9*"), { name: "SyntaxError" });
  },

  "bit operations work off byte boundaries"() {
    const bits = bin`101`.concat(hex`f00f`).drop(1);
    equal(bits.toBin(), "011111000000001111");
    equal(bits.not().toBin(), "100000111111110000");
    equal(bits.rotateLeft(5).toBin(), "100000000111101111");
    equal(bits.sliceToInt(1, 7), -4);
    const long = BitVector.high(10_003).drop(3);
    equal(long.xor(long.shiftLeft(77)).populationCount(), 77);
  },

  "offsets past 2^32 bits are exact"() {
    let bits = BitVector.low(2 ** 13);
    for (let i = 13; i < 33; i++) bits = bits.concat(bits);
    equal(bits.set(2 ** 32 + 5).drop(2 ** 32).take(8).toBin(), "00000100");
  },

  "many appends overflow no stack"() {
    let bytes = ByteVector.empty;
    let chain: Chain<number> = Chain.empty;
    let chunk: Chunk<number> = Chunk.empty;
    for (let i = 0; i < 50_000; i++) {
      bytes = bytes.append(i % 256);
      chain = chain.append(i);
      chunk = chunk.concat(Chunk.of(i));
    }
    equal(
      [bytes.get(40_000), [...chain][40_000], chunk.at(40_000)],
      [64, 40_000, 40_000],
    );
  },

  "text keeps its BOM, and latin1 is not windows-1252"() {
    equal(hex`efbbbf 61`.decodeUtf8(), "\ufeffa");
    equal(hex`80 ff`.decodeString("latin1"), "\x80\xff");
    equal(hex`d83d de00`.decodeString("utf-16be"), "😀");
  },
};
