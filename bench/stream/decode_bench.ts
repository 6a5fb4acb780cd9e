import assert from "node:assert/strict";
import { streamJob } from "../peers/_codec_jobs.ts";

const groups = {
  batches: ["memory", "chunks"],
  values: ["bare", "values"],
} as const;

for (const [group, ways] of Object.entries(groups)) {
  const jobs = ways.map((how) => streamJob(how, 20_000));
  assert.deepEqual(await jobs[0].run(), await jobs[1].run());
  jobs.forEach(({ run }, i) => {
    Deno.bench(`${group}: ${ways[i]}`, { group, baseline: !i }, async () => {
      await run();
    });
  });
}
