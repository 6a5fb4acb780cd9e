// What a summary needs to know of each packet.

import type { ByteVector, StreamDecoder } from "@x/bits";
import { protocolOf } from "../formats/ip.ts";
import { ipOf, linkTypes } from "../formats/link.ts";
import { protocols } from "../formats/transport.ts";
import { packetsAs } from "./records.ts";

/** It has no view of the input, so a batch of them keeps no chunk in memory. */
export interface Packet {
  readonly time: bigint | undefined;
  readonly originalLength: number;
  readonly capturedLength: number;
  readonly transport: "tcp" | "udp" | undefined;
}

/** Undefined for an unknown link or network, or a packet cut short in its IP header. */
export function transportOf(
  linkType: number,
  data: ByteVector,
): Packet["transport"] {
  const frame = linkTypes.get(linkType)?.tryDecode(data);
  const ip = frame?.ok && ipOf(frame.value);
  const protocol = ip && protocolOf(ip);
  if (protocol === protocols.tcp) return "tcp";
  if (protocol === protocols.udp) return "udp";
}

/** The packets of a pcap or pcapng file, in file order. */
export const packets: StreamDecoder<Packet> = packetsAs(
  ({ time, linkType, originalLength, data }) => ({
    time,
    originalLength,
    capturedLength: data.size,
    transport: transportOf(linkType, data),
  }),
);
