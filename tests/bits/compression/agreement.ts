// Compares the runtime's decompression with the library's own inflater. It uses
// Web APIs only, so that it runs on any runtime.

import {
  deflate,
  inflate,
  inflateSync,
} from "../../../bits/_compression/compression.ts";
import type { Format } from "../../../bits/_compression/platform.ts";
import { ByteVector, hex, type InflateOptions } from "../../../bits/mod.ts";

async function outcomeOf(run: () => Uint8Array | Promise<Uint8Array>) {
  try {
    return String(ByteVector.view(await run()));
  } catch (error) {
    return String(error);
  }
}

function* variantsOf(packed: ByteVector, flips: number): Generator<ByteVector> {
  yield packed;
  for (let count = 1; count < 12; count++) yield packed.dropRight(count);
  yield packed.take(packed.size >> 1);
  for (const rest of [hex`00`, hex`1f`, hex`1f8b`, hex`070707`]) {
    yield packed.concat(rest);
  }
  yield packed.concat(ByteVector.low(512));
  yield packed.concat(packed);
  yield packed.concat(packed.init());
  yield packed.concat(packed.takeRight(4));
  yield packed.concat(hex`00`).concat(packed);
  // As a zlib header, this declares a window of 256 bytes.
  yield packed.patch(0, hex`081d`);
  // The headers are at the start and the checksums at the end.
  const bits = packed.toBitVector();
  for (let i = 0; i < flips; i++) {
    for (const at of [i, bits.size - 1 - i, (i * 7919) % bits.size]) {
      yield bits.update(at, !bits.get(at)).toByteVector();
    }
  }
}

/** A line for each input on which the two disagree, with `3 * flips` damaged ones. */
export async function disagreements(
  format: Format,
  flips: number,
): Promise<string[]> {
  let seed = 1;
  const plain = new Uint8Array(24_000).map(() => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return seed >>> 28;
  });
  const packed = ByteVector.view(await deflate(plain, { format }));
  const cases: [ByteVector, InflateOptions][] = [
    [packed, { format, limit: plain.length }],
    [packed, { format, limit: plain.length - 1 }],
    [packed.append(0), { format, allowTrailing: true }],
  ];
  for (const input of variantsOf(packed, flips)) {
    cases.push([input, { format }]);
  }

  const found: string[] = [];
  for (const [index, [input, options]] of cases.entries()) {
    const bytes = input.toUint8Array();
    const own = await outcomeOf(() => inflateSync(bytes, options));
    const fast = await outcomeOf(() => inflate(bytes, options));
    if (own !== fast) found.push(`${format} ${index}: ${fast}, not ${own}`);
  }
  return found;
}
