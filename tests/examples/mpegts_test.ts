import { ByteVector, hex } from "@x/bits";
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { packet, pat, pmt } from "../../examples/formats/mpegts.ts";
import { Survey } from "../../examples/mpegts/survey.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";

const PMT_PID = 100;
const HEADER = {
  version: 0,
  isCurrent: true,
  sectionNumber: 0,
  lastSectionNumber: 0,
};

function join(...parts: (ByteVector | Uint8Array)[]): ByteVector {
  return parts.reduce<ByteVector>(
    (all, part) => all.concat(part),
    ByteVector.empty,
  );
}

function stuffing(size: number): ByteVector {
  return ByteVector.view(new Uint8Array(size).fill(0xff));
}

/** A packet made without the codec, its payload filled up with stuffing. */
function carry(
  pid: number,
  counter: number,
  payload = ByteVector.empty,
  isStart = false,
) {
  const head = [
    0x47,
    (isStart ? 0x40 : 0) | pid >> 8,
    pid & 255,
    0x10 | counter & 15,
  ];
  return join(Uint8Array.from(head), payload, stuffing(184 - payload.size));
}

/** Packs sections back to back, with a pointer field wherever one starts. */
function packetise(
  pid: number,
  sections: Uint8Array[],
  counter = 0,
): ByteVector[] {
  const all = join(...sections);
  const starts = sections.map((_, i) => join(...sections.slice(0, i)).size);
  const packets: ByteVector[] = [];
  for (let at = 0; at < all.size;) {
    const pointer = (starts.find((start) => start >= at) ?? Infinity) - at;
    const isStart = pointer < 183;
    const part = all.slice(at, at + (pointer <= 183 ? 183 : 184));
    packets.push(
      carry(pid, counter++, isStart ? part.prepend(pointer) : part, isStart),
    );
    at += part.size;
  }
  return packets;
}

function patOf(numbers: number[], changes: Partial<typeof HEADER> = {}) {
  const programs = numbers.map((number) => ({ number, pid: PMT_PID }));
  return pat.encode({ ...HEADER, ...changes, id: 1, programs });
}

/** A PMT of `count` streams, whose descriptor adds `padding` bytes. */
function pmtOf(id: number, count: number, padding = 0) {
  const descriptors = [{ tag: 5, data: ByteVector.low(padding) }];
  const streams = Array.from(
    { length: count },
    (_, i) => ({ type: 0x1b, pid: 256 + i, descriptors: [] }),
  );
  return pmt.encode({
    ...HEADER,
    id,
    program: { pcrPid: 256, descriptors, streams },
  });
}

function video(count: number, first = 0): ByteVector[] {
  return Array.from({ length: count }, (_, i) => carry(256, first + i));
}

async function read(parts: ByteVector[], chunkSizes = [Infinity]) {
  const bytes = join(...parts).toUint8Array();
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    chunks.push(
      bytes.subarray(at, at += chunkSizes[chunks.length % chunkSizes.length]),
    );
  }
  const warnings: string[] = [];
  const survey = new Survey((message) => warnings.push(message));
  const error = await survey.read(ReadableStream.from(chunks))
    .then(() => undefined, (error: Error) => error.message);
  const streams = survey.programs.list().map((
    { number, map },
  ) => [number, map?.streams.length]);
  return { survey, warnings, error, streams };
}

