import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import {
  type BinaryInput,
  BitVector,
  ByteVector,
  hex,
  StreamDecoder,
} from "@x/bits";
import * as c from "@x/bits/codec";
import { gunzipIfNeeded } from "../../examples/capture/gunzip.ts";
import { packets, transportOf } from "../../examples/capture/packets.ts";
import { packetsAs } from "../../examples/capture/records.ts";
import { Chart } from "../../examples/capture/report.ts";
import { secondsOf, timeline } from "../../examples/capture/seconds.ts";
import { Summary } from "../../examples/capture/summary.ts";
import {
  ethernet as ethernetFrame,
  linkTypes,
} from "../../examples/formats/link.ts";
import { pcap } from "../../examples/formats/pcap.ts";
import {
  type Block,
  nextBlock,
  pcapng,
} from "../../examples/formats/pcapng.ts";
import { drain } from "../stream/_support.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";

async function summarise(bytes: Uint8Array, chunkSize = 97) {
  const chunks = [...ByteVector.view(bytes).grouped(chunkSize)].map((chunk) =>
    chunk.toUint8Array()
  );
  const { values, error } = await drain(
    packets.decode(gunzipIfNeeded(ReadableStream.from(chunks))),
  );
  const summary = new Summary();
  values.forEach((packet) => summary.add(packet));
  return { json: summary.toJSON(), error };
}

const captures = () => [...samples("pcap"), ...samples("pcapng")];

Deno.test("capture: every sample matches its expected values, gzipped or not", {
  ignore: lacksData,
}, async () => {
  for (const { name, bytes, expected } of captures()) {
    for (const input of [bytes, gzipSync(bytes)]) {
      assert.deepEqual(await summarise(input), {
        json: expected,
        error: undefined,
      }, name);
    }
  }
});

Deno.test(
  "capture: every sample file, and every frame in it, re-encodes to the same bytes",
  { ignore: lacksData },
  () => {
    const file = c.choice(
      ...Object.values(pcap).map(({ header, record }) =>
        header.append({ records: c.array(record) })
      ),
    );
    for (const { name, bytes } of samples("pcap")) {
      const order = bytes[0] === 0xa1 ? pcap.big : pcap.little;
      const codec = order.header.append({ records: c.array(order.record) });
      assert.deepEqual(codec.encode(file.decode(bytes)), bytes, name);
    }
    const blocks = (current: "big" | "little"): StreamDecoder<Uint8Array> =>
      StreamDecoder.once(nextBlock(current)).flatMap(({ order, block }) =>
        StreamDecoder.emit(pcapng[order].block.encode({ body: block })).concat(
          () => blocks(order),
        )
      );
    for (const { name, bytes } of samples("pcapng")) {
      assert.ok(
        ByteVector.concat(blocks("big").decode(bytes)).equals(bytes),
        name,
      );
    }
    for (const { name, bytes } of captures()) {
      const frames = packetsAs((packet) => packet).decode(bytes);
      for (const { linkType, data } of frames) {
        const codec = linkTypes.get(linkType)!;
        assert.ok(data.equals(codec.encode(codec.decode(data) as never)), name);
      }
    }
  },
);

const addresses = "00".repeat(32);
const udp = "0035 0035 0008 0000";
const ipv4 = (fragment: string) =>
  `4500 001c 0000 ${fragment} 4011 0000 7f000001 7f000001 ${udp}`;
const ethernet = ByteVector.fromHex(`${"00".repeat(12)} 0800 ${ipv4("0000")}`);

