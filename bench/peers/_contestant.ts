// Times one contestant on one row, and prints that with a digest of its result.

import { BitVector, ByteVector, crc32 } from "@x/bits";
import { measure } from "./_measure.ts";
import { rows } from "./_rows.ts";

const job = await rows[Number(Deno.args[0])].job(Deno.args[1]);
const time = await measure(job);

const text = JSON.stringify(await job.run(), function (key, value) {
  const own = this[key];
  const isBinary = own instanceof Uint8Array || own instanceof ByteVector ||
    own instanceof BitVector;
  return isBinary ? ByteVector.view(own).toHex() : value;
});
console.log(
  JSON.stringify({ time, digest: crc32(new TextEncoder().encode(text)) }),
);
