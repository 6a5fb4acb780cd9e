// A Cloudflare Worker that serves one file out of a ZIP archive in R2, and reads no
// more of the archive than its end, its directory and that file.
//
//   GET /site.zip/css/main.css

import { BinaryReader, CodecError } from "@x/bits";
import { archive } from "./formats/zip.ts";
import { extract, obstacleOf } from "./zip/extract.ts";

/** The part of `R2Bucket` that is used. */
interface Bucket {
  head(key: string): Promise<{ size: number; etag: string } | null>;
  get(
    key: string,
    options: {
      range: { offset: number; length: number };
      onlyIf: { etagMatches: string };
    },
  ): Promise<{ body?: ReadableStream<Uint8Array> } | null>;
}

async function readerOf(
  bucket: Bucket,
  key: string,
): Promise<BinaryReader | undefined> {
  const head = await bucket.head(key);
  if (!head) return undefined;

  async function stream(
    offset: number,
    length: number,
  ): Promise<ReadableStream<Uint8Array>> {
    const onlyIf = { etagMatches: head!.etag };
    const object = await bucket.get(key, { range: { offset, length }, onlyIf });
    if (!object?.body) throw new Error(`Cannot read ${key}: it has changed`);
    return object.body;
  }

  return BinaryReader.from({
    size: head.size,
    stream,
    read: async (offset, length) =>
      new Response(await stream(offset, length)).bytes(),
  }, { maxRecordBytes: 2 ** 24 });
}

/** The archive's key and the entry's name. */
function parse(url: string): [key: string, name: string] | undefined {
  try {
    const match = /^\/(.+?\.zip)\/(.+)$/.exec(
      decodeURIComponent(new URL(url).pathname),
    );
    return match ? [match[1], match[2]] : undefined;
  } catch {
    return undefined;
  }
}

const reply = (status: number, text: string) =>
  new Response(`${text}\n`, { status });

async function serve(
  bucket: Bucket,
  key: string,
  name: string,
): Promise<Response> {
  const reader = await readerOf(bucket, key);
  if (!reader) return reply(404, "There is no such archive");
  const { entries } = await reader.read(archive);
  const entry = entries.findLast((entry) => entry.name === name);
  if (!entry) return reply(404, "There is no such file in the archive");
  const obstacle = obstacleOf(entry);
  if (obstacle) return reply(501, `Cannot serve the file: ${obstacle}`);
  // A wrong CRC shows only at the end, and then breaks off the response.
  return new Response(ReadableStream.from(await extract(reader, entry)), {
    headers: { "content-type": "application/octet-stream" },
  });
}

export default {
  async fetch(request: Request, env: { ARCHIVES: Bucket }): Promise<Response> {
    if (request.method !== "GET") {
      return new Response(null, { status: 405, headers: { allow: "GET" } });
    }
    const target = parse(request.url);
    if (!target) return reply(400, "Expected /ARCHIVE.zip/NAME");
    try {
      return await serve(env.ARCHIVES, ...target);
    } catch (error) {
      if (error instanceof CodecError) return reply(422, error.message);
      throw error;
    }
  },
};
