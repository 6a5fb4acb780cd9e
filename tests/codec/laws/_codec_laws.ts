// What must hold for every codec.

import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { assertSame } from "../_support.ts";
import { damaged, spoiled } from "./_inputs.ts";
import { opened, outcome, summary } from "./_outcomes.ts";
import { limits, type Subject } from "./_subject.ts";

/** Good values come back, and both paths agree on bad input and bad values. */
export async function checkCodec(subject: Subject) {
  const { rng, format, paths: [closures, specialised] } = subject;
  const agree = (run: (codec: typeof closures) => unknown) => {
    const expected = outcome(() => run(closures));
    assert.deepEqual(outcome(() => run(specialised)), expected);
    return expected;
  };

  for (let round = 0; round < 3; round++) {
    const value = format.value();
    const bits = closures.encodeBits(value);
    assertSame(specialised.encodeBits(value), bits);
    const { lowerBound, upperBound = Infinity } = closures.sizeBound;
    assert.ok(
      lowerBound <= bits.size && bits.size <= upperBound,
      "within sizeBound",
    );
    const content = await opened(value);
    for (const codec of [closures, specialised]) {
      assertSame(await opened(codec.decode(bits)), content);
      assertSame(await opened(codec.decode(codec.encode(value))), content);
    }

    for (let i = 0; i < 4; i++) {
      const input = damaged(rng, bits);
      agree((codec) => codec.decodePrefix(input, limits));
      const { error } = agree((codec) => codec.decode(input, limits));
      const explanation = c.explain(specialised, input, limits);
      assert.deepEqual(explanation.error && summary(explanation.error), error);
      assert.ok(`${explanation}`.includes(error?.message ?? ""));

      const bad = spoiled(rng, value);
      agree((codec) => codec.encodeBits(bad));
    }
  }
}
