// Serves many requests on loopback, and fails unless memory stays flat.
//
//   deno run -A --v8-flags=--expose-gc bench/soak.ts [REQUESTS]

import { StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import assert from "node:assert/strict";
import worker from "../examples/worker.ts";

const SAMPLES = 10;
const CLIENTS = 4;
const RECORDS = 250;

/** What the heap may gain after warming up: room for noise, and far less than any leak. */
const allowance = (requests: number) => 1e6 + 20 * requests;

interface Service {
  handle(request: Request): Response | Promise<Response>;
  readonly body: Uint8Array<ArrayBuffer>;
  /** What every answer holds. */
  readonly expected: string;
}

const services: Record<string, Service> = {
  "examples/worker.ts": {
    handle: worker.fetch,
    body: Deno.readFileSync(
      new URL("../examples/loopback.pcap", import.meta.url),
    ),
    expected: '{"summary":{"packets":95,',
  },
  "a codec and a decoder for each request": {
    async handle({ body }) {
      const header = c.struct({
        urgent: c.bool,
        channel: c.uint(15),
        size: c.uint16L,
      });
      let sum = 0;
      for await (const { size } of StreamDecoder.many(header).decode(body!)) {
        sum += size;
      }
      return Response.json({ sum });
    },
    body: new Uint8Array(4 * RECORDS).fill(1),
    expected: `{"sum":${0x0101 * RECORDS}}`,
  },
};

const { gc } = globalThis as { gc?: () => void };
const requests = Number(Deno.args[0] ?? 100_000);
if (!gc || !(requests >= SAMPLES * CLIENTS)) {
  console.error(
    `usage: deno run -A --v8-flags=--expose-gc soak.ts [REQUESTS, from ${
      SAMPLES * CLIENTS
    }]`,
  );
  Deno.exit(2);
}

const megabytes = (bytes: number) =>
  `${(bytes / 1e6).toFixed(1).padStart(6)} MB`;

async function isFlat({ handle, body, expected }: Service): Promise<boolean> {
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, handle);
  const url = `http://127.0.0.1:${server.addr.port}/`;
  const each = Math.ceil(requests / SAMPLES / CLIENTS);
  async function client(): Promise<void> {
    for (let i = 0; i < each; i++) {
      const text = await (await fetch(url, { method: "POST", body })).text();
      assert.ok(text.includes(expected), text);
    }
  }

  const held: number[] = [];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    await Promise.all(Array.from({ length: CLIENTS }, client));
    // The second collection takes what the first one's finalisers let go.
    gc!();
    await new Promise((resolve) => setTimeout(resolve, 20));
    gc!();
    const { heapUsed, external, rss } = Deno.memoryUsage();
    held.push(heapUsed + external);
    const served = `${sample * each * CLIENTS}`.padStart(8);
    console.log(
      `${served} requests: ${megabytes(heapUsed + external)} held, ${
        megabytes(rss)
      } resident`,
    );
  }
  // The first half is for warming up.
  const growth = held[SAMPLES - 1] - held[SAMPLES / 2 - 1];
  const limit = allowance(requests / 2);
  console.log(
    `growth in the second half: ${megabytes(growth)}, of ${
      megabytes(limit)
    } allowed\n`,
  );
  return growth <= limit;
}

for (const [name, service] of Object.entries(services)) {
  console.log(name);
  if (await isFlat(service)) continue;
  console.error(`Memory is not flat with ${name}`);
  Deno.exitCode = 1;
}