Deno.test("mpegts: every part of an adaptation field, both ways", () => {
  const bytes = join(
    hex`47 6123 ba 1f bf`,
    hex`80000000 ff2b  00000001 0005  fe  02 aabb`,
    hex`0b ff 8007 c00009 5f 0001 0003  ffff`,
    ByteVector.low(152),
  );
  const value = packet.decode(bytes);
  const { adaptationField, payload, ...header } = value;
  assert.deepEqual(header, {
    transportError: false,
    payloadUnitStart: true,
    priority: true,
    pid: 0x123,
    scrambling: 2,
    continuityCounter: 10,
  });
  const { pcr, opcr, extension, ...field } = adaptationField!;
  assert.deepEqual(pcr, {
    base: 2 ** 32 + 1,
    reserved: undefined,
    extension: 299,
  });
  assert.deepEqual(opcr, { base: 2, reserved: 0, extension: 5 });
  assert.deepEqual([
    field.discontinuity,
    field.randomAccess,
    field.spliceCountdown,
  ], [true, false, -2]);
  assert.deepEqual([field.privateData?.toHex(), field.stuffing.toHex()], [
    "aabb",
    "ffff",
  ]);
  assert.deepEqual(extension?.legalTimeWindow, { valid: true, offset: 7 });
  assert.equal(extension?.piecewiseRate?.rate, 9);
  assert.deepEqual(extension?.seamlessSplice, {
    spliceType: 5,
    nextDecodeTime: 7 * 2 ** 30 + 1,
  });
  assert.equal(payload?.size, 152);
  assert.ok(bytes.equals(packet.encode(value)));
  assert.throws(() => packet.encode({ ...value, payload: payload!.drop(1) }), {
    name: "CodecError",
  });
});

Deno.test("mpegts: an adaptation field may be empty, or the whole packet", () => {
  const empty = join(hex`47 0001 30 00`, stuffing(183));
  const whole = join(hex`47 0001 20 b7 00`, stuffing(182));
  assert.equal(packet.decode(empty).adaptationField, null);
  assert.equal(packet.decode(whole).payload, undefined);
  for (const bytes of [empty, whole]) {
    assert.ok(bytes.equals(packet.encode(packet.decode(bytes))));
  }
});

Deno.test("mpegts: any packet that decodes re-encodes to the same bytes", () => {
  let decoded = 0;
  const bodies = fc.uint8Array({ minLength: 187, maxLength: 187 });
  fc.assert(
    fc.property(bodies, (body) => {
      const bytes = Uint8Array.of(0x47, ...body);
      const result = packet.tryDecode(bytes);
      if (!result.ok) return;
      decoded++;
      assert.deepEqual(packet.encode(result.value), bytes);
    }),
    { seed: 1, numRuns: 1000 },
  );
  assert.ok(decoded > 200);
});

Deno.test("mpegts: tables get the lengths and CRCs that FFmpeg writes", () => {
  const association = {
    ...HEADER,
    id: 1,
    programs: [{ number: 1, pid: 4096 }],
  };
  const streams = [{ type: 2, pid: 256, descriptors: [] }];
  const map = {
    ...HEADER,
    id: 1,
    program: { pcrPid: 256, descriptors: [], streams },
  };
  const patBytes = hex`00b00d 0001c10000 0001f000 2ab104b2`;
  const pmtBytes = hex`02b012 0001c10000 e100f000 02e100f000 9e8b23d1`;
  assert.ok(patBytes.equals(pat.encode(association)));
  assert.ok(pmtBytes.equals(pmt.encode(map)));
  assert.deepEqual(pat.decode(patBytes), association);
  assert.deepEqual(pmt.decode(pmtBytes), map);
  assert.throws(() => pmtOf(1, 202), { name: "CodecError" });
});

Deno.test("mpegts: a section may start and end at any byte of a packet", async () => {
  for (let padding = 0; padding < 190; padding++) {
    const sections = [
      pmtOf(1, 1, padding),
      pmtOf(2, 90),
      pmtOf(3, 2),
      pmtOf(4, 3),
    ];
    const { streams, warnings, error } = await read([
      ...packetise(0, [patOf([0, 1, 2, 3, 4])]),
      ...packetise(PMT_PID, sections).flatMap((
        part,
        i,
      ) => [part, carry(256, i)]),
    ]);
    assert.deepEqual(streams, [[1, 1], [2, 90], [3, 2], [4, 3]]);
    assert.deepEqual([warnings, error], [[], undefined]);
  }
});

Deno.test("mpegts: the current PAT decides the programs", async () => {
  const parts = [
    ...packetise(0, [
      patOf([1], { lastSectionNumber: 1 }),
      patOf([2], { lastSectionNumber: 1, sectionNumber: 1 }),
      patOf([9], { version: 1, isCurrent: false }),
    ]),
    ...packetise(PMT_PID, [
      Uint8Array.of(0x80, 0, 1, 0),
      pmtOf(1, 1),
      pmtOf(7, 1),
    ]),
  ];
  assert.deepEqual((await read(parts)).streams, [[1, 1], [2, undefined]]);
  // With a counter of 0, it is what joining two files gives.
  for (const counter of [0, 1]) {
    const next = packetise(0, [patOf([1, 3], { version: 1 })], counter);
    assert.deepEqual((await read([...parts, ...next])).streams, [[1, 1], [
      3,
      undefined,
    ]]);
  }
});

