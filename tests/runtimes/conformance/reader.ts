import {
  BinaryReader,
  ByteVector,
  hex,
  StreamDecoder,
  StreamEncoder,
} from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, equal, fails } from "./assert.ts";
import { drain, openSource, streamOf } from "./stream_helpers.ts";

const FILE_URL = "https://files.invalid/data";

/** 200,000 bytes, in which each four hold their own offset. */
function numberedFile(): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(200_000));
  for (let at = 0; at < view.byteLength; at += 4) view.setUint32(at, at);
  return new Uint8Array(view.buffer);
}

/** Runs `test` while `fetch` answers from memory, with no network. */
async function withServer(
  test: (server: { etag: string; requests: number }) => Promise<void>,
): Promise<void> {
  const file = numberedFile();
  const server = { etag: '"1"', requests: 0 };
  const original = globalThis.fetch;
  globalThis.fetch = (input, init) => {
    server.requests++;
    const range = new Request(input, init).headers.get("range")!;
    const [first, last] = range.match(/\d+/g)!.map(Number);
    const body = file.slice(first, last + 1);
    const headers = {
      "content-range": `bytes ${first}-${
        first + body.length - 1
      }/${file.length}`,
      etag: server.etag,
    };
    return Promise.resolve(new Response(body, { status: 206, headers }));
  };
  try {
    await test(server);
  } finally {
    globalThis.fetch = original;
  }
}

function hexOf(pieces: Uint8Array[]): string {
  return pieces.map((piece) => ByteVector.view(piece).toHex()).join("");
}

/** Builds the codecs when it is called, since that moment decides their path. */
export function readerCases(): Cases {
  const header = c.struct({ name: c.cstring, size: c.uint16 });
  const unpack = StreamDecoder.once(header)
    .flatMap(({ size }) => StreamDecoder.bytes(size));

  return {
    async "a reader takes a header, a body and what follows from a stream"() {
      const chunks = [hex`6100 00`, hex`03 0102`, hex`03 ffff 2a`];
      const reader = BinaryReader.from(streamOf(chunks));
      equal(await reader.peek(c.uint8), 0x61);
      equal(await reader.read(header), { name: "a", size: 3 });
      const body = await new Response(reader.stream(3)).arrayBuffer();
      equal(ByteVector.view(body).toHex(), "010203");
      await reader.skip(2);
      equal([await reader.read(c.uint8), await reader.isAtEnd()], [42, true]);
    },
    async "a reader's calls run in order, and go on after a cancelled body"() {
      const reader = BinaryReader.from(streamOf([hex`01 ff`, hex`ff 02`]));
      const calls = [
        reader.read(c.uint8),
        reader.stream(2).cancel(),
        reader.read(c.uint8),
      ];
      equal(await Promise.all(calls), [1, undefined, 2]);
    },
    async "a reader's error has its offset, and consumes nothing"() {
      const reader = BinaryReader.from(streamOf([hex`01 6100`, hex`00`]));
      await reader.skip(1);
      await fails(() => reader.read(header), {
        kind: "insufficient-bits",
        path: ["size"],
        bitOffset: 24,
      });
      equal(await reader.read(c.cstring), "a");
    },
    async "closing a reader cancels its source"() {
      const { stream, cancelled } = openSource(hex`01`);
      const reader = BinaryReader.from(stream);
      const waiting = fails(() => reader.read(c.uint16), { name: "TypeError" });
      await reader.close();
      await Promise.all([cancelled, waiting]);
    },
    async "a reader seeks in a Blob"() {
      const reader = BinaryReader.from(new Blob([numberedFile()]));
      reader.seek(150_000);
      equal([reader.size, await reader.read(c.uint32)], [200_000, 150_000]);
      reader.seek(8);
      const body = hexOf(await drain(reader.stream(100_000)));
      equal([body.length, body.slice(-8)], [200_000, "000186a4"]);
    },
    "a reader fetches ranges of a URL": () =>
      withServer(async (server) => {
        const reader = await BinaryReader.fromUrl(FILE_URL);
        reader.seek(199_996);
        equal([reader.size, await reader.read(c.uint32)], [200_000, 199_996]);
        equal(server.requests, 2);
        reader.seek(70_000);
        const body = hexOf(await drain(reader.stream(100_000)));
        equal([body.length, body.slice(-8)], [200_000, "0002980c"]);
      }),
    "a reader notices that a URL's file has changed": () =>
      withServer(async (server) => {
        const reader = await BinaryReader.fromUrl(FILE_URL);
        server.etag = '"2"';
        reader.seek(150_000);
        const outcome = await reader.read(c.uint32).catch(String);
        equal(/changed/.test(`${outcome}`), true);
      }),
    async "StreamDecoder.bytes gives the pieces, and then a cut"() {
      const source = streamOf([hex`6100 0004 01`, hex`0203`]);
      const pieces: Uint8Array[] = [];
      const body = source.pipeThrough(unpack.toTransformStream());
      await fails(() => drain(body, pieces), {
        kind: "insufficient-bits",
        bitOffset: 32,
      });
      equal(hexOf(pieces), "010203");
    },
    async "StreamEncoder.bytes passes a body on"() {
      const pack = StreamEncoder.emit(hex`03`).concat(StreamEncoder.bytes(3));
      const source = streamOf([Uint8Array.of(1), Uint8Array.of(2, 3)]);
      const output = await drain(source.pipeThrough(pack.toTransformStream()));
      equal(hexOf(output), "03010203");
    },
  };
}
