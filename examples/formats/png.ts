// The PNG file format (ISO/IEC 15948): a signature, and then chunks.

import { hex } from "@x/bits";
import * as c from "@x/bits/codec";

const MAX = 2 ** 31 - 1;

/** An integer from `min` to `max`, in both directions. */
function ranged(codec: c.Codec<number>, min: number, max: number) {
  const expected = `${min} to ${max}`;
  return codec.downcast((n) => n >= min && n <= max, { expected });
}

const keyword = c.nulTerminatedString({ encoding: "latin1" });
const deflateMethod = c.constant(0);

// pngcheck passes spare bytes after compressed text too.
const lenient = { allowTrailing: true };

/** The text of a zTXt chunk. `seal` makes one. */
export const compressedLatin1 = c.zlib(c.latin1, lenient);
/** The text of a compressed iTXt chunk. */
export const compressedUtf8 = c.zlib(c.utf8, lenient);

const IHDR = c.struct({
  width: ranged(c.uint32, 1, MAX),
  height: ranged(c.uint32, 1, MAX),
  bitDepth: c.uint8,
  colorType: c.uint8,
  compressionMethod: deflateMethod,
  filterMethod: c.constant(0),
  interlaceMethod: c.mappedEnum(c.uint8, { none: 0, adam7: 1 }),
});

const PLTE = c.struct({
  entries: c.array(c.struct({ red: c.uint8, green: c.uint8, blue: c.uint8 })),
});

// One zlib stream runs through all the IDAT chunks, so none can be opened alone.
const IDAT = c.struct({ data: c.bytes() });

const fraction = c.scaled(c.uint32, { factor: 1 / 100_000 });
const point = c.struct({ x: fraction, y: fraction });

const gAMA = c.struct({ gamma: fraction });
const cHRM = c.struct({ white: point, red: point, green: point, blue: point });

const pHYs = c.struct({
  pixelsPerUnit: c.struct({ x: c.uint32, y: c.uint32 }),
  unit: c.mappedEnum(c.uint8, { unknown: 0, metre: 1 }),
});

const tIME = c.struct({
  year: c.uint16,
  month: ranged(c.uint8, 1, 12),
  day: ranged(c.uint8, 1, 31),
  hour: ranged(c.uint8, 0, 23),
  minute: ranged(c.uint8, 0, 59),
  second: ranged(c.uint8, 0, 60),
});

const tEXt = c.struct({ keyword, text: c.latin1 });

const zTXt = c.struct({
  keyword,
  compressionMethod: deflateMethod,
  text: compressedLatin1,
});

const iTXt = c.struct({
  keyword,
  compressed: c.derived(c.mappedEnum(c.uint8, [[false, 0], [true, 1]])),
  compressionMethod: c.uint8,
  language: c.nulTerminatedString({ encoding: "ascii" }),
  translatedKeyword: c.cstring,
}).append(({ compressed }) => ({
  text: c.match(compressed, [[false, c.utf8], [true, compressedUtf8]]),
}));

const chunkType = c.string(4, { encoding: "latin1" })
  .downcast((type) => /^[A-Za-z]{4}$/.test(type), { expected: "four letters" });

/** Length, type, data and CRC. The length counts the data, and the CRC covers the type too. */
export const chunk = c.struct({
  length: c.derived(ranged(c.uint32, 0, MAX)),
}).append(({ length }) => ({
  body: c.checksummed(
    c.union("type", chunkType, {
      IHDR: ["IHDR", IHDR],
      PLTE: ["PLTE", PLTE],
      IDAT: ["IDAT", IDAT],
      IEND: ["IEND", c.struct({})],
      gAMA: ["gAMA", gAMA],
      cHRM: ["cHRM", cHRM],
      pHYs: ["pHYs", pHYs],
      tIME: ["tIME", tIME],
      tEXt: ["tEXt", tEXt],
      zTXt: ["zTXt", zTXt],
      iTXt: ["iTXt", iTXt],
    }, {
      fallback: ["other", c.struct({ data: c.bytes() })],
      framing: (data) => c.variableSizeBytes(length, data.complete()),
    }),
    c.checksums.crc32,
  ),
})).unwrap();

export const signature = c.constant(hex`89 50 4e 47 0d 0a 1a 0a`);

export const png = c.struct({
  signature,
  chunks: c.arrayUntil(chunk, ({ type }) => type === "IEND"),
});

export type Header = c.Infer<typeof IHDR>;
export type PngChunk = c.Infer<typeof chunk>;

/** The four letters of a chunk, known or not. */
export function typeOf(chunk: PngChunk): string {
  return chunk.type === "other" ? chunk.tag : chunk.type;
}