Deno.test("capture: a transport is found under tags and extension headers", () => {
  const find = (linkType: number, text: string) =>
    transportOf(linkType, ByteVector.fromHex(text));
  const chain = (fragment: string) =>
    `60000000 0024 0040 ${addresses} 3300 000000000000 2c01 ${
      "00".repeat(10)
    } 1100 ${fragment} 00000001 ${udp}`;
  assert.equal(
    find(1, `${"00".repeat(12)} 88a8 0001 8100 0002 0800 ${ipv4("2000")}`),
    "udp",
  );
  assert.equal(
    find(276, `8100 ${"00".repeat(18)} 0001 0800 ${ipv4("0000")}`),
    "udp",
  );
  assert.equal(find(0, `1e000000 ${chain("0001")}`), "udp");
  assert.equal(find(0, `1e000000 ${chain("0008")}`), undefined);
  for (const rawIp of [12, 14, 101, 228]) {
    assert.equal(find(rawIp, ipv4("0000")), "udp");
  }
  assert.equal(find(101, ipv4("0001")), undefined);
  assert.equal(find(101, ipv4("0000").slice(0, -10)), "udp");
  assert.equal(find(101, "4500 001c"), undefined);
  assert.equal(find(9999, ipv4("0000")), undefined);
});

Deno.test("capture: a frame that is cut or damaged keeps its bytes, or is refused", () => {
  const tcp = `0001 0002 ${"00".repeat(8)} 6010 ffff 0000 0000 01010101 aa`;
  const frames = [
    `0800 4600 0031 0000 4000 4006 0000 7f000001 7f000001 01010101 ${tcp} 00`,
    `8100 0001 86dd 60000000 0024 0040 ${addresses} 3300 000000000000 2c01 ${
      "00".repeat(10)
    } 1100 0001 00000001 ${udp}`,
  ].map((text) => ByteVector.fromHex("ff".repeat(12) + text));
  for (const frame of frames) {
    const cuts = Array.from({ length: frame.size }, (_, i) => frame.take(i));
    const bits = frame.toBitVector();
    const flips = Array.from(
      bits,
      (bit, i) => bits.update(i, !bit).toByteVector(),
    );
    let kept = 0;
    for (const input of [...cuts, ...flips]) {
      const result = ethernetFrame.tryDecode(input);
      if (!result.ok) continue;
      kept++;
      assert.ok(input.equals(ethernetFrame.encode(result.value)), `${input}`);
    }
    assert.ok(kept > flips.length * 0.9, `${kept} of ${flips.length}`);
  }
});

function pcapOf(...seconds: number[]) {
  const { header, record } = pcap.little;
  return header.append({ records: c.array(record) }).encode({
    resolution: "micro",
    majorVersion: 2,
    minorVersion: 4,
    reserved1: 0,
    reserved2: 0,
    snapLength: 99,
    linkType: 1,
    records: seconds.map((time) => ({
      seconds: Math.floor(time),
      fraction: Math.round(time % 1 * 1e6),
      originalLength: 125,
      data: ethernet,
    })),
  });
}

const pcapngOf = (...blocks: Block[]) =>
  c.array(pcapng.big.block).encode(blocks.map((body) => ({ body })));

const section: Block = {
  type: "section",
  minorVersion: 0,
  sectionLength: -1n,
  options: [],
};
const options = [{ code: 9, value: hex`82` }, {
  code: 14,
  value: hex`0000000000000064`,
}];
const described: Block & { type: "interface" } = {
  type: "interface",
  linkType: 1,
  reserved: 0,
  snapLength: 0,
  options,
};
const packet: Block & { type: "packet" } = {
  type: "packet",
  interfaceId: 0,
  timestampUpper: 0,
  timestampLower: 5,
  originalLength: 42,
  data: ethernet,
  options: [],
};

Deno.test("capture: pcapng resolutions, offsets and interfaces apply within their section", async () => {
  const good = [
    section,
    described,
    { type: "unknown", tag: 99, data: hex`00000000` } as const,
    packet,
    section,
  ];
  const { json, error } = await summarise(pcapngOf(...good, packet));
  assert.deepEqual([json.packets, json.udp, json.firstTimeNs], [
    1,
    1,
    "101250000000",
  ]);
  assert.deepEqual([error?.reason, error?.bitOffset], [
    "Cannot find the packet's interface 0",
    pcapngOf(...good).length * 8,
  ]);
});

