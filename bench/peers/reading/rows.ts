// The rows for BinaryReader.

import type { Row } from "../_rows.ts";

export const rows: readonly Row[] = [
  {
    work: "Small records, one `await` each",
    rivals: ["strtok3", "strtok3 on a Node stream", "strtok3 on a buffer"],
    target: 0.5,
    job: async (who) => (await import("./records.ts")).recordsJob(who),
  },
  {
    work: "List a tar of 100,000 small files",
    rivals: ["tar-stream"],
    target: 1,
    job: async (who) => (await import("./tar.ts")).tarJob(who),
  },
];
