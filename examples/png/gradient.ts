// Makes a PNG file. No length or CRC appears here: the codec derives them.

import { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { png } from "../formats/png.ts";

const scanlines = c.array(c.struct({
  filterType: c.constant(0),
  pixels: c.array(c.struct({ red: c.uint8, green: c.uint8, blue: c.uint8 })),
})).encodeOnly();

/** An RGB image in which red grows to the right, and green downwards. */
export async function gradient(
  width: number,
  height: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const rows = Array.from({ length: height }, (_, y) => ({
    pixels: Array.from({ length: width }, (_, x) => ({
      red: Math.floor(256 * x / width),
      green: Math.floor(256 * y / height),
      blue: 128,
    })),
  }));
  const data = await ByteVector.view(scanlines.encode(rows)).deflate();
  return png.encode({
    chunks: [
      {
        type: "IHDR",
        width,
        height,
        bitDepth: 8,
        colorType: 2,
        interlaceMethod: "none",
      },
      { type: "tEXt", keyword: "Title", text: "Gradient" },
      { type: "IDAT", data },
      { type: "IEND" },
    ],
  });
}
