// A whole capture as one codec, down to the layers of each packet, for `explain`.

import * as c from "@x/bits/codec";
import type { ByteOrder } from "../formats/byte_order.ts";
import { linkTypes } from "../formats/link.ts";
import { pcap } from "../formats/pcap.ts";
import { type Block, nextBlock, SECTION } from "../formats/pcapng.ts";

const RECORD_HEADER_BITS = 128;
/** From the start of a pcapng packet block to its data. */
const BLOCK_HEADER_BITS = 224;
const SIMPLE_HEADER_BITS = 96;

/** The layers of `size` captured bytes. What is cut short or unknown stays bytes. */
function frame(linkType: number, size: number): c.Codec<unknown> {
  const layers = linkTypes.get(linkType & 0xffff) ?? c.bytes();
  return c.fixedSizeBytes(size, c.choice(layers, c.bytes()))
    .withContext("frame");
}

function pcapFile(order: ByteOrder): c.Decoder<unknown> {
  const { header, record } = pcap[order];
  return header.withContext("header").flatMap(({ linkType }) => {
    const packet = c.peek(record).flatMap(({ data }) =>
      c.ignore(RECORD_HEADER_BITS).dropLeft(frame(linkType, data.size))
    );
    return c.array(packet.decodeOnly()).withContext("packets");
  });
}

/** The frame of a block that has one, read from the block's start. */
function contentOf(block: Block, links: number[]): c.Decoder<unknown> {
  if (block.type === "simplePacket") {
    const size = Math.min(block.originalLength, block.paddedData.size);
    return c.ignore(SIMPLE_HEADER_BITS).dropLeft(frame(links[0], size));
  }
  if (!("interfaceId" in block)) return c.bytes();
  return c.ignore(BLOCK_HEADER_BITS)
    .dropLeft(frame(links[block.interfaceId], block.data.size));
}

function pcapngFile(): c.Decoder<unknown> {
  // A block is read by what those before it have said.
  let current: ByteOrder = "big";
  let links: number[] = [];
  const next = c.provide(0).flatMap(() => nextBlock(current));

  const block = c.peek(next.decodeOnly()).flatMap(({ order, block }) => {
    current = order;
    if (block.type === "section") links = [];
    if (block.type === "interface") links.push(block.linkType);
    const content = contentOf(block, links);
    const length = c.ignore(32).dropLeft(
      order === "big" ? c.uint32 : c.uint32L,
    );
    return c.peek(length).flatMap((size) =>
      c.fixedSizeBytes(size, content.decodeOnly())
    );
  });
  return c.array(block.decodeOnly()).withContext("blocks");
}

export const wholeFile: c.Decoder<unknown> = c.peek(c.uint32).flatMap(
  (magic) => {
    if (magic === SECTION) return pcapngFile();
    return pcapFile(magic >>> 24 === 0xa1 ? "big" : "little");
  },
);
