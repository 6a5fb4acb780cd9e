import type { Packet } from "./packets.ts";

/** Totals over the packets so far. */
export class Summary {
  packets = 0;
  bytes = 0;
  capturedBytes = 0;
  cutShort = 0;
  tcp = 0;
  udp = 0;
  firstTime: bigint | undefined;
  lastTime: bigint | undefined;

  add({ time, originalLength, capturedLength, transport }: Packet): void {
    this.packets++;
    this.bytes += originalLength;
    this.capturedBytes += capturedLength;
    if (capturedLength < originalLength) this.cutShort++;
    this.firstTime ??= time;
    this.lastTime = time ?? this.lastTime;
    if (transport === "tcp") this.tcp++;
    if (transport === "udp") this.udp++;
  }

  toJSON(): Record<string, number | string | null> {
    const { packets, bytes, capturedBytes, tcp, udp } = this;
    const firstTimeNs = this.firstTime?.toString() ?? null;
    const lastTimeNs = this.lastTime?.toString() ?? null;
    return { packets, bytes, capturedBytes, firstTimeNs, lastTimeNs, tcp, udp };
  }
}
