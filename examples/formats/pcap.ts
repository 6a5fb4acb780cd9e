// The pcap file format (draft-ietf-opsawg-pcap): a header, and then records.

import * as c from "@x/bits/codec";
import { inBothOrders } from "./byte_order.ts";

export const pcap = inBothOrders(({ u16, u32 }) => ({
  header: c.struct({
    resolution: c.mappedEnum(u32, { micro: 0xa1b2c3d4, nano: 0xa1b23c4d }),
    majorVersion: u16,
    minorVersion: u16,
    reserved1: u32,
    reserved2: u32,
    snapLength: u32,
    // The low 16 bits. The rest describe a frame check sequence.
    linkType: u32,
  }),

  record: c.struct({
    seconds: u32,
    fraction: u32,
    capturedLength: c.derived(u32),
    originalLength: u32,
  }).append(({ capturedLength }) => ({
    data: c.bytes(capturedLength),
  })),
}));
