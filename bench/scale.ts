// Prints what ten times the size costs, for each structure. Linear is 10.

import {
  BitVector,
  ByteVector,
  Chain,
  Chunk,
  StreamDecoder,
  time,
} from "@x/bits";
import * as c from "@x/bits/codec";
import { repeat } from "./bits/_data.ts";
import { formatTime, measure } from "./peers/_measure.ts";

/** One record of about 16 bytes a unit, in 1 KiB chunks. */
function record<A>(codec: c.Codec<A>, value: A): () => unknown {
  const chunks = [...codec.encodeBits(value).toByteVector().grouped(1024)];
  return () => [...StreamDecoder.once(codec).decode(chunks)];
}

const works: Record<string, (size: number) => () => unknown> = {
  "ByteVector: append, then compact": (n) => () =>
    repeat(n, ByteVector.empty, (v, i) => v.append(i & 255)).compact(),
  "BitVector: prepend, then compact": (n) => () =>
    repeat(n, BitVector.empty, (v, i) => v.prepend(i % 3 > 0)).compact(),
  "Chunk: concat, then a lookup": (n) => () =>
    repeat(n, Chunk.of(0), (v, i) => v.concat(Chunk.singleton(i))).get(n >> 1),
  "Chain: append, then iterate": (n) => () =>
    repeat(n, Chain.of(0), (v, i) => v.append(i)).toArray(),
  "reorderLocally, a tenth of the values held": (n) => {
    const values = Array.from(
      { length: n },
      (_, i) => time.TimeStamped.tick(BigInt(i + i * 7919 % (n / 10))),
    );
    return () => [...time.reorderLocally(BigInt(n / 10)).run(values)];
  },
  "One streamed record: size-prefixed": (n) =>
    record(c.string(c.uint32), "a".repeat(n * 16)),
  "One streamed record: counted": (n) =>
    record(
      c.arrayOfN(c.uint32, c.string(c.uint8)),
      Array(n).fill("a".repeat(15)),
    ),
  "One streamed record: delimited": (n) =>
    record(c.cstring, "a".repeat(n * 16)),
};

console.log(
  "| Work | 100,000 | 1,000,000 | Ratio |\n| --- | ---: | ---: | ---: |",
);
for (const [name, work] of Object.entries(works)) {
  const small = await measure({ units: 1, run: work(1e5) });
  const large = await measure({ units: 1, run: work(1e6) });
  console.log(
    `| ${name} | ${formatTime(small)} | ${formatTime(large)} | ${
      (large / small).toFixed(1)
    } |`,
  );
}