Deno.test("mpegts: a damaged section is dropped, and its next copy is read", async () => {
  const start = packetise(0, [patOf([1])]);
  const [a, b, c] = packetise(PMT_PID, [pmtOf(1, 90)]);
  const cases: [RegExp, ...ByteVector[]][] = [
    [
      /^byte 564: PID 100: dropped a section: .*checksum/,
      a,
      b.update(5, 0x55),
      c,
    ],
    [/^byte 376: PID 100: dropped an unfinished section of 183/, a, c],
    [/^byte 188: PID 100: the pointer field/, a.update(4, 184), b, c],
    [/^byte 376: PID 100: the packet is marked/, a, b.update(1, 0x80), c],
  ];
  for (const [warning, ...parts] of cases) {
    const { streams, warnings } = await read([...start, ...parts]);
    assert.deepEqual(streams, [[1, undefined]]);
    assert.match(warnings[0], warning);
    const again = packetise(PMT_PID, [pmtOf(1, 90)], 3);
    assert.deepEqual((await read([...start, ...parts, ...again])).streams, [[
      1,
      90,
    ]]);
  }
  const doubled = await read([...start, a, b, b, c]);
  assert.deepEqual([doubled.streams, doubled.warnings], [[[1, 90]], []]);
});

Deno.test("mpegts: junk is skipped and reported, however the input is cut", async () => {
  // Decoys: sync bytes that no other follows at the distance of a packet.
  const junk = fc.integer({ min: 1, max: 500 }).map((size) =>
    ByteVector.from(
      Array.from({ length: size }, (_, i) =>
        i % 50 === 7 && i < size - 190 ? 0x47 : 0x10),
    )
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(junk, junk, sizes, async (first, second, sizes) => {
      const { survey, warnings, error } = await read([
        first,
        ...video(4),
        second,
        ...video(4, 6),
      ], sizes);
      assert.equal(error, undefined);
      assert.deepEqual(warnings.map((text) => text.split(": ", 2)), [
        ["byte 0", `skipped ${first.size} bytes`],
        [`byte ${first.size + 4 * 188}`, `skipped ${second.size} bytes`],
      ]);
      const [[pid, { packets, gaps }], ...others] = survey.pids();
      assert.deepEqual([pid, packets, gaps, others], [256, 8, 1, []]);
    }),
    { seed: 2, numRuns: 60 },
  );
});

Deno.test("mpegts: under random damage every byte is counted, in any chunks", async () => {
  const whole = join(
    ...packetise(0, [patOf([1])]),
    ...packetise(PMT_PID, [pmtOf(1, 90)]),
    ...video(6),
  );
  const edits = fc.array(fc.tuple(fc.nat(9), fc.nat(20), fc.nat(255)), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(
      edits,
      fc.integer({ min: 1, max: 400 }),
      async (edits, size) => {
        const bytes = edits.reduce(
          (bytes, [index, at, byte]) => bytes.update(index * 188 + at, byte),
          whole,
        );
        const { survey, ...inOne } = await read([bytes]);
        const { survey: _, ...inMany } = await read([bytes], [size]);
        assert.deepEqual(inMany, inOne);
        assert.equal(survey.packets * 188 + survey.skippedBytes, bytes.size);
      },
    ),
    { seed: 3, numRuns: 100 },
  );
});

Deno.test("mpegts: input that does not end with a packet is an error", async () => {
  for (let size = 1; size < 188; size++) {
    const { survey, error } = await read([
      ...video(2),
      carry(256, 2).take(size),
    ]);
    assert.equal(survey.packets, 2);
    assert.equal(
      error,
      `byte 376: skipped ${size} bytes: the input ends inside a packet`,
    );
  }
  assert.match((await read([])).error!, /^byte 0: .*empty/);
  assert.match(
    (await read([stuffing(999)])).error!,
    /^byte 0: .*not a transport stream/,
  );
  assert.match(
    (await read([...video(1), stuffing(9)])).error!,
    /^byte 188: .*no packet follows/,
  );
});

