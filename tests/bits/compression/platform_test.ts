import assert from "node:assert/strict";
import zlib from "node:zlib";
import { platformInflate } from "../../../bits/_compression/platform.ts";
import { ByteVector, hex } from "../../../bits/mod.ts";
import { compressible, FORMATS, INVALID } from "./_samples.ts";
import { disagreements } from "./agreement.ts";

const PLAIN = compressible(200_000);

for (const [format, compress] of FORMATS) {
  Deno.test(`${format}: the runtime inflates sound data`, async () => {
    const output = await platformInflate(compress(PLAIN), format, PLAIN.length);
    assert.deepEqual(output, PLAIN);
  });

  Deno.test(`${format}: the runtime changes no answer`, async () => {
    assert.deepEqual(await disagreements(format, 48), []);
  });
}

Deno.test("a right checksum does not make up for a missing last block", async () => {
  const finishFlush = zlib.constants.Z_SYNC_FLUSH;
  const unfinished = ByteVector.view(zlib.deflateSync(PLAIN, { finishFlush }));
  const checksum = zlib.deflateSync(PLAIN).subarray(-4);
  await assert.rejects(unfinished.inflate(), INVALID);
  await assert.rejects(unfinished.concat(checksum).inflate(), INVALID);
});

Deno.test("a match cannot reach back before the start", async () => {
  // A block of one match, 3 bytes at distance 1, and then an empty stored block.
  const match = hex`02 02 00 00 0000 ffff`;
  const packed = match.concat(zlib.deflateRawSync(PLAIN));
  const literal = hex`00 0100 feff 61`;
  const sound = await literal.concat(packed).inflate({ format: "raw" });
  assert.equal(sound.take(4).decodeAscii(), "aaaa");
  await assert.rejects(packed.inflate({ format: "raw" }), /bad back-reference/);
});

Deno.test("ten gigabytes of zeros stop at the limit", async () => {
  const finishFlush = zlib.constants.Z_FULL_FLUSH;
  const megabyte = zlib.deflateRawSync(new Uint8Array(1e6), { finishFlush });
  const bomb = ByteVector.concat(new Array(10_000).fill(megabyte));
  await assert.rejects(bomb.inflate({ format: "raw", limit: 1e6 }), {
    kind: "limit-exceeded",
  });
});
