// The scanlines that a header calls for, and the check that the image data holds them.

import { type ByteVector, InflateError } from "@x/bits";
import type { Header } from "../formats/png.ts";

/** The most image data to inflate. A few kilobytes of input can ask for gigabytes. */
const MAX_BYTES = 512 * 1024 * 1024;

interface ColorType {
  readonly name: string;
  readonly samples: number;
  readonly bitDepths: readonly number[];
}

const COLOR_TYPES: Partial<Record<number, ColorType>> = {
  0: { name: "greyscale", samples: 1, bitDepths: [1, 2, 4, 8, 16] },
  2: { name: "RGB", samples: 3, bitDepths: [8, 16] },
  3: { name: "indexed", samples: 1, bitDepths: [1, 2, 4, 8] },
  4: { name: "greyscale with alpha", samples: 2, bitDepths: [8, 16] },
  6: { name: "RGB with alpha", samples: 4, bitDepths: [8, 16] },
};

/** For each pass: its first column and row, and the steps across and down. */
const PASSES = {
  none: [[0, 0, 1, 1]],
  adam7: [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
  ],
};

/** Throws if PNG has no such pair of colour type and bit depth. */
export function colorTypeOf({ colorType, bitDepth }: Header): ColorType {
  const type = COLOR_TYPES[colorType];
  if (type?.bitDepths.includes(bitDepth)) return type;
  throw new Error(
    `PNG has no colour type ${colorType} with a bit depth of ${bitDepth}`,
  );
}

function passesOf(header: Header): { rows: number; rowBytes: number }[] {
  const pixelBits = colorTypeOf(header).samples * header.bitDepth;
  return PASSES[header.interlaceMethod].flatMap(([x, y, across, down]) => {
    const columns = Math.ceil((header.width - x) / across);
    const rows = Math.ceil((header.height - y) / down);
    // Each row starts with its filter type, but a pass with no columns has no rows.
    const rowBytes = 1 + Math.ceil(columns * pixelBits / 8);
    return columns > 0 ? [{ rows, rowBytes }] : [];
  });
}

/** Inflates the joined IDAT chunks to scanlines, which are still filtered. */
export async function inflateImage(
  header: Header,
  data: ByteVector,
): Promise<ByteVector> {
  const passes = passesOf(header);
  const size = passes.reduce((n, pass) => n + pass.rows * pass.rowBytes, 0);
  const wanted = `IHDR calls for ${size} bytes of image data`;
  if (size > MAX_BYTES) {
    throw new Error(`${wanted}, and this program stops at ${MAX_BYTES}`);
  }

  // Some encoders pad the data, and pngcheck passes whatever follows it.
  const options = { limit: size, allowTrailing: true };
  const lines = await data.inflate(options).catch((error) => {
    const isLong = error instanceof InflateError &&
      error.kind === "limit-exceeded";
    throw isLong ? new Error(`${wanted}, and there are more`) : error;
  });
  if (lines.size < size) {
    throw new Error(`${wanted}, and there are ${lines.size}`);
  }

  let at = 0;
  for (const { rows, rowBytes } of passes) {
    for (let row = 0; row < rows; row++, at += rowBytes) {
      const filter = lines.get(at);
      if (filter > 4) throw new Error(`PNG has no filter type ${filter}`);
    }
  }
  return lines;
}
