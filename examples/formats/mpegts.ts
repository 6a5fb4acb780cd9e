// The MPEG-2 transport stream (ISO/IEC 13818-1): packets, and the tables that list programs.

import { BitVector, crc } from "@x/bits";
import * as c from "@x/bits/codec";

export const PACKET_BYTES = 188;
export const PAT_PID = 0;
export const NULL_PID = 0x1fff;
export const PAT_TABLE_ID = 0;
export const PMT_TABLE_ID = 2;

const flag = c.derived(c.bool);
const pid = c.uint(13);

/** Bits that should be ones. Not every muxer obeys, so any other value is kept. */
function reserved(bits: number): c.Codec<number | undefined> {
  const ones = 2 ** bits - 1;
  return c.uint(bits).xmap(
    (value) => value === ones ? undefined : value,
    (value) => value ?? ones,
  );
}

/** Ones that are not checked, and not kept. */
function filler(bits: number): c.Codec<void> {
  return c.constantLenient(BitVector.high(bits));
}

/** `base` counts at 90 kHz, and `extension` counts the 300 ticks of 27 MHz between. */
const clockReference = c.struct({
  base: c.uint(33),
  reserved: reserved(6),
  extension: c.uint(9),
});

const marker = c.constant(c.bool, true);

/** 33 bits at 90 kHz, in three parts that each end with a marker. */
const timestamp = c.tuple(
  c.uint(3).dropRight(marker),
  c.uint(15).dropRight(marker),
  c.uint(15).dropRight(marker),
).xmap(
  ([high, middle, low]) => high * 2 ** 30 + middle * 2 ** 15 + low,
  (time) => [
    Math.floor(time / 2 ** 30),
    Math.floor(time / 2 ** 15) % 2 ** 15,
    time % 2 ** 15,
  ],
);

const extension = c.struct({
  hasLegalTimeWindow: flag,
  hasPiecewiseRate: flag,
  hasSeamlessSplice: flag,
  reserved: reserved(5),
}).append((flags) => ({
  legalTimeWindow: c.optional(
    flags.hasLegalTimeWindow,
    c.struct({ valid: c.bool, offset: c.uint(15) }),
  ),
  piecewiseRate: c.optional(
    flags.hasPiecewiseRate,
    c.struct({ reserved: reserved(2), rate: c.uint(22) }),
  ),
  seamlessSplice: c.optional(
    flags.hasSeamlessSplice,
    c.struct({ spliceType: c.uint(4), nextDecodeTime: timestamp }),
  ),
  rest: c.bytes(),
}));

const adaptation = c.struct({
  discontinuity: c.bool,
  randomAccess: c.bool,
  streamPriority: c.bool,
  hasPcr: flag,
  hasOpcr: flag,
  hasSpliceCountdown: flag,
  hasPrivateData: flag,
  hasExtension: flag,
}).append((flags) => ({
  pcr: c.optional(flags.hasPcr, clockReference),
  opcr: c.optional(flags.hasOpcr, clockReference),
  spliceCountdown: c.optional(flags.hasSpliceCountdown, c.int8),
  privateData: c.optional(flags.hasPrivateData, c.bytes(c.uint8)),
  extension: c.optional(
    flags.hasExtension,
    c.variableSizeBytes(c.uint8, extension),
  ),
  stuffing: c.bytes(),
}));

/** A length of 0 pads a packet by one byte. It has no flags, and decodes to `null`. */
const adaptationField = c.match(c.uint8, [[0, c.provide(null)]], {
  fallback: (length) => c.variableSizeBytes(length, adaptation),
});

const afterSync = c.struct({
  transportError: c.bool,
  payloadUnitStart: c.bool,
  priority: c.bool,
  pid,
  scrambling: c.uint(2),
  hasAdaptationField: flag,
  hasPayload: flag,
  continuityCounter: c.uint(4),
}).append((flags) => ({
  adaptationField: c.optional(flags.hasAdaptationField, adaptationField),
  payload: c.optional(flags.hasPayload, c.bytes()),
}));

export const syncByte = c.constant(0x47);

export const packet = syncByte.dropLeft(
  c.exactSizeBytes(PACKET_BYTES - 1, afterSync),
);

/** The payload of a packet in which a section starts. The pointer field is the size. */
export const sectionStart = c.struct({
  endOfPrevious: c.bytes(c.uint8),
  sections: c.bytes(),
});

/** A section of any table, undecoded. */
export const rawSection = c.peekVariableSizeBytes(
  c.ignore(12).dropLeft(c.uint(12)),
);

const sectionCrc: c.Checksum<number> = {
  codec: c.uint32,
  compute: crc({ width: 32, poly: 0x04c11db7, init: 0xffffffff }),
};

function sectionHeader(tableId: number) {
  return c.struct({
    tableId: c.constant(tableId),
    syntaxIndicator: marker,
    zero: c.constant(c.bool, false),
    reserved1: filler(2),
    length: c.derived(c.uint(12).downcast((length) => length <= 1021)),
    /** The transport stream's ID in a PAT, and the program's number in a PMT. */
    id: c.uint16,
    reserved2: filler(2),
    version: c.uint(5),
    isCurrent: c.bool,
    sectionNumber: c.uint8,
    lastSectionNumber: c.uint8,
  });
}

/** What a section's length counts beside its table: five bytes of header, and the CRC. */
const OVERHEAD = 5 + 4;

/** The program association section. Program 0 gives the PID of the network table. */
export const pat = c.checksummed(
  sectionHeader(PAT_TABLE_ID).append(({ length }) => ({
    programs: c.variableSizeBytes(
      length.minus(OVERHEAD),
      c.array(c.struct({ number: c.uint16, reserved: filler(3), pid })),
    ),
  })),
  sectionCrc,
);

const descriptors = c.variableSizeBytes(
  c.uint(12),
  c.array(c.struct({ tag: c.uint8, data: c.bytes(c.uint8) })),
);

const elementaryStream = c.struct({
  type: c.uint8,
  reserved1: filler(3),
  pid,
  reserved2: filler(4),
  descriptors,
});

/** The program map section. */
export const pmt = c.checksummed(
  sectionHeader(PMT_TABLE_ID).append(({ length }) => ({
    program: c.variableSizeBytes(
      length.minus(OVERHEAD),
      c.struct({
        reserved1: filler(3),
        pcrPid: pid,
        reserved2: filler(4),
        descriptors,
        streams: c.array(elementaryStream),
      }),
    ),
  })),
  sectionCrc,
);

export type Packet = c.Infer<typeof packet>;
export type Pat = c.Infer<typeof pat>;
export type Pmt = c.Infer<typeof pmt>;