Deno.test("capture: a damaged packet does not stop those after it", async () => {
  const tags = "8100 0001".repeat(1000);
  const records = [
    hex`00`,
    ethernet.take(20),
    ByteVector.fromHex(`${"00".repeat(12)} ${tags} 0800 ${ipv4("0000")}`),
    ethernet,
  ].map((data) => ({ seconds: 1, fraction: 0, originalLength: 9999, data }));
  const file = ByteVector.view(pcapOf())
    .concat(c.array(pcap.little.record).encode(records));
  const { json, error } = await summarise(file.toUint8Array());
  assert.deepEqual([json.packets, json.udp, error], [4, 1, undefined]);
});

Deno.test("capture: pcapng ticks need not be whole nanoseconds", () => {
  const timeAt = (resolution: number) => {
    const options = [{ code: 9, value: ByteVector.of(resolution) }];
    const file = pcapngOf(section, { ...described, options }, {
      ...packet,
      timestampUpper: 0xffffffff,
    });
    return [...packets.decode(file)][0].time;
  };
  const ticks = 0xffffffff_00000005n;
  assert.equal(timeAt(3), ticks * 1_000_000n);
  assert.equal(timeAt(12), ticks / 1000n);
  assert.equal(timeAt(0x80 + 20), (ticks * 1_000_000_000n) >> 20n);
});

Deno.test("capture: a cut at any byte keeps the packets before it", async () => {
  const bytes = pcapOf(1, 2);
  for (let size = 0; size <= bytes.length; size++) {
    const { json, error } = await summarise(bytes.subarray(0, size));
    const whole = (size - 24) / (16 + ethernet.size);
    assert.equal(json.packets, Math.max(Math.floor(whole), 0));
    const kind = size < 4 ? "invalid-value" : "insufficient-bits";
    assert.equal(error?.kind, Number.isInteger(whole) ? undefined : kind);
  }
  const packed = gzipSync(bytes);
  for (let size = 0; size < packed.length; size++) {
    assert.ok(
      (await summarise(packed.subarray(0, size))).error,
      `${size} bytes`,
    );
  }
  const flipped = BitVector.view(packed).update(
    packed.length * 8 - 40,
    !(packed.at(-5)! & 128),
  );
  assert.match(
    `${(await summarise(flipped.toUint8Array())).error}`,
    /gzip data is damaged/,
  );
});

Deno.test("capture: every gzip member is read, wherever the input is cut", async () => {
  const member = (text: string | Uint8Array, level?: number) =>
    gzipSync(text, { level });
  // Stored blocks show the gzip file inside them, which must not start a member.
  const inner = ByteVector.concat([member("in"), member("ner")]).toUint8Array();
  const long = "z".repeat(300_000);
  const file = ByteVector.concat(
    [member("a"), member(""), member(inner, 0), member(long), member("b")],
  );
  const expected = ByteVector.concat(
    [ByteVector.encodeUtf8("a"), inner, ByteVector.encodeUtf8(`${long}b`)],
  );
  const read = async (input: ByteVector, size: number) => {
    const chunks = Array.from(input.grouped(size), (v) => v.toUint8Array());
    return ByteVector.concat(
      await Array.fromAsync(gunzipIfNeeded(ReadableStream.from(chunks))),
    );
  };
  for (const size of [1, 2, 3, 22, 23, file.size]) {
    assert.ok(expected.equals(await read(file, size)), `chunks of ${size}`);
  }
  for (
    const bad of [file.dropRight(1), file.concat(hex`1f8b08`), file.append(7)]
  ) {
    await assert.rejects(read(bad, 100), /gzip data is damaged/);
  }
});

