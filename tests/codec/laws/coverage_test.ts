import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import { builtWith } from "../_support.ts";
import { type Loss, used } from "./_format.ts";
import { FormatGenerator, makers } from "./_generate.ts";
import { PADDING_LOSS } from "./_near_miss_law.ts";

/** The exports that no random format uses, and why. */
const exceptions: Record<string, string> = {
  CodecError: "not a codec",
  configure: "not a codec",
  precompile: "not a codec",
  explain: "the laws run it on every format",
  explainHtml: "not a codec",
};

/** Builds each maker's format often enough to meet each of its choices, and gives the losses. */
function buildAll() {
  const losses = new Map<string, Loss>();
  used.clear();
  const generator = new FormatGenerator(new Random(0), false);
  for (const maker of makers) {
    for (let round = 0; round < 40; round++) {
      const { make, loss } = generator.from(maker, 0);
      make();
      if (loss) losses.set(loss.stated.join(), loss);
    }
  }
  return [...losses.values()];
}

const losses = builtWith("never", buildAll);
const usedNames = new Set(used);

Deno.test("every combinator is in the random formats", () => {
  const unused = Object.keys(c).filter((name) => !usedNames.has(name));
  assert.deepEqual(unused, Object.keys(exceptions).sort());
});

Deno.test("the manual states every loss that a format excuses", () => {
  assert.ok(losses.length > 0);
  const statements = [PADDING_LOSS, ...losses.map(({ stated }) => stated)];
  for (const [page, words] of statements) {
    const text = Deno.readTextFileSync(
      new URL(`../../../${page}`, import.meta.url),
    );
    assert.ok(text.replace(/\s+/g, " ").includes(words), `${page}: "${words}"`);
  }
});
