// The rows for formats with offsets.

import type { Row } from "../_rows.ts";

export const rows: readonly Row[] = [
  {
    work: "Decode a font's `name`, `cmap` and `loca`",
    rivals: ["restructure"],
    target: 0.25,
    job: async (who) => (await import("./font.ts")).fontJob(who),
  },
  {
    work: "List 100,000 ZIP entries",
    rivals: ["yauzl"],
    target: 1,
    job: async (who) => (await import("./zip.ts")).zipJob(who),
  },
];
