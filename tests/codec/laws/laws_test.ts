import { makers } from "./_generate.ts";
import { laws } from "./_laws.ts";
import { checkSeed } from "./_subject.ts";

for (const [name, law] of Object.entries(laws)) {
  Deno.test(name, async () => {
    for (let seed = 0; seed < makers.length; seed++) await checkSeed(law, seed);
  });
}
