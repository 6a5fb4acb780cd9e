// What examples/worker.ts must answer, whether it is called or really served.

import { ByteVector } from "@x/bits";
import assert from "node:assert/strict";
import { pcap } from "../../examples/formats/pcap.ts";
import { lacksData, samples } from "./_data.ts";

export type Send = (request: RequestInit) => Response | Promise<Response>;

const header = pcap.little.header.encode({
  resolution: "micro",
  majorVersion: 2,
  minorVersion: 4,
  reserved1: 0,
  reserved2: 0,
  snapLength: 65535,
  linkType: 1,
});

/** An Ethernet frame of 34 bytes, with an IPv4 header and nothing after it. */
function frame(protocol: "06" | "11"): ByteVector {
  return ByteVector.low(12).concat(ByteVector.fromHex(
    `0800 4500 0014 0000 0000 40${protocol} 0000 7f000001 7f000001`,
  ));
}
const [tcp, udp] = [frame("06"), frame("11")];

export function record(milliseconds: number, data = tcp): Uint8Array {
  return pcap.little.record.encode({
    seconds: Math.floor(milliseconds / 1000),
    fraction: milliseconds % 1000 * 1000,
    originalLength: data.size,
    data,
  });
}

export function capture(...records: Uint8Array[]): ByteVector {
  return ByteVector.concat([header, ...records]);
}

function second(start: number, tcp: number, udp = 0) {
  const packets = tcp + udp;
  const startNs = `${start}000000000`;
  return { startNs, packets, bytes: packets * 34, tcp, udp };
}

async function post(send: Send, body: ByteVector) {
  const response = await send({ method: "POST", body: body.toUint8Array() });
  assert.equal(response.headers.get("content-type"), "application/x-ndjson");
  const lines = (await response.text()).split("\n");
  assert.equal(lines.pop(), "");
  return {
    status: response.status,
    lines: lines.map((line) => JSON.parse(line)),
  };
}

const cases: Record<string, (send: Send) => Promise<void>> = {
  async "counts each second, in order of time, and skips a gap"(send) {
    const file = capture(
      ...[record(1000), record(2010), record(1990, udp), record(4e12)],
    );
    const summary = {
      packets: 4,
      bytes: 136,
      capturedBytes: 136,
      firstTimeNs: "1000000000",
      lastTimeNs: "4000000000000000000",
      tcp: 3,
      udp: 1,
    };
    for (const body of [file, await file.deflate({ format: "gzip" })]) {
      assert.deepEqual(await post(send, body), {
        status: 200,
        lines: [second(1, 1, 1), second(2, 1), second(4e9, 1), { summary }],
      });
    }
  },

  async "goes on counting seconds after the clock is set back"(send) {
    const times = [5000, 5001, 5002, 1400, 1401, 1402];
    const file = capture(...times.map((time) => record(time * 1000)));
    const { lines } = await post(send, file);
    const [{ warning }] = lines.splice(-2);
    assert.match(warning, /clock goes back 3602.0 s/);
    // The step itself is taken to last no time.
    assert.deepEqual(lines, [
      second(5000, 1),
      second(5001, 1),
      second(5002, 2),
      second(1401, 1),
      second(1402, 1),
    ]);
  },

  async "reads every member of a gzip file"(send) {
    const file = capture(...Array(9000).fill(record(1000)));
    const members = await Promise.all(
      Array.from(
        file.grouped(200_000),
        (part) => part.deflate({ format: "gzip" }),
      ),
    );
    const { lines } = await post(send, ByteVector.concat(members));
    assert.deepEqual([lines[0], lines.length], [second(1, 9000), 2]);
  },

  async "gives a capture with no packets its totals"(send) {
    const { status, lines } = await post(send, capture());
    assert.deepEqual([status, lines.length], [200, 1]);
    assert.equal(lines[0].summary.packets, 0);
  },

  async "answers while the upload is still open"(send) {
    const upload = new TransformStream<Uint8Array, Uint8Array>();
    const writer = upload.writable.getWriter();
    const start = capture(record(1000), record(2000), record(3000));
    const written = writer.write(start.toUint8Array());
    const { body } = await send({ method: "POST", body: upload.readable });
    const text = body!.pipeThrough(new TextDecoderStream()).values();
    assert.deepEqual(JSON.parse((await text.next()).value!), second(1, 1));
    await Promise.all([written, writer.close()]);
    assert.match((await Array.fromAsync(text)).join(""), /"packets":3/);
  },

  async "reports a cut after every line that was due"(send) {
    const records = Array.from({ length: 5000 }, (_, i) => record(1000 * ++i));
    const { status, lines } = await post(
      send,
      capture(...records).dropRight(1),
    );
    const [{ summary }, { error, byteOffset }] = lines.splice(-2);
    assert.equal(status, 200);
    assert.deepEqual(lines, records.slice(1).map((_, i) => second(i + 1, 1)));
    assert.equal(summary.packets, 4999);
    assert.match(error, /data/);
    assert.equal(byteOffset, 24 + 4999 * 50 + 16);
  },

  async "reports gzip data that is cut short"(send) {
    const file = await capture(record(1000)).deflate({ format: "gzip" });
    const { lines } = await post(send, file.dropRight(3));
    assert.deepEqual(lines[0], second(1, 1));
    assert.match(lines.at(-1).error, /gzip data is damaged, cut short/);
  },

  async "refuses a record that claims more than 1 MiB"(send) {
    const huge = ByteVector.view(record(2000))
      .patch(8, ByteVector.fromHex("01001000"));
    const { lines } = await post(send, capture(record(1000)).concat(huge));
    assert.deepEqual(lines[0], second(1, 1));
    assert.match(lines.at(-1).error, /maxRecordBytes/);
  },

  async "refuses what is no capture"(send) {
    const { status, lines } = await post(send, ByteVector.encodeUtf8("hello"));
    assert.deepEqual([status, lines.length], [400, 1]);
    assert.match(lines[0].error, /neither pcap nor pcapng/);
  },

  async "takes only a POST with a body"(send) {
    for (const [method, status] of [["GET", 405], ["POST", 400]] as const) {
      const response = await send({ method });
      assert.equal(response.status, status);
      assert.match((await response.json()).error, /body of a POST/);
    }
  },
};

/** Runs every case as a step of `t`. */
export async function testWorker(
  t: Deno.TestContext,
  send: Send,
): Promise<void> {
  for (const [name, test] of Object.entries(cases)) {
    await t.step(name, () => test(send));
  }
  await t.step({
    name: "agrees with the sample captures",
    ignore: lacksData,
    async fn() {
      for (const sample of [...samples("pcap"), ...samples("pcapng")]) {
        const { lines } = await post(send, ByteVector.view(sample.bytes));
        const { summary } = lines.pop();
        for (const key of ["packets", "bytes", "tcp", "udp"]) {
          assert.equal(summary?.[key], sample.expected[key], sample.name);
        }
      }
    },
  });
}
