// RIFF WAVE files, from the public API alone.
import assert from "node:assert/strict";
import { ByteVector, hex, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
} from "../codec/_support.ts";

const fourCC = c.string(4, { encoding: "ascii" });
const magic = (id: string) => c.constant(fourCC, id);

/** A chunk's size does not count the byte that pads it to an even length. */
const padded = <A>(body: c.Codec<A>) =>
  c.paddedVarAlignedBytes(c.uint32L, body, 2);

const format = c.struct({
  encoding: c.mappedEnum(c.uint16L, { pcm: 1, float: 3, extensible: 0xfffe }, {
    keepUnknown: true,
  }),
  channels: c.uint16L,
  sampleRate: c.uint32L,
  byteRate: c.uint32L,
  blockAlign: c.uint16L,
  bitsPerSample: c.uint16L,
  extension: c.optional(c.bitsRemaining, c.bytes(c.uint16L)),
});

const chunk = c.union("type", fourCC, {
  format: ["fmt ", format],
  data: ["data", c.struct({ samples: c.bytes() })],
}, { framing: padded, fallback: ["other", c.struct({ body: c.bytes() })] });

const wav = magic("RIFF").dropLeft(
  c.variableSizeBytes(c.uint32L, magic("WAVE").dropLeft(c.array(chunk))),
);

// A stream reads the chunks before the data whole, and then a frame at a time.
const header = c.struct({
  riff: magic("RIFF"),
  size: c.uint32L,
  wave: magic("WAVE"),
  chunks: c.arrayUntil(chunk, magic("data")),
  dataSize: c.uint32L,
});
const sampleFrames = StreamDecoder.once(header).flatMap(
  ({ chunks, dataSize }) => {
    const found = chunks.find((chunk) => chunk.type === "format");
    if (found?.encoding !== "pcm") {
      return StreamDecoder.raiseError(new Error("The file is not PCM"));
    }
    const { channels, bitsPerSample } = found;
    const sample = bitsPerSample === 8 ? c.uint8 : c.intL(bitsPerSample);
    return StreamDecoder.isolate(
      dataSize * 8,
      StreamDecoder.many(c.arrayOfN(channels, sample)),
    );
  },
);

// Both were written by the `wave` module of Python 3.11.
const stereo = hex`
  52494646 30000000 57415645
  666d7420 10000000 0100 0200 44ac0000 10b10200 0400 1000
  64617461 0c000000 0000 0100 ffff ff7f 0080 0201
`;
const unpadded = hex`
  52494646 27000000 57415645
  666d7420 10000000 0100 0100 401f0000 401f0000 0100 0800
  64617461 03000000 80ff00
`;

const mono = {
  type: "format",
  encoding: "pcm",
  channels: 1,
  sampleRate: 8000,
  byteRate: 8000,
  blockAlign: 1,
  bitsPerSample: 8,
  extension: undefined,
} as const;

const annotated = hex`
  52494646 3e000000 57415645
  4a554e4b 01000000 aa 00
  666d7420 10000000 0100 0100 401f0000 401f0000 0100 0800
  64617461 03000000 80ff00 00
  6e6f7465 04000000 61626364
`;

Deno.test("WAV: a file from Python's wave module", () => {
  assertCodes(wav, [{
    ...mono,
    channels: 2,
    sampleRate: 44100,
    byteRate: 176400,
    blockAlign: 4,
    bitsPerSample: 16,
  }, { type: "data", samples: stereo.takeRight(12) }], stereo.toHex());
});

Deno.test("WAV: unknown chunks are kept, and odd ones padded", () => {
  assertCodes(wav, [
    { type: "other", tag: "JUNK", body: hex`aa` },
    mono,
    { type: "data", samples: hex`80ff00` },
    { type: "other", tag: "note", body: ByteVector.encodeAscii("abcd") },
  ], annotated.toHex());
});

Deno.test("WAV: the format's extension is absent, empty or present", () => {
  const fields = "0100 0100 401f0000 401f0000 0100 0800";
  assertCodes(chunk, mono, `666d7420 10000000 ${fields}`);
  assertCodes(
    chunk,
    { ...mono, extension: ByteVector.empty },
    `666d7420 12000000 ${fields} 0000`,
  );
  assertCodes(
    chunk,
    { ...mono, extension: hex`010203` },
    `666d7420 15000000 ${fields} 0300 010203 00`,
  );
});

Deno.test("WAV: damage is refused", () => {
  const kind = "insufficient-bits";
  assertUndecodable(wav, stereo.dropRight(1).toHex(), { kind });
  assertUndecodable(wav, stereo.update(3, 0x58).toHex(), {
    kind: "invalid-value",
  });
  // Python leaves out the pad byte that RIFF asks for.
  assertUndecodable(wav, unpadded.toHex(), { kind, path: [1] });
});

Deno.test("WAV: samples stream after the header", async () => {
  const expected = [[0, 1], [-1, 32767], [-32768, 258]];
  for (const size of [1, 3, 44, 100]) {
    assertSame([...sampleFrames.decode(stereo.grouped(size))], expected);
    for (const file of [annotated, unpadded]) {
      const frames = [...sampleFrames.decode(file.grouped(size))];
      assertSame(frames, [[128], [255], [0]]);
    }
  }
  const frames = stereo.toReadableStream()
    .pipeThrough(sampleFrames.toTransformStream());
  assertSame(await Array.fromAsync(frames), expected);
});

Deno.test("WAV: a cut stream gives its whole frames, and then fails", () => {
  for (const cut of [1, 4]) {
    const seen: number[][] = [];
    const sink = sampleFrames.toSink((frame) => seen.push(frame));
    sink.push(stereo.dropRight(cut));
    assert.deepEqual(seen, [[0, 1], [-1, 32767]]);
    assert.throws(() => sink.end(), { kind: "insufficient-bits" });
  }
});
