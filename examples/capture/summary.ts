import { protocolOf } from "../formats/ip.ts";
import { ipOf, linkTypes } from "../formats/link.ts";
import { protocols } from "../formats/transport.ts";
import type { Packet } from "./packets.ts";

/** Undefined for an unknown link or network, or a packet cut short in its IP header. */
export function transportOf(
  { linkType, data }: Packet,
): "tcp" | "udp" | undefined {
  const frame = linkTypes.get(linkType)?.tryDecode(data);
  const ip = frame?.ok && ipOf(frame.value);
  const protocol = ip && protocolOf(ip);
  return protocol === protocols.tcp
    ? "tcp"
    : protocol === protocols.udp
    ? "udp"
    : undefined;
}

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

  /** Gives the transport that the packet was counted under. */
  add(packet: Packet): "tcp" | "udp" | undefined {
    const { time, originalLength, data } = packet;
    this.packets++;
    this.bytes += originalLength;
    this.capturedBytes += data.size;
    if (data.size < originalLength) this.cutShort++;
    this.firstTime ??= time;
    this.lastTime = time ?? this.lastTime;
    const transport = transportOf(packet);
    if (transport === "tcp") this.tcp++;
    if (transport === "udp") this.udp++;
    return transport;
  }

  toJSON(): Record<string, number | string | null> {
    const { packets, bytes, capturedBytes, tcp, udp } = this;
    const firstTimeNs = this.firstTime?.toString() ?? null;
    const lastTimeNs = this.lastTime?.toString() ?? null;
    return { packets, bytes, capturedBytes, firstTimeNs, lastTimeNs, tcp, udp };
  }
}
