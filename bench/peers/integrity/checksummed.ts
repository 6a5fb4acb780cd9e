// Records of an id, a length, about 1 kB of payload and a CRC-32 of them all.

// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import * as c from "@x/bits/codec";
import crc32 from "npm:crc-32@1.2.2";
import { noise } from "../../bits/_data.ts";
import type { Job } from "../_types.ts";

const COUNT = 500;

const records = c.array(c.checksummed(
  c.struct({ id: c.uint32, payload: c.uint8Array(c.uint16) }),
  c.checksums.crc32,
));

function decodeByHand(bytes: Uint8Array): c.Infer<typeof records> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = [];
  for (let start = 0; start < bytes.length;) {
    const end = start + 6 + view.getUint16(start + 4);
    if (crc32.buf(bytes.subarray(start, end)) !== view.getInt32(end)) {
      throw new Error(`The checksum of the record at ${start} is wrong`);
    }
    const payload = bytes.subarray(start + 6, end);
    values.push({ id: view.getUint32(start), payload });
    start = end + 4;
  }
  return values;
}

export function checksummedJob(who: string): Job {
  const bytes = records.encode(Array.from({ length: COUNT }, (_, id) => ({
    id,
    payload: noise(1000 + (id % 48), id),
  })));
  return {
    units: COUNT,
    run: who === "ours"
      ? () => records.decode(bytes)
      : () => decodeByHand(bytes),
  };
}
