// What a record costs in chunks, beside the same record in one.

import * as c from "../../codec/mod.ts";
import { StreamDecoder } from "../../stream/mod.ts";

/** `bytes` in chunks of each of `sizes`, and then of the last again and again. */
function cut(bytes: Uint8Array, sizes: number[]): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const size = sizes[Math.min(chunks.length, sizes.length - 1)];
    chunks.push(bytes.subarray(at, at + size));
    at += size;
  }
  return chunks;
}

function compare<A>(
  group: string,
  codec: c.Codec<A>,
  value: A,
  cuts: number[][],
) {
  const limits = { maxDepth: 2000 };
  const bytes = codec.encode(value, limits);
  const decoder = StreamDecoder.once(codec);
  for (const sizes of [[Infinity], ...cuts]) {
    const chunks = cut(bytes, sizes);
    const baseline = chunks.length === 1;
    const name = baseline ? "one chunk" : `chunks of ${sizes.join(", ")}`;
    Deno.bench(name, { group, baseline, n: 3, warmup: 1 }, () => {
      if ([...decoder.decode(chunks, limits)].length !== 1) {
        throw new Error("Expected one record");
      }
    });
  }
}

// A cold codec runs as closures, which take more of the stack than the list has.
c.configure({ specialise: "eager" });

const samples = new Array<number>(2 ** 20).fill(1);
const cuts = [[2, 2, Infinity], [2, 2, 65536]];

compare(
  "samples to the end",
  c.struct({ name: c.cstring, samples: c.array(c.uint8) }),
  { name: "abcdef", samples },
  cuts,
);
compare(
  "counted samples",
  c.struct({ name: c.cstring, samples: c.arrayOfN(c.uint32, c.uint8) }),
  { name: "abcdef", samples },
  cuts,
);
compare(
  "counted records of varying size",
  c.arrayOfN(c.uint32, c.struct({ id: c.uint16, name: c.string(c.uint8) })),
  Array.from({ length: 100_000 }, () => ({ id: 1, name: "abcdefg" })),
  cuts,
);
compare(
  "samples up to a terminator",
  c.arrayUntil(c.uint8, c.constant(0)),
  samples,
  cuts,
);

interface List {
  head: number;
  tail?: List | undefined;
}
const list: c.Codec<List> = c.struct({
  head: c.uint8,
  tail: c.optional(c.boolOf(8), c.lazily(() => list)),
});
let deep: List = { head: 0, tail: undefined };
for (let i = 0; i < 1500; i++) deep = { head: 1, tail: deep };
compare("a list 1,500 deep", list, deep, [[100]]);
