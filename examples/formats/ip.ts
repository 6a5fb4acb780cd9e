// IPv4 (RFC 791) and IPv6 (RFC 8200).

import * as c from "@x/bits/codec";
import { orRaw, protocols, type Transport, transport } from "./transport.ts";

/** Only a first fragment starts with the next protocol's header. */
function unlessLater(protocol: number, fragmentOffset: number): number {
  return fragmentOffset ? protocols.none : protocol;
}

/** A length of 0 stands for a packet that is too large to state its own. */
function orUnlimited(length: number): number {
  return length || 2 ** 32;
}

// The lengths are kept and are only limits, since a capture may hold less.
export const ipv4 = c.struct({
  version: c.constant(c.uint(4), 4),
  ihl: c.derived(c.uint(4)),
  dscp: c.uint(6),
  ecn: c.uint(2),
  totalLength: c.uint16,
  identification: c.uint16,
  reserved: c.bool,
  dontFragment: c.bool,
  moreFragments: c.bool,
  fragmentOffset: c.uint(13),
  timeToLive: c.uint8,
  protocol: c.uint8,
  headerChecksum: c.uint16,
  source: c.uint32,
  destination: c.uint32,
}).append(({ ihl, totalLength, protocol, fragmentOffset }) => ({
  options: c.bytes(ihl.minus(5).times(4)),
  payload: c.limitedSizeBytes(
    totalLength.map(orUnlimited).minus(ihl.times(4)),
    transport(protocol.combine(fragmentOffset, unlessLater)),
  ),
  linkPadding: c.bytes(),
}));

// The extension headers. Each names the kind of the next.

const options = c.struct({
  type: c.provide("options"),
  nextHeader: c.uint8,
  length: c.derived(c.uint8),
}).append(({ length }) => ({ data: c.bytes(length.times(8).plus(6)) }));

const authentication = c.struct({
  type: c.provide("authentication"),
  nextHeader: c.uint8,
  length: c.derived(c.uint8),
}).append(({ length }) => ({ data: c.bytes(length.times(4).plus(6)) }));

const fragment = c.struct({
  type: c.provide("fragment"),
  nextHeader: c.uint8,
  reserved: c.uint8,
  fragmentOffset: c.uint(13),
  res: c.uint(2),
  moreFragments: c.bool,
  identification: c.uint32,
});

type Extension = c.Infer<
  typeof options | typeof authentication | typeof fragment
>;

/** A chain of extension headers, which ends in a transport. */
export type Ipv6Payload = Transport | (Extension & { payload: Ipv6Payload });

function ipv6Payload(nextHeader: c.Ref<number>): c.Codec<Ipv6Payload> {
  return c.match(nextHeader, [
    // Hop-by-hop, routing, destination, mobility, HIP and Shim6 share one layout.
    [[0, 43, 60, 135, 139, 140], c.lazily(() => fromOptions)],
    [44, c.lazily(() => fromFragment)],
    [51, c.lazily(() => fromAuthentication)],
  ], { fallback: transport(nextHeader) });
}

const fromOptions = orRaw(
  options.append(({ nextHeader }) => ({ payload: ipv6Payload(nextHeader) })),
);

const fromAuthentication = orRaw(
  authentication.append(({ nextHeader }) => ({
    payload: ipv6Payload(nextHeader),
  })),
);

const fromFragment = orRaw(
  fragment.append(({ nextHeader, fragmentOffset }) => ({
    payload: ipv6Payload(nextHeader.combine(fragmentOffset, unlessLater)),
  })),
);

export const ipv6 = c.struct({
  version: c.constant(c.uint(4), 6),
  trafficClass: c.uint(8),
  flowLabel: c.uint(20),
  payloadLength: c.uint16,
  nextHeader: c.uint8,
  hopLimit: c.uint8,
  source: c.bytes(16),
  destination: c.bytes(16),
}).append(({ payloadLength, nextHeader }) => ({
  payload: c.limitedSizeBytes(
    payloadLength.map(orUnlimited),
    ipv6Payload(nextHeader),
  ),
  linkPadding: c.bytes(),
}));

export type Ip =
  | ({ type: "ipv4" } & c.Infer<typeof ipv4>)
  | ({ type: "ipv6" } & c.Infer<typeof ipv6>);

/** Either version, told apart by its first four bits. */
export const ip: c.Codec<Ip> = c.union("type", c.peek(c.uint(4)), {
  ipv4: [4, ipv4],
  ipv6: [6, ipv6],
});

/** The protocol whose header follows the IP headers, whether or not it was captured. */
export function protocolOf(packet: Ip): number {
  if (packet.type === "ipv4") {
    return unlessLater(packet.protocol, packet.fragmentOffset);
  }
  let { nextHeader, payload } = packet;
  while ("nextHeader" in payload) {
    if (payload.type === "fragment" && payload.fragmentOffset) {
      return protocols.none;
    }
    ({ nextHeader, payload } = payload);
  }
  return nextHeader;
}
