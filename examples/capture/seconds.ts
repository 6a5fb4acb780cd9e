// From the bytes of a capture to its traffic in each second, in bounded memory.

import {
  type BinaryInput,
  Scan,
  type StreamOptions,
  time,
  type TimeStamped,
} from "@x/bits";
import { type Shifted, steadyClock } from "./clock.ts";
import { type Packet, packets } from "./packets.ts";
import { SECOND } from "./records.ts";
import type { Summary } from "./summary.ts";

export interface Traffic extends Shifted {
  readonly packets: number;
  readonly bytes: number;
  readonly tcp: number;
  readonly udp: number;
}

/** The traffic of one second. Its time is the second's end, on the timeline. */
export type Second = TimeStamped<Traffic>;

/** When a second starts, on the capture's own clock. */
export function startOf({ time, value }: Second): bigint {
  return time - SECOND - value.shift;
}

const reorder = time.attemptReorderLocally<Traffic>({ milliseconds: 100 }, {
  maxBuffered: 20_000,
  whenFull: "release",
});

/** Adds each packet to `summary`, and puts their counts in order of time. */
export function timeline(
  summary: Summary,
  onWarning: (message: string) => void,
): Scan<Packet, TimeStamped<Traffic>> {
  const count = new Scan<Packet, TimeStamped<Traffic>>(() => ({
    step(packet) {
      summary.add(packet);
      const { transport } = packet;
      const value = {
        packets: 1,
        bytes: packet.originalLength,
        tcp: transport === "tcp" ? 1 : 0,
        udp: transport === "udp" ? 1 : 0,
        shift: 0n,
      };
      const time = summary.lastTime;
      return time === undefined ? [] : [{ time, value }];
    },
  }));
  return count.andThen(steadyClock(onWarning)).andThen(reorder);
}

export const perSecond: Scan<TimeStamped<Traffic>, Second> = time.perSecondRate(
  (traffic: Traffic) => traffic,
  {
    zero: { packets: 0, bytes: 0, tcp: 0, udp: 0, shift: 0n },
    combine: (a, b) => ({
      packets: a.packets + b.packets,
      bytes: a.bytes + b.bytes,
      tcp: a.tcp + b.tcp,
      udp: a.udp + b.udp,
      shift: a.packets ? a.shift : b.shift,
    }),
    // One wrong timestamp could otherwise ask for billions of seconds.
    skipEmpty: true,
  },
);

/** By hand, since workerd holds a little memory for every chunk of a pipe. */
async function feed(
  source: AsyncIterable<BinaryInput>,
  writer: WritableStreamDefaultWriter<BinaryInput>,
): Promise<void> {
  try {
    for await (const chunk of source) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    // The reader gets the error, after the packets that came before it.
    await writer.abort(error);
  }
}

/** The seconds of a capture, in batches. Each stage works on a batch at a time. */
export async function* secondsOf(
  capture: AsyncIterable<BinaryInput>,
  traffic: Scan<Packet, TimeStamped<Traffic>>,
  options?: StreamOptions,
): AsyncGenerator<Second[], void> {
  const decoder = packets.toChunkStream(options);
  feed(capture, decoder.writable.getWriter());
  yield* traffic.andThen(perSecond).chunked()
    .map((seconds) => seconds.toArray())
    .runAsync(decoder.readable);
}
