// TCP (RFC 9293) and UDP (RFC 768).

import * as c from "@x/bits/codec";

export const tcp = c.struct({
  type: c.provide("tcp"),
  sourcePort: c.uint16,
  destinationPort: c.uint16,
  sequenceNumber: c.uint32,
  acknowledgmentNumber: c.uint32,
  dataOffset: c.derived(c.uint(4)),
  reserved: c.uint(4),
  cwr: c.bool,
  ece: c.bool,
  urg: c.bool,
  ack: c.bool,
  psh: c.bool,
  rst: c.bool,
  syn: c.bool,
  fin: c.bool,
  window: c.uint16,
  checksum: c.uint16,
  urgentPointer: c.uint16,
}).append(({ dataOffset }) => ({
  options: c.bytes(dataOffset.minus(5).times(4)),
  data: c.bytes(),
}));

// The length is kept, since a fragment or a capture may hold less than it says.
export const udp = c.struct({
  type: c.provide("udp"),
  sourcePort: c.uint16,
  destinationPort: c.uint16,
  length: c.uint16,
  checksum: c.uint16,
  data: c.bytes(),
});

export const protocols = { tcp: 6, udp: 17, none: 59 };

/** Bytes of an unknown protocol, or of a header that is cut short or malformed. */
export const raw = c.struct({ type: c.provide("raw"), data: c.bytes() });

/** A damaged header spoils only itself and what follows it. */
export function orRaw<A>(header: c.Codec<A>): c.Codec<A | c.Infer<typeof raw>> {
  return c.choice(header, raw);
}

export type Transport = c.Infer<typeof tcp | typeof udp | typeof raw>;

export function transport(protocol: c.Ref<number>): c.Codec<Transport> {
  return c.match(protocol, [
    [protocols.tcp, orRaw(tcp)],
    [protocols.udp, orRaw(udp)],
  ], { fallback: raw });
}
