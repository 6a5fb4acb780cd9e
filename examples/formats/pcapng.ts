// The pcapng file format (draft-ietf-opsawg-pcapng): sections made of blocks.

import * as c from "@x/bits/codec";
import { type ByteOrder, inBothOrders } from "./byte_order.ts";

/** A section header's block type reads the same in both byte orders. */
export const SECTION = 0x0a0d0d0a;
const PACKET = 6;

/** The codes of the interface options that bear on timestamps. */
export const optionCodes = { resolution: 9, offset: 14 };

export const pcapng = inBothOrders(({ u16, u32, i64 }) => {
  const options = c.array(c.struct({
    code: u16,
    value: c.paddedVarAlignedBytes(u16, c.bytes(), 4),
  }));

  const section = c.struct({
    byteOrderMagic: c.constant(u32, 0x1a2b3c4d),
    majorVersion: c.constant(u16, 1),
    minorVersion: u16,
    sectionLength: i64,
    options,
  });

  const interfaceDescription = c.struct({
    linkType: u16,
    reserved: u16,
    snapLength: u32,
    options,
  });

  const timedPacket = c.struct({
    timestampUpper: u32,
    timestampLower: u32,
    capturedLength: c.derived(u32),
    originalLength: u32,
  }).append(({ capturedLength }) => ({
    data: c.alignTo(4, c.bytes(capturedLength)),
    options,
  }));

  const block = c.struct({
    blockType: c.derived(u32),
    totalLength: c.derived(u32),
  }).append(({ blockType, totalLength }) => ({
    body: c.variableSizeBytes(
      totalLength.minus(12),
      c.union("type", blockType, {
        section: [SECTION, section],
        interface: [1, interfaceDescription],
        obsoletePacket: [
          2,
          timedPacket.prepend({ interfaceId: u16, drops: u16 }),
        ],
        simplePacket: [
          3,
          c.struct({ originalLength: u32, paddedData: c.bytes() }),
        ],
        packet: [PACKET, timedPacket.prepend({ interfaceId: u32 })],
      }, { fallback: ["unknown", c.struct({ data: c.bytes() })] }),
    ),
    totalLengthAgain: c.constant(u32, totalLength),
  }));

  const packetBlock = c.peek(c.constant(u32, PACKET)).dropLeft(block);

  return { block, packetBlock, timeOffset: i64 };
});

export type Block = c.Infer<typeof pcapng.big.block>["body"];

const sectionOrder = c.peek(
  c.ignore(64).dropLeft(
    c.mappedEnum(c.uint32, { big: 0x1a2b3c4d, little: 0x4d3c2b1a }),
  ),
).withContext("byteOrderMagic");

/** The next block in a section of the given order, unless it starts a new one. */
export function nextBlock(
  current: ByteOrder,
): c.Decoder<{ order: ByteOrder; block: Block }> {
  const blockIn = (order: ByteOrder) =>
    pcapng[order].block.map(({ body }) => ({ order, block: body }));
  const [section, other] = [sectionOrder.flatMap(blockIn), blockIn(current)];
  return c.peek(c.uint32).flatMap((type) => type === SECTION ? section : other);
}
