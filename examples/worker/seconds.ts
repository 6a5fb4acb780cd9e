// From the bytes of a capture to its traffic in each second, in bounded memory.

import { Scan, time, type TimeStamped } from "@x/bits";
import { gunzipIfNeeded } from "../capture/gunzip.ts";
import { type Packet, packets, SECOND } from "../capture/packets.ts";
import type { Summary } from "../capture/summary.ts";

interface Traffic {
  readonly packets: number;
  readonly bytes: number;
  readonly tcp: number;
  readonly udp: number;
}

export interface Second extends Traffic {
  /** Nanoseconds since 1970, as text, since JSON's numbers would round them. */
  readonly startNs: string;
}

/** Four times tcpdump's largest packet, and little of a Worker's 128 MB. */
const maxRecordBytes = 1024 * 1024;

const perSecond = time.attemptReorderLocally<Traffic>({ milliseconds: 100 }, {
  maxBuffered: 20_000,
  whenFull: "release",
}).andThen(time.perSecondRate((traffic: Traffic) => traffic, {
  zero: { packets: 0, bytes: 0, tcp: 0, udp: 0 },
  combine: (a, b) => ({
    packets: a.packets + b.packets,
    bytes: a.bytes + b.bytes,
    tcp: a.tcp + b.tcp,
    udp: a.udp + b.udp,
  }),
  // One wrong timestamp could otherwise ask for billions of lines.
  skipEmpty: true,
})).map(({ time, value }) => ({ startNs: `${time - SECOND}`, ...value }));

/** Only counts go on from here, so that no payload waits to be reordered. */
function countInto(summary: Summary): Scan<Packet, TimeStamped<Traffic>> {
  return new Scan(() => ({
    step(packet): TimeStamped<Traffic>[] {
      const { tcp, udp } = summary;
      summary.add(packet);
      const value = {
        packets: 1,
        bytes: packet.originalLength,
        tcp: summary.tcp - tcp,
        udp: summary.udp - udp,
      };
      const time = summary.lastTime;
      return time === undefined ? [] : [{ time, value }];
    },
  }));
}

/**
 * The seconds of a capture, in batches. Every packet is also added to `summary`.
 *
 * It pushes to a sink, since each `pipeThrough` on workerd holds a little memory
 * for every chunk until the pipe ends.
 */
export async function* secondsOf(
  capture: ReadableStream<Uint8Array>,
  summary: Summary,
): AsyncGenerator<Second[], void> {
  const due: Second[] = [];
  const run = countInto(summary).andThen(perSecond).start();
  const sink = packets.toSink((packet) => {
    for (const second of run.step(packet)) due.push(second);
  }, { maxRecordBytes });

  let failure: { error: unknown } | undefined;
  try {
    for await (const chunk of gunzipIfNeeded(capture)) {
      sink.push(chunk);
      if (due.length) yield due.splice(0);
    }
    sink.end();
  } catch (error) {
    failure = { error };
  }
  const rest = [...due, ...run.flush()];
  if (rest.length) yield rest;
  if (failure) throw failure.error;
}
