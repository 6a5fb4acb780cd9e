import { BinaryReader, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, equal, fails } from "./assert.ts";
import { roundTrip } from "./round_trip.ts";

/** Builds the codecs when it is called, since that moment decides their path. */
export function offsetCases(): Cases {
  const text = c.pointer(c.uint8, c.cstring);
  const entry = c.struct({
    words: c.derived(c.uint8),
    length: c.derived(c.uint8),
  }).append(({ words, length }) => ({
    text: c.pointer(words.times(2), c.string(length), { align: 2 }),
  }));
  const index = c.arrayOfN(2, c.pointer(c.uint8, c.cstring, { order: -1 }));
  const trailer = c.constant(0xca, 0xfe).dropLeft(c.pointer(c.uint8, index));
  const loop: c.Codec<unknown> = c.pointer(c.uint8, c.lazily(() => loop));
  const far = c.struct({
    eager: c.pointer(c.uint32, c.cstring),
    lazy: c.lazyPointer(c.uint32, c.cstring),
  });

  return {
    "pointers, one of them null": roundTrip(
      c.region(c.struct({
        name: text,
        nickname: c.pointer(c.uint8, c.cstring, { nullable: true }),
        age: c.uint8,
      })),
      { name: "bc", nickname: undefined, age: 9 },
      hex`03 00 09 626300`,
    ),
    "a table of offsets and lengths": roundTrip(
      c.region(c.arrayOfN(2, entry)),
      [{ text: "a" }, { text: "bc" }],
      hex`0201 0302 6100 6263`,
    ),
    "regions in a row": roundTrip(
      c.arrayOfN(2, c.region(text)),
      ["a", "b"],
      hex`01 6100 01 6200`,
    ),
    "position and padTo": roundTrip(
      c.region(c.tuple(c.uint8, c.padTo(4), c.position, c.uint8)),
      [1, 4, 2],
      hex`01 000000 02`,
    ),
    "a trailer at a fixed distance from the end": roundTrip(
      c.region(c.pointer(3, trailer, { fromEnd: true })),
      ["a", "b"],
      hex`6100 6200 0002 cafe04`,
    ),
    "a trailer that is searched for": roundTrip(
      c.region(c.findLast(hex`cafe`, trailer, { withinBytes: 64 })),
      ["a", "b"],
      hex`6100 6200 0002 cafe04`,
    ),
    async "an offset past the end, and a loop"() {
      await fails(() => text.decode(hex`09`), { kind: "insufficient-bits" });
      await fails(() => loop.decode(hex`00`), { kind: "limit-exceeded" });
    },
    "a lazy pointer in memory"() {
      const bits = far.encodeBits({ eager: "a", lazy: c.Lazy.of("b") });
      equal(bits.toHex(), "00000008" + "0000000a" + "6100" + "6200");
      equal(far.decode(bits).lazy.get(), "b");
    },
    async "a ranged source of 4 GiB gives only what is touched"() {
      const parts = new Map([
        [0, hex`80000000 f0000000`],
        [0x80000000, hex`6100`],
        [0xf0000000, hex`6200`],
      ]);
      const asked: number[] = [];
      const reader = BinaryReader.from({
        size: 2 ** 32,
        read(offset, length) {
          asked.push(offset);
          const bytes = new Uint8Array(length);
          bytes.set(parts.get(offset)!.toUint8Array());
          return Promise.resolve(bytes);
        },
      });
      const { eager, lazy } = await reader.read(far);
      equal([eager, asked], ["a", [0, 0x80000000]]);
      equal(await lazy.load(), "b");
      equal(asked, [...parts.keys()]);
    },
  };
}
