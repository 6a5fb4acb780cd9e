// A quick look in one process. `deno task bench:peers` is the full comparison.

import { compare } from "../../bits/_data.ts";
import { codecJob } from "../../peers/_codec_jobs.ts";
import binaryParser from "../../peers/binary_parser.ts";
import byHand from "../../peers/by_hand.ts";
import ours from "../../peers/ours.ts";
import assert from "node:assert/strict";

for (const kind of ["aligned", "bitFields"] as const) {
  for (const action of ["decodeAll", "encodeAll"] as const) {
    const libraries = action === "decodeAll"
      ? { ours, binaryParser, byHand }
      : { ours, byHand };
    const runs = Object.entries(libraries).map(([name, library]) =>
      [name, codecJob(library, kind, action).run] as const
    );
    for (const [, run] of runs) assert.deepEqual(run(), runs[0][1]());
    compare(`${action}, ${kind}`, Object.fromEntries(runs));
  }
}
