// Checks the laws on new seeds for as long as asked.
//
//   deno task fuzz [SECONDS] [FIRST_SEED]

import { laws } from "./_laws.ts";
import { checkSeed } from "./_subject.ts";

const seconds = Number(Deno.args[0] ?? 60);
const first = Number(Deno.args[1] ?? Math.floor(Math.random() * 2 ** 30));
if (!(seconds > 0) || !Number.isSafeInteger(first)) {
  console.error("usage: deno task fuzz [SECONDS] [FIRST_SEED]");
  Deno.exit(2);
}

let seed = first;
for (const end = Date.now() + seconds * 1000; Date.now() < end; seed++) {
  for (const law of Object.values(laws)) await checkSeed(law, seed);
}
console.log(`${seed - first} random codecs passed, from seed ${first}`);
