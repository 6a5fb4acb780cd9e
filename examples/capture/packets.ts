// One stream of packets from either capture format.

import { type ByteVector, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import type { ByteOrder } from "../formats/byte_order.ts";
import { protocolOf } from "../formats/ip.ts";
import { ipOf, linkTypes } from "../formats/link.ts";
import { pcap } from "../formats/pcap.ts";
import {
  type Block,
  nextBlock,
  optionCodes,
  pcapng,
  SECTION,
} from "../formats/pcapng.ts";
import { protocols } from "../formats/transport.ts";

export interface Packet {
  /** Nanoseconds since 1970. A pcapng simple packet has none. */
  readonly time: bigint | undefined;
  readonly linkType: number;
  readonly originalLength: number;
  readonly capturedLength: number;
  readonly data: ByteVector;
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

function captured(
  time: bigint | undefined,
  linkType: number,
  originalLength: number,
  data: ByteVector,
): Packet {
  const transport = transportOf(linkType, data);
  const capturedLength = data.size;
  return { time, linkType, originalLength, capturedLength, data, transport };
}

export const SECOND = 1_000_000_000n;

function pcapPackets(order: ByteOrder): StreamDecoder<Packet> {
  const { header, record } = pcap[order];
  return StreamDecoder.once(header).flatMap(({ resolution, linkType }) => {
    const scale = resolution === "micro" ? 1000n : 1n;
    return StreamDecoder.many(record).map(
      ({ seconds, fraction, originalLength, data }) => {
        // Some drivers give a fraction just below zero, and libpcap reads it so.
        const time = BigInt(seconds) * SECOND + BigInt(fraction | 0) * scale;
        return captured(time, linkType & 0xffff, originalLength, data);
      },
    );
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

function packetOf(block: Block, interfaces: Interface[]): Packet | undefined {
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
    return captured(undefined, linkType, originalLength, data);
  }
  const ticks = BigInt(block.timestampUpper) * 0x1_0000_0000n +
    BigInt(block.timestampLower);
  const time = toNanoseconds(ticks) + offset;
  return captured(time, linkType, originalLength, block.data);
}

/** The rest of a section, and then the sections after it. */
function pcapngPackets(current: ByteOrder): StreamDecoder<Packet> {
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
    pcapng[current].packetBlock.map(({ body }) => packetOf(body, interfaces)!),
  );
  const rest: StreamDecoder<Packet> = StreamDecoder.once(next).flatMap(
    ({ newOrder, described, packet }) => {
      if (described) interfaces.push(described);
      return (packet
        ? StreamDecoder.emit(packet).concat(run)
        : StreamDecoder.empty)
        .concat(() => newOrder ? pcapngPackets(newOrder) : rest);
    },
  );
  return rest;
}

/** Undefined if the input is too short to have one. */
const magic = c.optional(c.lookahead(c.ignore(32)), c.peek(c.uint32));

const format = c.match(magic, [
  [[0xa1b2c3d4, 0xa1b23c4d], c.provide(() => pcapPackets("big"))],
  [[0xd4c3b2a1, 0x4d3cb2a1], c.provide(() => pcapPackets("little"))],
  [SECTION, c.provide(() => pcapngPackets("big"))],
], {
  fallback: c.fail<never>(
    "Cannot read the input: it is neither pcap nor pcapng",
  ),
});

/** The packets of a pcap or pcapng file, in file order. */
export const packets: StreamDecoder<Packet> = StreamDecoder.once(format)
  .flatMap((decoder) => decoder());
