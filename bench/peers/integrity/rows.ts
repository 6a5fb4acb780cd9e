// The rows for checksums and compression.

import type { Row } from "../_rows.ts";

export const rows: readonly Row[] = [
  {
    work: "Decode `checksummed` records of 1 kB, with CRC-32",
    rivals: ["a loop around crc-32"],
    target: 1,
    job: async (who) => (await import("./checksummed.ts")).checksummedJob(who),
  },
  {
    work: "`inflate` of 4 MB of text",
    rivals: ["DecompressionStream"],
    target: 1.2,
    job: async (who) => (await import("./inflate.ts")).inflateJob(who),
  },
];
