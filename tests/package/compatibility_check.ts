import assert from "node:assert/strict";
import { publicApi } from "../../tools/api.ts";
import { breaksOf } from "../../tools/api_breaks.ts";
import { lacksRelease, RELEASE } from "../../tools/release.ts";
import { run } from "../../tools/run.ts";

Deno.test("nothing in the release's API has gone or narrowed", {
  ignore: lacksRelease,
}, async () => {
  const { stdout } = await run("git", [
    "show",
    `${RELEASE}:tests/package/api.txt`,
  ]);
  assert.deepEqual(breaksOf(stdout, await publicApi()), []);
});

Deno.test("a break is noticed, and a widening is not", () => {
  const api = `# Exports of a\n\nBox\nBoxOptions\nKind\nopen\n\n# Declarations
## Box
class Box<A> {
    put(value: A | string): this;
    static of(size: number): Box<number>;
}
## BoxOptions
interface BoxOptions {
    size?: number;
}
## Kind
type Kind = "a" | "b";
## open
function open(path: string): number;`;
  const broken = (...edits: [string, string][]) => {
    const after = edits.reduce((text, edit) => text.replace(...edit), api);
    return [...new Set(breaksOf(api, after).map((line) => line.split(":")[0]))];
  };
  assert.deepEqual(
    broken(
      ["A | string", "A | string | null"],
      ["size: number", "size?: number"],
      ["size?: number;", "size?: number;\n    more?: 1;"],
      ['"b"', '"b" | "c"'],
      ["path: string", "path: string, mode?: 1"],
    ),
    [],
  );
  assert.deepEqual(
    broken(
      ["Kind\n", ""],
      ["A | string", "A"],
      ["size?: number;", "other?: number;"],
      [' | "b"', ""],
      ["): number", "): unknown"],
    ),
    ["a", "Box", "BoxOptions", "Kind", "open"],
  );
});
