// Inflating 4 MB of text, and the CRC-32 of a small record.

// deno-lint-ignore no-import-prefix
import crc32Package from "npm:crc-32@1.2.2";
import assert from "node:assert/strict";
import { ByteVector, crc32 } from "../../bits/mod.ts";
import { compare, noise, sink } from "./_data.ts";

/** Words of a fixed vocabulary, some far more common than others. */
function prose(size: number): ByteVector {
  const letters = ByteVector.view(noise(24_000)).toBase32().toLowerCase();
  const picks = noise(size / 2, 2);
  let text = "";
  for (let i = 0; text.length < size; i += 2) {
    const word = (picks[i] * picks[i + 1]) >> 4;
    text += letters.slice(word * 9, word * 9 + 2 + (word % 8)) + " ";
  }
  return ByteVector.encodeAscii(text);
}

const text = prose(4_000_000);
const NAMES = [
  ["zlib", "deflate"],
  ["raw", "deflate-raw"],
  ["gzip", "gzip"],
] as const;

for (const [format, name] of NAMES) {
  const packed = await text.deflate({ format });
  const blob = new Blob([packed.toUint8Array()]);
  const contestants = {
    DecompressionStream: () =>
      new Response(blob.stream().pipeThrough(new DecompressionStream(name)))
        .arrayBuffer(),
    inflate: () => packed.inflate({ format }),
  };
  for (const [who, run] of Object.entries(contestants)) {
    assert.ok(text.equals(await run()));
    const options = { group: format, baseline: who !== "inflate" };
    Deno.bench(`${format}: ${who}`, options, async () => {
      sink.value = await run();
    });
  }
}

const record = noise(1024);
assert.equal(crc32(record), crc32Package.buf(record) >>> 0);
compare("CRC-32 of 1 kB", {
  "crc-32": () => crc32Package.buf(record),
  crc32: () => crc32(record),
});
