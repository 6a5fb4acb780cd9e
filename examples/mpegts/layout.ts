// Finds out how many bytes a stream spends on each packet.

import {
  type BinaryInput,
  ByteVector,
  type Skipped,
  StreamDecoder,
} from "@x/bits";
import * as c from "@x/bits/codec";
import {
  type Packet,
  packet,
  PACKET_BYTES,
  syncByte,
} from "../formats/mpegts.ts";

export interface Layout {
  /** The size of a packet and of what goes with it. */
  readonly bytes: number;
  readonly packets: StreamDecoder<c.Either<Skipped, Packet>>;
}

function padded(before: number, after: number): Layout {
  const prefix = c.ignore(before * 8);
  const framed = prefix.dropLeft(packet).dropRight(c.ignore(after * 8));
  return {
    bytes: before + PACKET_BYTES + after,
    // One byte in 256 looks like a sync byte, so two more packets must follow a find.
    packets: StreamDecoder.resync(framed, {
      sync: prefix.dropLeft(syncByte),
      confirm: 2,
    }),
  };
}

export const plain: Layout = padded(0, 0);

const LAYOUTS = [
  plain,
  // Blu-ray and AVCHD (.m2ts) put a time of arrival first.
  padded(4, 0),
  // DVB and ATSC receivers may leave the Reed-Solomon parity on.
  padded(0, 16),
  padded(0, 20),
];

const SAMPLE_BYTES = 64 * 1024;

function fitOf({ packets }: Layout, sample: ByteVector): number {
  let fit = 0;
  for (const { kind } of packets.decode(sample)) {
    fit += kind === "right" ? 1 : -1;
  }
  return fit;
}

const start = StreamDecoder.once(
  c.peek(c.limitedSizeBytes(SAMPLE_BYTES, c.bytes())),
);

/** The layout that fits the start of `source` best, and all of `source` again. */
export async function findLayout(
  source: ReadableStream<Uint8Array>,
): Promise<{ layout: Layout; input: AsyncIterable<BinaryInput> }> {
  const { values, remainder } = start.decodePrefix(source);
  const { value: sample = ByteVector.empty } = await values.next();
  const fits = LAYOUTS.map((layout) => fitOf(layout, sample));
  const layout = LAYOUTS[fits.indexOf(Math.max(...fits))];
  return { layout, input: remainder() };
}
