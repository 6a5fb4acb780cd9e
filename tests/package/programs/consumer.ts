// A user's program. It is copied out of the checkout, and uses every entry point.

import { codecs } from "@x/bits";
import { hex } from "@x/bits/bits";
import { Chain } from "@x/bits/chain";
import { Chunk } from "@x/bits/chunk";
import * as c from "@x/bits/codec";
import { StreamDecoder } from "@x/bits/stream";
import { TimeStamped } from "@x/bits/time";

const reading = c.struct({ urgent: c.bool, channel: codecs.uint(7) });

// @ts-expect-error: this would compile if the types had decayed to `any`.
reading.tryEncode({ urgent: 1, channel: 1 });

const { body } = new Response(hex`81 02`.toUint8Array());
const readings = body!.pipeThrough(
  StreamDecoder.many(reading).toTransformStream(),
);
const channels: number[] = [];
for await (const { channel } of readings) channels.push(channel);

const { value } = TimeStamped.at(0n, Chunk.from(Chain.from(channels)));
console.log(`channels ${[...value]}`);
