import assert from "node:assert/strict";

import * as c from "../../../codec/mod.ts";
import { BinaryReader } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";
import { plain } from "../_support.ts";
import { type Format, isUnit } from "../laws/_format.ts";
import { FormatGenerator } from "../laws/_generate.ts";

async function outcome(run: () => unknown) {
  try {
    return { value: plain(await run()) };
  } catch (error) {
    if (!(error instanceof c.CodecError)) throw error;
    return { kind: error.kind, path: error.path, bitOffset: error.bitOffset };
  }
}

/** Short reads defeat the read-ahead, so that every kind of codec runs out of input. */
function trickling(rng: Random, bytes: Uint8Array) {
  return BinaryReader.from({
    size: bytes.length,
    read: (offset) =>
      Promise.resolve(bytes.slice(offset, offset + rng.between(1, 4))),
  }, { maxEmptyElements: 300 });
}

const kept = (format: Format) => isUnit(format) ? [] : [format.value()];

Deno.test("random formats behind pointers decode alike in memory and from a ranged source", async () => {
  for (let seed = 0; seed < 150; seed++) {
    const rng = new Random(seed);
    const generator = new FormatGenerator(rng, false);
    const [a, b] = rng.times(2, () => generator.any(rng.between(0, 3)));
    await generator.prepare();
    const entry = c.tuple(
      c.pointer(c.uint24, c.tuple(c.uint8, a.make())),
      c.bool,
      b.make(),
    );
    const codec = c.arrayOfN(c.uint8, entry);
    const values = rng.times(
      rng.between(1, 3),
      () => [[7, ...kept(a)], true, ...kept(b)],
    );
    const bits = codec.encodeBits(values as never);
    const flipped = rng.below(bits.size);
    for (
      const input of [
        bits,
        bits.update(flipped, !bits.get(flipped)),
        bits.take(flipped),
      ]
    ) {
      const bytes = input.toUint8Array();
      assert.deepEqual(
        await outcome(() => trickling(rng, bytes).read(codec)),
        await outcome(() =>
          codec.decodePrefix(bytes, { maxEmptyElements: 300 }).value
        ),
        `seed ${seed}: ${codec}`,
      );
    }
  }
});
