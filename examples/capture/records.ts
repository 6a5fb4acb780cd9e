// One stream of packets from the records of either capture format.

import { type ByteVector, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import type { ByteOrder } from "../formats/byte_order.ts";
import { pcap } from "../formats/pcap.ts";
import {
  type Block,
  nextBlock,
  optionCodes,
  pcapng,
  SECTION,
} from "../formats/pcapng.ts";

/** A packet as its file holds it. */
export interface Captured {
  /** Nanoseconds since 1970. A pcapng simple packet has none. */
  readonly time: bigint | undefined;
  readonly linkType: number;
  readonly originalLength: number;
  readonly data: ByteVector;
}

/** Says what to keep of a packet. It is called as each record is decoded. */
type Keep<A> = (packet: Captured) => A;

export const SECOND = 1_000_000_000n;

function pcapPackets<A>(order: ByteOrder, keep: Keep<A>): StreamDecoder<A> {
  const { header, record } = pcap[order];
  return StreamDecoder.once(header).flatMap(({ resolution, linkType }) => {
    const scale = resolution === "micro" ? 1000n : 1n;
    const packet = record.map(({ seconds, fraction, originalLength, data }) =>
      keep({
        // Some drivers give a fraction just below zero, and libpcap reads it so.
        time: BigInt(seconds) * SECOND + BigInt(fraction | 0) * scale,
        linkType: linkType & 0xffff,
        originalLength,
        data,
      })
    );
    return StreamDecoder.many(packet);
  });
}

const MAX_INTERFACES = 65536;

interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
  readonly toNanoseconds: (ticks: bigint) => bigint;
  readonly offset: bigint;
}

function tickConverter(ticksPerSecond: bigint): Interface["toNanoseconds"] {
  const scale = SECOND / ticksPerSecond;
  // Arithmetic that stays within 64 bits is many times faster.
  if (scale * ticksPerSecond === SECOND) return (ticks) => ticks * scale;
  return (ticks) => ticks * SECOND / ticksPerSecond;
}

function interfaceOf(
  { linkType, snapLength, options }: Block & { type: "interface" },
  order: ByteOrder,
  id: number,
): Interface {
  if (id === MAX_INTERFACES) {
    throw new c.CodecError(
      "limit-exceeded",
      `Cannot describe more than ${id} interfaces in a section`,
    );
  }
  const option = <A>(code: number, codec: c.Codec<A>) => {
    const found = options.find((option) => option.code === code);
    return found && codec.decode(found.value);
  };
  const resolution = option(optionCodes.resolution, c.uint8) ?? 6;
  const base = resolution & 0x80 ? 2n : 10n;
  return {
    linkType,
    snapLength: snapLength || Infinity,
    toNanoseconds: tickConverter(base ** BigInt(resolution & 0x7f)),
    offset: (option(optionCodes.offset, pcapng[order].timeOffset) ?? 0n) *
      SECOND,
  };
}

function packetOf(block: Block, interfaces: Interface[]): Captured | undefined {
  if (!("originalLength" in block)) return;
  const { originalLength } = block;
  const id = block.type === "simplePacket" ? 0 : block.interfaceId;
  if (id >= interfaces.length) {
    throw new c.CodecError(
      "invalid-value",
      `Cannot find the packet's interface ${id}`,
    );
  }
  const { linkType, snapLength, toNanoseconds, offset } = interfaces[id];
  if (block.type === "simplePacket") {
    const data = block.paddedData.take(Math.min(originalLength, snapLength));
    return { time: undefined, linkType, originalLength, data };
  }
  const ticks = BigInt(block.timestampUpper) * 0x1_0000_0000n +
    BigInt(block.timestampLower);
  const time = toNanoseconds(ticks) + offset;
  return { time, linkType, originalLength, data: block.data };
}

/** The rest of a section, and then the sections after it. */
function pcapngPackets<A>(current: ByteOrder, keep: Keep<A>): StreamDecoder<A> {
  const interfaces: Interface[] = [];
  // What can fail is done in the decoder, so that its error has an offset.
  const next = nextBlock(current).map(({ order, block }) => ({
    newOrder: block.type === "section" && order,
    described: block.type === "interface" &&
      interfaceOf(block, order, interfaces.length),
    packet: packetOf(block, interfaces),
  }));
  // Nearly every block is a packet, and a run of those needs no step between them.
  const run = StreamDecoder.tryMany(
    pcapng[current].packetBlock.map(({ body }) =>
      keep(packetOf(body, interfaces)!)
    ),
  );
  const rest: StreamDecoder<A> = StreamDecoder.once(next).flatMap(
    ({ newOrder, described, packet }) => {
      if (described) interfaces.push(described);
      return (packet
        ? StreamDecoder.emit(keep(packet)).concat(run)
        : StreamDecoder.empty)
        .concat(() => newOrder ? pcapngPackets(newOrder, keep) : rest);
    },
  );
  return rest;
}

/** Undefined if the input is too short to have one. */
const magic = c.optional(c.lookahead(c.ignore(32)), c.peek(c.uint32));

const format = c.match(magic, [
  [[0xa1b2c3d4, 0xa1b23c4d], c.provide("big")],
  [[0xd4c3b2a1, 0x4d3cb2a1], c.provide("little")],
  [SECTION, c.provide("pcapng")],
], {
  fallback: c.fail<never>(
    "Cannot read the input: it is neither pcap nor pcapng",
  ),
});

/** What `keep` makes of each packet of a pcap or pcapng file, in file order. */
export function packetsAs<A>(keep: Keep<A>): StreamDecoder<A> {
  return StreamDecoder.once(format).flatMap((kind) =>
    kind === "pcapng" ? pcapngPackets("big", keep) : pcapPackets(kind, keep)
  );
}
