// A walk over the boxes of an MP4 file, which passes its media without holding it.
import assert from "node:assert/strict";
import { BinaryReader, ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";

// ffmpeg -f lavfi -i color=c=red:s=16x16:r=1:d=1 -c:v mpeg4 -fflags +bitexact \
//   -flags +bitexact -map_metadata -1 red.mp4
const recorded = ByteVector.fromBase64(`
  AAAAHGZ0eXBpc29tAAACAGlzb21pc28ybXA0MQAAAAhmcmVlAAAAHG1kYXQAAAGzABAHAAABthYF
  GFBtgsgeDwAAAwttb292AAAAbG12aGQAAAAAAAAAAAAAAAAAAAPoAAAD6AABAAABAAAAAAAAAAAA
  AAAAAQAAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
  AAAAAAAAAAACAAACWnRyYWsAAABcdGtoZAAAAAMAAAAAAAAAAAAAAAEAAAAAAAAD6AAAAAAAAAAA
  AAAAAAAAAAAAAQAAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAEAAAAAAEAAAABAAAAAAACRl
  ZHRzAAAAHGVsc3QAAAAAAAAAAQAAA+gAAAAAAAEAAAAAAdJtZGlhAAAAIG1kaGQAAAAAAAAAAAAA
  AAAAAEAAAABAAFXEAAAAAAAtaGRscgAAAAAAAAAAdmlkZQAAAAAAAAAAAAAAAFZpZGVvSGFuZGxl
  cgAAAAF9bWluZgAAABR2bWhkAAAAAQAAAAAAAAAAAAAAJGRpbmYAAAAcZHJlZgAAAAAAAAABAAAA
  DHVybCAAAAABAAABPXN0YmwAAADZc3RzZAAAAAAAAAABAAAAyW1wNHYAAAAAAAAAAQAAAAAAAAAA
  AAAAAAAAAAAAEAAQAEgAAABIAAAAAAAAAAEKTGF2YyBtcGVnNAAAAAAAAAAAAAAAAAAAAAAAAAAA
  AAAY//8AAABPZXNkcwAAAAADgICAPgABAASAgIAwIBEAAAAAAw1AAAAAoAWAgIAeAAABsAEAAAG1
  iRMAAAEAAAABIADEjYgADQCEAhRjBoCAgAECAAAAEHBhc3AAAAABAAAAAQAAABRidHJ0AAAAAAAD
  DUAAAACgAAAAGHN0dHMAAAAAAAAAAQAAAAEAAEAAAAAAHHN0c2MAAAAAAAAAAQAAAAEAAAABAAAA
  AQAAABRzdHN6AAAAAAAAABQAAAABAAAAFHN0Y28AAAAAAAAAAQAAACwAAAA9dWR0YQAAADVtZXRh
  AAAAAAAAACFoZGxyAAAAAAAAAABtZGlyYXBwbAAAAAAAAAAAAAAAAAhpbHN0
`);

/** The boxes after `mdat` and their sizes, as `ffprobe -v trace` gives them. */
const MOVIE = "moov 779 (mvhd 108, trak 602 (tkhd 92, edts 36 (elst 28), " +
  "mdia 466 (mdhd 32, hdlr 45, minf 381 (vmhd 20, dinf 36 (dref 28), " +
  "stbl 317 (stsd 217, stts 24, stsc 28, stsz 20, stco 20)))), udta 61 (meta 53))";

/** A size of 1 means that a 64-bit one follows. */
const boxHeader = c.struct({
  size: c.uint32,
  type: c.string(4, { encoding: "latin1" }),
}).append(({ size }) => ({
  largeSize: c.conditional(size.map((n) => n === 1), c.uint64),
}));

const containers = "moov trak edts mdia minf dinf stbl udta".split(" ");

type Pass = (reader: BinaryReader, size: number) => Promise<unknown>;
const skip: Pass = (reader, size) => reader.skip(size);

async function walk(reader: BinaryReader, passMedia: Pass, end = Infinity) {
  const boxes: string[] = [];
  while (reader.position < end && !await reader.isAtEnd()) {
    const start = reader.position;
    const header = await reader.read(boxHeader);
    const size = Number(header.largeSize ?? header.size);
    let box = `${header.type} ${size}`;
    if (containers.includes(header.type)) {
      box += ` (${await walk(reader, passMedia, start + size)})`;
    } else {
      const pass = header.type === "mdat" ? passMedia : skip;
      await pass(reader, start + size - reader.position);
    }
    boxes.push(box);
  }
  return boxes.join(", ");
}

// The same file with 5 GB of media. As in ffmpeg, the longer header takes the place of `free`.
const MEDIA = 5e9;
const head = recorded.take(28).concat(ByteVector.view(
  boxHeader.encode({ size: 1, type: "mdat", largeSize: BigInt(MEDIA + 16) }),
));
const tail = recorded.drop(64);
const LARGE = `ftyp 28, mdat ${MEDIA + 16}, ${MOVIE}`;

const block = new Uint8Array(1e6);

async function* largeFile() {
  yield head;
  for (let sent = 0; sent < MEDIA; sent += block.length) yield block;
  yield tail;
}

Deno.test("the boxes of ffmpeg's file are those that ffprobe finds", async () => {
  const boxes = await walk(BinaryReader.from(recorded.grouped(50)), skip);
  assert.equal(boxes, `ftyp 28, free 8, mdat 28, ${MOVIE}`);
});

Deno.test("a 5 GB mdat is skipped in a stream", async () => {
  const reader = BinaryReader.from(largeFile());
  assert.equal(await walk(reader, skip), LARGE);
  assert.equal(reader.position, head.size + MEDIA + tail.size);
});

Deno.test("a 5 GB mdat is passed on in the source's own memory", async () => {
  let passed = 0;
  const boxes = await walk(BinaryReader.from(largeFile()), async (r, size) => {
    for await (const piece of r.stream(size)) {
      assert.equal(piece.buffer, block.buffer);
      passed += piece.length;
    }
  });
  assert.deepEqual([boxes, passed], [LARGE, MEDIA]);
});

Deno.test("a 5 GB mdat is not fetched from a source that can seek", async () => {
  const lengths: number[] = [];
  const reader = BinaryReader.from({
    size: head.size + MEDIA + tail.size,
    read(offset, length) {
      lengths.push(length);
      const inTail = offset - head.size - MEDIA;
      const bytes = inTail >= 0
        ? tail.drop(inTail)
        : head.drop(offset).padRight(length);
      return Promise.resolve(bytes.toUint8Array());
    },
  });
  assert.equal(await walk(reader, skip), LARGE);
  assert.equal(lengths.length, 2);
  assert(lengths[0] + lengths[1] < 20_000);
});

Deno.test("a file that stops inside its media says where that began", async () => {
  await assert.rejects(walk(BinaryReader.from([head, block]), skip), {
    kind: "insufficient-bits",
    bitOffset: head.size * 8,
  });
});