Deno.test("mpegts: packets may have bytes before or after them", async () => {
  const parts = [
    ...packetise(0, [patOf([1])]),
    ...packetise(PMT_PID, [pmtOf(1, 2)]),
    ...video(5),
  ];
  for (const [before, after] of [[4, 0], [0, 16], [0, 20]]) {
    const framed = parts.map((part) =>
      join(stuffing(before), part, stuffing(after))
    );
    const whole = await read(framed, [100]);
    assert.deepEqual(
      [whole.survey.packets, whole.streams, whole.warnings, whole.error],
      [7, [[1, 2]], [], undefined],
    );
    const late = await read([join(...framed).drop(50)]);
    assert.deepEqual([late.survey.packets, late.error], [6, undefined]);
    assert.match(
      late.warnings[0],
      new RegExp(`skipped ${framed[0].size - 50} `),
    );
    const cut = await read([join(...framed).dropRight(1)]);
    assert.match(
      cut.error!,
      new RegExp(`^byte ${6 * framed[0].size}: .*inside a packet`),
    );
  }
});

Deno.test("mpegts: a packet by chance does not make a transport stream", async () => {
  const unknownSize = video(50).flatMap((part) => [stuffing(9), part]);
  for (
    const parts of [
      [stuffing(50), ...video(1)],
      [stuffing(9999), ...video(3)],
      unknownSize,
    ]
  ) {
    assert.match((await read(parts)).error!, /not a transport stream/);
  }
  assert.equal((await read([stuffing(99_999), ...video(16)])).error, undefined);
});

Deno.test("mpegts: a repeated counter is a gap unless the payload repeats too", async () => {
  const gapsOf = async (...payloads: number[]) => {
    const parts = payloads.map((byte) => carry(256, 3, ByteVector.of(byte)));
    return (await read(parts)).survey.pids()[0][1].gaps;
  };
  assert.equal(await gapsOf(1, 1), 0);
  assert.equal(await gapsOf(1, 2, 2, 3, 4), 3);
});

Deno.test(
  "mpegts: the samples match, and re-encode",
  { ignore: lacksData },
  async () => {
    for (const { name, bytes, expected } of samples("ts")) {
      const { survey, warnings, error, streams } = await read([
        ByteVector.view(bytes),
      ], [1000]);
      const pids = Object.fromEntries(
        survey.pids().map(([pid, { packets }]) => [pid, packets]),
      );
      assert.deepEqual({ packets: survey.packets, pids }, expected, name);
      assert.deepEqual([warnings, error], [[], undefined], name);
      assert.ok(streams[0][1]! >= 2, name);
      for (const part of ByteVector.view(bytes).grouped(188)) {
        assert.ok(part.equals(packet.encode(packet.decode(part))), name);
      }
    }
  },
);

Deno.test(
  "mpegts: the program reports damage and a cut",
  { ignore: lacksRun },
  async () => {
    const bytes = join(
      ...packetise(0, [patOf([1])]),
      ...packetise(PMT_PID, [pmtOf(1, 1)]),
      stuffing(5),
      ...video(5),
    ).toUint8Array();
    const [json, plain] = await Promise.all([
      runExample("mpegts.ts", ["--json"], bytes),
      runExample("mpegts.ts", [], bytes.subarray(0, -1)),
    ]);
    assert.deepEqual(JSON.parse(json.stdout), {
      packets: 7,
      pids: { 0: 1, 100: 1, 256: 5 },
    });
    assert.match(json.stderr, /^warning: byte 376: skipped 5 bytes: .+\n$/);
    assert.match(
      plain.stdout,
      /^6 packets.*Program 1: PMT on PID 100.*H\.264/s,
    );
    assert.match(plain.stderr, /\nerror: byte 1133: .+\n$/);
    assert.deepEqual([json.code, plain.code], [0, 1]);
  },
);
