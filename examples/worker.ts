// Per-second statistics of a capture, for Deno Deploy and Cloudflare Workers.
//
//   deno serve --host 127.0.0.1 examples/worker.ts
//   curl --data-binary @examples/loopback.pcap http://127.0.0.1:8000
//
// The answer is NDJSON: a line for each second that has packets, then any warnings
// about timestamps, then the totals, and last an error if the input was bad.

import { CodecError } from "@x/bits";
import { gunzipIfNeeded } from "./capture/gunzip.ts";
import {
  type Second,
  secondsOf,
  startOf,
  timeline,
} from "./capture/seconds.ts";
import { Summary } from "./capture/summary.ts";

/** Four times tcpdump's largest packet, and little of a Worker's 128 MB. */
const maxRecordBytes = 1024 * 1024;

const ndjsonType = { "content-type": "application/x-ndjson" };

function ndjson(values: Iterable<unknown>): Uint8Array<ArrayBuffer> {
  const lines = Array.from(values, (value) => `${JSON.stringify(value)}\n`);
  return new TextEncoder().encode(lines.join(""));
}

function lineOf(second: Second): unknown {
  const { packets, bytes, tcp, udp } = second.value;
  // Nanoseconds go as text, since JSON's numbers would round them.
  return { startNs: `${startOf(second)}`, packets, bytes, tcp, udp };
}

function describe(error: unknown): { error: string; byteOffset?: number } {
  return error instanceof CodecError
    ? { error: error.message, byteOffset: Math.floor(error.bitOffset / 8) }
    : { error: error instanceof Error ? error.message : String(error) };
}

function refuse(status: number, error: unknown, more = {}): Response {
  return new Response(ndjson([describe(error)]), {
    status,
    headers: { ...ndjsonType, ...more },
  });
}

async function respond(body: ReadableStream<Uint8Array>): Promise<Response> {
  const summary = new Summary();
  const warnings: { warning: string }[] = [];
  const traffic = timeline(summary, (warning) => warnings.push({ warning }));
  const seconds = secondsOf(gunzipIfNeeded(body), traffic, { maxRecordBytes });

  // The status waits for the first line, so that what is no capture gets a 400.
  let first: ReturnType<typeof seconds.next> | undefined = seconds.next();
  try {
    await first;
  } catch (error) {
    if (!summary.packets) return refuse(400, error);
  }

  const lines = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      let ending: unknown[];
      try {
        const { done, value } = await (first ?? seconds.next());
        first = undefined;
        if (!done) return controller.enqueue(ndjson(value.map(lineOf)));
        ending = [{ summary }];
      } catch (error) {
        ending = [{ summary }, describe(error)];
      }
      controller.enqueue(ndjson([...warnings, ...ending]));
      controller.close();
    },
    cancel: async () => void await seconds.return(),
  });
  return new Response(lines, { headers: ndjsonType });
}

export default {
  fetch({ method, headers, body }: Request): Response | Promise<Response> {
    const usage = "Send a pcap or pcapng capture as the body of a POST";
    if (method !== "POST") return refuse(405, usage, { allow: "POST" });
    const isEmpty = !body || headers.get("content-length") === "0";
    return isEmpty ? refuse(400, usage) : respond(body);
  },
};
