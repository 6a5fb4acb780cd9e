// The rules on which critical chunks a file has, and in what order.

import { type Header, type PngChunk, typeOf } from "../formats/png.ts";
import { colorTypeOf } from "./image_data.ts";

/** Sees the chunks of one file in turn. */
export class ChunkOrder {
  #header: Header | undefined;
  #seen = new Set<string>();
  #last: string | undefined;

  /** Throws if `chunk` cannot come next. */
  accept(chunk: PngChunk): void {
    const type = typeOf(chunk);
    const objection = this.#objection(chunk);
    if (objection) throw new Error(`Cannot accept ${type}: ${objection}`);
    if (chunk.type === "IHDR") {
      colorTypeOf(chunk);
      this.#header = chunk;
    }
    this.#seen.add(type);
    this.#last = type;
  }

  #objection(chunk: PngChunk): string | false {
    if (!this.#header) return chunk.type !== "IHDR" && "IHDR must come first";
    const { colorType, bitDepth } = this.#header;
    const isIndexed = colorType === 3;
    const seen = this.#seen;
    switch (chunk.type) {
      case "IHDR":
        return "there is one already";
      case "PLTE": {
        if (seen.has("PLTE")) return "there is one already";
        if (seen.has("IDAT")) return "it must come before IDAT";
        if (!(colorType & 2)) return "the image is greyscale";
        const { length } = chunk.entries;
        const most = isIndexed ? 2 ** bitDepth : 256;
        return (length < 1 || length > most) &&
          `it has ${length} entries, and the range is 1 to ${most}`;
      }
      case "IDAT":
        if (isIndexed && !seen.has("PLTE")) return "PLTE must come before it";
        return seen.has("IDAT") && this.#last !== "IDAT" &&
          `${this.#last} parts it from the IDAT before`;
      case "IEND":
        return !seen.has("IDAT") && "there is no IDAT";
      case "other":
        return /^[A-Z]/.test(chunk.tag) && "it is critical, and unknown";
      default:
        return false;
    }
  }
}
