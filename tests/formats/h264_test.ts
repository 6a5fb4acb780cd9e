// An H.264 sequence parameter set, from the public API alone. It has no scaling lists.
import { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { assertCodes, assertUndecodable } from "../codec/_support.ts";

const ue = c.expGolomb;
const se = c.signedExpGolomb;
const flagged = <A>(codec: c.Codec<A>) => c.optional(c.bool, codec);
const plusOne = c.scaled(ue, { offset: 1 });

/** After two zeros, a 3 is put before any byte up to 3, so that no start code appears. */
function escape(payload: ByteVector) {
  const escaped: number[] = [];
  for (const byte of payload) {
    const isAfterZeros = escaped.at(-1) === 0 && escaped.at(-2) === 0;
    if (isAfterZeros && byte <= 3) escaped.push(3);
    escaped.push(byte);
  }
  return ByteVector.from(escaped);
}

function unescape(escaped: ByteVector) {
  const isEscape = (byte: number, i: number, all: number[]) =>
    byte === 3 && all[i - 1] === 0 && all[i - 2] === 0;
  return ByteVector.from([...escaped].filter((...at) => !isEscape(...at)));
}

const emulationPrevention = c.bytes().xmap(
  (escaped) => unescape(escaped).toBitVector(),
  (payload) => escape(payload.toByteVector()),
);

const hrd = c.struct({
  count: c.derived(plusOne),
  bitRateScale: c.uint(4),
  sizeScale: c.uint(4),
}).append(({ count }) => ({
  buffers: c.arrayOfN(
    count,
    c.struct({ bitRate: plusOne, size: plusOne, isConstant: c.bool }),
  ),
  lengths: c.arrayOfN(4, c.uint(5)),
}));

const EXTENDED_RATIO = 255;
const aspectRatio = c.struct({ id: c.uint8 }).append(({ id }) => ({
  ratio: c.conditional(
    id.map((id) => id === EXTENDED_RATIO),
    c.tuple(c.uint16, c.uint16),
  ),
}));

const usability = c.struct({
  aspectRatio: flagged(aspectRatio),
  allowsOverscan: flagged(c.bool),
  signal: flagged(c.struct({
    format: c.uint(3),
    isFullRange: c.bool,
    colours: flagged(c.tuple(c.uint8, c.uint8, c.uint8)),
  })),
  chromaLocation: flagged(c.tuple(ue, ue)),
  timing: flagged(
    c.struct({ tick: c.uint32, scale: c.uint32, isFixed: c.bool }),
  ),
  nalHrd: flagged(hrd),
  vclHrd: flagged(hrd),
}).append(({ nalHrd, vclHrd }) => ({
  isLowDelay: c.conditional(
    nalHrd.combine(vclHrd, (nal, vcl) => Boolean(nal ?? vcl)),
    c.bool,
  ),
  hasPictureStructure: c.bool,
  restrictions: flagged(c.struct({
    allowsVectorsOutside: c.bool,
    sizeDenominators: c.tuple(ue, ue),
    vectorLengthBits: c.tuple(ue, ue),
    reorderedFrames: ue,
    bufferedFrames: ue,
  })),
}));

const chroma = c.struct({ format: ue }).append(({ format }) => ({
  hasSeparatePlanes: c.conditional(format.map((id) => id === 3), c.bool),
  lumaBits: c.scaled(ue, { offset: 8 }),
  chromaBits: c.scaled(ue, { offset: 8 }),
  allowsBypass: c.bool,
  hasScalingLists: c.constant(c.bool, false),
}));

const pictureOrder = c.struct({ type: ue }).append(({ type }) => ({
  countBits: c.conditional(
    type.map((n) => n === 0),
    c.scaled(ue, { offset: 4 }),
  ),
  cycle: c.conditional(
    type.map((n) => n === 1),
    c.tuple(c.bool, se, se, c.arrayOfN(ue, se)),
  ),
}));

const HIGH_PROFILES = [
  100,
  110,
  122,
  244,
  44,
  83,
  86,
  118,
  128,
  138,
  139,
  134,
  135,
];
const pixels = c.scaled(ue, { factor: 16, offset: 16 });

const parameters = c.struct({
  profile: c.uint8,
  constraints: c.uint(6),
  reserved: c.constant(c.uint(2), 0),
  level: c.uint8,
  id: ue,
}).append(({ profile }) => ({
  chroma: c.conditional(
    profile.map((id) => HIGH_PROFILES.includes(id)),
    chroma,
  ),
  frameNumberBits: c.scaled(ue, { offset: 4 }),
  pictureOrder,
  referenceFrames: ue,
  allowsGaps: c.bool,
  width: pixels,
  height: pixels,
  isFramesOnly: c.bool,
})).append(({ isFramesOnly }) => ({
  isAdaptive: c.conditional(isFramesOnly.map((only) => !only), c.bool),
  infers8x8: c.bool,
  crop: flagged(c.tuple(ue, ue, ue, ue)),
  usability: flagged(usability),
  stopBit: c.constant(c.bool, true),
}));

const sps = c.constant(0x67).dropLeft(
  c.filtered(c.byteAligned(parameters), emulationPrevention),
);

// The bytes are from ffmpeg 5.1 with libx264, and the values from its trace_headers filter.

Deno.test("a High profile set, with an escape in its timing", () => {
  assertCodes(
    sps,
    {
      profile: 100,
      constraints: 0,
      level: 40,
      id: 0,
      chroma: {
        format: 1,
        hasSeparatePlanes: undefined,
        lumaBits: 8,
        chromaBits: 8,
        allowsBypass: false,
      },
      frameNumberBits: 4,
      pictureOrder: { type: 0, countBits: 6, cycle: undefined },
      referenceFrames: 4,
      allowsGaps: false,
      width: 1920,
      height: 1088,
      isFramesOnly: true,
      isAdaptive: undefined,
      infers8x8: true,
      crop: [0, 0, 0, 4],
      usability: {
        aspectRatio: { id: 255, ratio: [7, 5] },
        allowsOverscan: undefined,
        signal: { format: 5, isFullRange: false, colours: [1, 1, 1] },
        chromaLocation: undefined,
        timing: { tick: 1, scale: 50, isFixed: false },
        nalHrd: {
          bitRateScale: 0,
          sizeScale: 3,
          buffers: [{ bitRate: 78125, size: 78125, isConstant: false }],
          lengths: [19, 12, 6, 0],
        },
        vclHrd: undefined,
        isLowDelay: false,
        hasPictureStructure: false,
        restrictions: {
          allowsVectorsOutside: true,
          sizeDenominators: [0, 0],
          vectorLengthBits: [11, 11],
          reorderedFrames: 2,
          bufferedFrames: 4,
        },
      },
    },
    "67640028acd940780227e5ffc001c0015a808080a0000003002000 00064c0c0002625a0001312d4d8600f1831960",
  );
});

Deno.test("a Baseline profile set", () => {
  assertCodes(sps, {
    profile: 66,
    constraints: 0b110000,
    level: 11,
    id: 0,
    chroma: undefined,
    frameNumberBits: 4,
    pictureOrder: { type: 2, countBits: undefined, cycle: undefined },
    referenceFrames: 3,
    allowsGaps: false,
    width: 176,
    height: 144,
    isFramesOnly: true,
    isAdaptive: undefined,
    infers8x8: true,
    crop: undefined,
    usability: {
      aspectRatio: { id: 1, ratio: undefined },
      allowsOverscan: undefined,
      signal: undefined,
      chromaLocation: undefined,
      timing: { tick: 1, scale: 60, isFixed: false },
      nalHrd: undefined,
      vclHrd: undefined,
      isLowDelay: undefined,
      hasPictureStructure: false,
      restrictions: {
        allowsVectorsOutside: true,
        sizeDenominators: [0, 0],
        vectorLengthBits: [9, 9],
        reorderedFrames: 0,
        bufferedFrames: 3,
      },
    },
  }, "6742c00bd902c4ec0440000003004000000f03c50a92");
});

Deno.test("a set that is cut short names the field", () => {
  assertUndecodable(sps, "6742c00bd902c4ec044000000300", {
    kind: "insufficient-bits",
    path: ["usability", "timing", "tick"],
  });
});
