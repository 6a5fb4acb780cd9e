// Times one contestant on one row, and prints that with a digest of its result.

import process from "node:process";
import { BitVector, ByteVector, crc32 } from "@x/bits";
import { measure } from "./_measure.ts";
import { rows } from "./_rows.ts";

const [index, who] = process.argv.slice(2);
const job = await rows[Number(index)].job(who);
const time = await measure(job);

const text = JSON.stringify(await job.run(), function (key, value) {
  const own = this[key];
  const isBinary = own instanceof Uint8Array || own instanceof ByteVector ||
    own instanceof BitVector;
  if (isBinary) return ByteVector.view(own).toHex();
  return typeof value === "bigint" ? `${value}` : value;
});
console.log(
  JSON.stringify({ time, digest: crc32(new TextEncoder().encode(text)) }),
);