Deno.test("capture: the rate stays true when the timestamps are not", async () => {
  const steady = Array.from({ length: 40 }, (_, i) => 10_000 + i / 4);
  const setBack = (by: number) => steady.map((t, i) => i < 9 ? t : t - by);
  // The microseconds of the ninth record.
  const at = 24 + 8 * (16 + ethernet.size) + 4;
  const withFraction = (value: number) =>
    ByteVector.view(pcapOf(...steady)).patch(at, c.int32L.encode(value));
  const cases: [BinaryInput, RegExp][] = [
    [pcapOf(...steady), /^$/],
    [pcapOf(...setBack(3600)), /^[^|]*clock goes back 3599.8 s$/],
    [pcapOf(...setBack(5)), /^[^|]*clock goes back 4.8 s$/],
    [pcapOf(...steady.with(9, 96_402)), /^[^|]*86400.0 s ahead[^|]*$/],
    [pcapOf(...steady.with(9, 0)), /^[^|]*10002.0 s behind[^|]*$/],
    [pcapOf(...steady.with(39, 0)), /^[^|]*behind[^|]*$/],
    [withFraction(-8), /^$/],
    [withFraction(2 ** 31 - 1), /^[^|]*ahead[^|]*$/],
  ];
  for (const [input, expected] of cases) {
    const warnings: string[] = [];
    const traffic = timeline(new Summary(), (text) => warnings.push(text));
    const batches = secondsOf(ReadableStream.from([input]), traffic);
    const seconds = (await Array.fromAsync(batches)).flat();
    const counts = seconds.map(({ value }) => value.packets);
    assert.match(warnings.join("|"), expected);
    assert.equal(seconds.at(-1)!.time - seconds[0].time, 9n * 10n ** 9n);
    assert.equal(counts.reduce((a, b) => a + b), 40);
    assert.ok(counts.every((count) => Math.abs(count - 4) <= 1), `${counts}`);
  }
});

Deno.test("capture: a clock that keeps going back gets only a few warnings", () => {
  const warnings: string[] = [];
  const times = Array.from({ length: 200 }, (_, i) => 9000 - 10 * i);
  const traffic = timeline(new Summary(), (text) => warnings.push(text));
  assert.equal([...traffic.run(packets.decode(pcapOf(...times)))].length, 200);
  assert.equal(warnings.length, 11);
});

Deno.test("capture: the chart stays short over any span", () => {
  const chart = new Chart();
  for (const seconds of [1n, 2n, 1_000_000_000n]) {
    chart.add({ time: seconds * 10n ** 9n, value: 8 });
  }
  const rows = `${chart}`.split("\n");
  assert.ok(rows.length <= 30);
  assert.equal(rows.filter((row) => row.includes("█")).length, 2);
});

Deno.test("capture: the program reorders, charts and replays", {
  ignore: lacksRun,
}, async () => {
  const input = pcapOf(10, 11.01, 10.99, 12);
  const [plain, replay] = await Promise.all(
    [[], ["--replay", "1000", "--json"]].map((args) =>
      runExample("capture.ts", args, input)
    ),
  );
  assert.match(plain.stdout, /^packets +4 \(0 TCP, 4 UDP, 0 other\)\n/);
  assert.match(
    plain.stdout,
    /\n0 s +2.0 kbit\/s █{40}\n1 s +1.0 kbit\/s █{20}\n2 s +1.0 kbit/,
  );
  assert.match(replay.stderr, /^1970-01-01T00:00:10.000Z +2.0 kbit\/s\n/);
  assert.deepEqual([plain.code, replay.code, JSON.parse(replay.stdout).bytes], [
    0,
    0,
    500,
  ]);
});

Deno.test(
  "capture: bad input gives the summary, one line with the offset, and exit 1",
  { ignore: lacksRun },
  async () => {
    const inputs = [
      pcapOf(1, 2).subarray(0, -1),
      new TextEncoder().encode("hello"),
    ];
    const [cut, other] = await Promise.all(
      inputs.map((input) => runExample("capture.ts", ["--json"], input)),
    );
    assert.deepEqual([cut.code, JSON.parse(cut.stdout).packets, other.code], [
      1,
      1,
      1,
    ]);
    assert.match(cut.stderr, /^error: at byte 98: [^\n]*\n$/);
    assert.match(
      other.stderr,
      /^error: at byte 0: .*neither pcap nor pcapng[^\n]*\n$/,
    );
  },
);
