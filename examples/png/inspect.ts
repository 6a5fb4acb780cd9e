// Reads a PNG file as far as it is valid.

import { ByteVector, CodecError, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  chunk,
  type Header,
  type PngChunk,
  signature,
} from "../formats/png.ts";
import { inflateImage } from "./image_data.ts";
import { ChunkOrder } from "./order.ts";

export interface Entry {
  readonly offset: number;
  /** The size of the chunk's data. */
  readonly length: number;
  readonly chunk: PngChunk;
  /** The content of a text chunk, inflated. */
  readonly text: string | undefined;
}

export interface Inspection {
  header?: Header;
  /** The chunks before any fault. */
  readonly entries: Entry[];
  /** The inflated image data. */
  scanlines?: ByteVector;
  /** The first fault and its offset. A valid file has none. */
  why?: string;
}

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and CRC. */
const FRAME_BYTES = 12;

// Unlike `png.decode`, a stream decoder hands over the chunks before a bad one.
const chunks = StreamDecoder.once(signature).flatMap(() =>
  StreamDecoder.many(c.tuple(c.peek(c.uint32), chunk))
);

async function textOf(chunk: PngChunk): Promise<string | undefined> {
  if (chunk.type === "tEXt") return chunk.text;
  if (chunk.type === "zTXt") return await chunk.text.open();
  if (chunk.type !== "iTXt") return undefined;
  const { text } = chunk;
  return typeof text === "string" ? text : await text.open();
}

function describe(error: unknown, offset: number): string {
  if (!(error instanceof Error)) throw error;
  if (!(error instanceof CodecError)) return `byte ${offset}: ${error.message}`;
  const field = error.path.findLast((key) => typeof key === "string");
  const place = offset === 0
    ? "not a PNG file"
    : error.kind === "checksum-mismatch"
    ? "bad CRC"
    : `bad ${field ?? "chunk"}`;
  return `byte ${offset}: ${place}: ${error.reason}`;
}

export async function inspect(bytes: Uint8Array): Promise<Inspection> {
  const result: Inspection = { entries: [] };
  const { entries } = result;
  const order = new ChunkOrder();
  let offset = signature.tryDecodePrefix(bytes).ok ? SIGNATURE_BYTES : 0;
  try {
    const source = chunks.decode(bytes, { maxRecordBytes: Infinity });
    for (const [length, chunk] of source) {
      order.accept(chunk);
      if (chunk.type === "IHDR") result.header = chunk;
      entries.push({ offset, length, chunk, text: await textOf(chunk) });
      offset += FRAME_BYTES + length;
      if (chunk.type === "IEND") break;
    }
    if (entries.at(-1)?.chunk.type !== "IEND") {
      throw new Error("The file ends before IEND");
    }
    if (offset < bytes.length) throw new Error("The file goes on after IEND");

    offset = entries.find(({ chunk }) => chunk.type === "IDAT")!.offset;
    const data = entries.reduce(
      (data, { chunk }) =>
        chunk.type === "IDAT" ? data.concat(chunk.data) : data,
      ByteVector.empty,
    );
    result.scanlines = await inflateImage(result.header!, data);
  } catch (error) {
    result.why = describe(error, offset);
  }
  return result;
}
