// Link layers, by the numbers of tcpdump.org's list of link types.

import type { ByteVector } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Ip, ip, ipv4, ipv6 } from "./ip.ts";
import { raw } from "./transport.ts";

export type Network =
  | Ip
  | {
    type: "vlan";
    tag: number;
    priority: number;
    dropEligible: boolean;
    id: number;
    payload: Network;
  }
  | { type: "other"; tag: number; data: ByteVector };

/** IEEE 802.1Q. Tags may be stacked. */
const vlan = c.struct({
  priority: c.uint(3),
  dropEligible: c.bool,
  id: c.uint(12),
  payload: c.lazily(() => etherPayload),
});

function network(etherType: c.Codec<number>): c.Codec<Network> {
  return c.union("type", etherType, {
    ipv4: [0x0800, ipv4],
    ipv6: [0x86dd, ipv6],
    vlan: [[0x8100, 0x88a8, 0x9100], vlan],
  }, { fallback: ["other", c.struct({ data: c.bytes() })] });
}

const etherPayload: c.Codec<Network> = network(c.uint16);

export const ethernet = c.struct({
  destination: c.uint(48),
  source: c.uint(48),
  payload: etherPayload,
});

export const linuxCooked = c.struct({
  packetType: c.uint16,
  hardwareType: c.uint16,
  addressLength: c.uint16,
  address: c.bytes(8),
  payload: etherPayload,
});

export const linuxCookedV2 = c.struct({
  protocol: c.derived(c.uint16),
  reserved: c.uint16,
  interfaceIndex: c.uint32,
  hardwareType: c.uint16,
  packetType: c.uint8,
  addressLength: c.uint8,
  address: c.bytes(8),
}).append(({ protocol }) => ({
  payload: network(protocol),
}));

// The family is in the byte order of the capturing host, and its number for IPv6
// depends on that host's system. The packet's own version is the surer guide.
export const bsdLoopback = c.struct({
  family: c.bytes(4),
  payload: c.choice(ip, raw),
});

export const rawIp = c.struct({ payload: ip });

export type Frame = { payload: Network | c.Infer<typeof raw> };

export const linkTypes = new Map<number, c.Decoder<Frame> & c.AnyCodec>([
  [0, bsdLoopback],
  [1, ethernet],
  // Older programs wrote their own system's number: 14 on OpenBSD, and 12 elsewhere.
  [12, rawIp],
  [14, rawIp],
  [101, rawIp],
  [108, bsdLoopback],
  [113, linuxCooked],
  [228, rawIp],
  [229, rawIp],
  [276, linuxCookedV2],
]);

/** The outermost IP packet of a frame. */
export function ipOf({ payload }: Frame): Ip | undefined {
  while (payload.type === "vlan") payload = payload.payload;
  return payload.type === "ipv4" || payload.type === "ipv6"
    ? payload
    : undefined;
}
