// TCP (RFC 9293) and UDP (RFC 768).

import * as c from "@x/bits/codec";

export const tcp = c.struct({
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
  sourcePort: c.uint16,
  destinationPort: c.uint16,
  length: c.uint16,
  checksum: c.uint16,
  data: c.bytes(),
});

export const protocols = { tcp: 6, udp: 17, none: 59 } as const;

/** Bytes of an unknown protocol, or of a header that is cut short or malformed. */
export const raw = c.struct({ type: c.provide("raw"), data: c.bytes() });

export type Transport =
  | ({ type: "tcp" } & c.Infer<typeof tcp>)
  | ({ type: "udp" } & c.Infer<typeof udp>)
  | c.Infer<typeof raw>;

export function transport(protocol: c.Codec<number>): c.Codec<Transport> {
  return c.choice(
    c.union("type", protocol, {
      tcp: [protocols.tcp, tcp],
      udp: [protocols.udp, udp],
    }),
    raw,
  );
}
