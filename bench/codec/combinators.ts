// Puts each combinator in an array of structs beside hand-written code, worst first.
//
//   deno task bench:combinators [WORDS...]
//
// The hand-written code checks nothing, and its text is ASCII.

import assert from "node:assert/strict";
import * as c from "@x/bits/codec";
import { Random } from "../../tests/codec/_random.ts";
import { plain } from "../../tests/codec/_support.ts";
import { formatTime } from "../peers/_measure.ts";
import { byHand, type Case } from "./combinators/_case.ts";
import { composites } from "./combinators/composites.ts";
import { frames } from "./combinators/frames.ts";
import { leaves } from "./combinators/leaves.ts";

const COUNT = 1000;
const ROUNDS = 4;
const RUNS_MS = 15;

interface Contest {
  readonly work: string;
  readonly runs: readonly (() => unknown)[];
  /** The best nanoseconds for a record: ours, and then by hand. */
  readonly times: number[];
}

function contestsOf(item: Case): Contest[] {
  const rng = new Random(1);
  const values = rng.times(
    COUNT,
    () => ({ id: rng.below(256), v: item.value(rng) }),
  );
  const codec = c.array(c.struct({ id: c.uint8, v: item.codec }));
  const bytes = codec.encode(values);
  const { decode, encode } = byHand(item, bytes.length);
  assert.deepEqual(plain(decode(bytes)), plain(codec.decode(bytes)), item.name);
  assert.deepEqual(encode(values), bytes, item.name);
  return [{
    work: `${item.name}, decode`,
    runs: [() => codec.decode(bytes), () => decode(bytes)],
    times: [Infinity, Infinity],
  }, {
    work: `${item.name}, encode`,
    runs: [() => codec.encode(values), () => encode(values)],
    times: [Infinity, Infinity],
  }];
}

/** The best of several short samples, since interference only ever adds time. */
function bestOf(run: () => unknown): number {
  let best = Infinity;
  const stop = performance.now() + RUNS_MS;
  for (let start = performance.now(); start < stop;) {
    for (let i = 0; i < 10; i++) run();
    const now = performance.now();
    best = Math.min(best, (now - start) * 1e6 / 10 / COUNT);
    start = now;
  }
  return best;
}

const contests = [...leaves, ...composites, ...frames]
  .filter(({ name }) =>
    Deno.args.length === 0 || Deno.args.some((word) => name.includes(word))
  )
  .flatMap(contestsOf);

for (let round = 0; round < ROUNDS; round++) {
  for (const { runs, times } of contests) {
    runs.forEach((run, i) => times[i] = Math.min(times[i], bestOf(run)));
  }
}

const ratioOf = ({ times }: Contest) => times[0] / times[1];
console.log("| Combinator | Ours | By hand | Ratio |");
console.log("| --- | ---: | ---: | ---: |");
for (const contest of contests.sort((a, b) => ratioOf(b) - ratioOf(a))) {
  const times = contest.times.map(formatTime).join(" | ");
  console.log(
    `| ${contest.work} | ${times} | ${ratioOf(contest).toFixed(1)} |`,
  );
}
