import { checkCodec, checkStream, forSeeds } from "./_laws.ts";

Deno.test("random codecs round-trip, keep their bounds and agree on both paths", () =>
  forSeeds(checkCodec, 0, 250));

Deno.test("promise 1: random codecs decode alike in memory and under random cuts", () =>
  forSeeds(checkStream, 0, 250));
