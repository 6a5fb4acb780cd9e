import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import * as codecs from "@x/bits/codec";
import { inCheckout } from "../../tools/run.ts";

const read = (path: string) => Deno.readTextFileSync(inCheckout(path));

function filesIn(folder: string, extension: string): string[] {
  return readdirSync(inCheckout(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));
}

const pages = ["README.md", ...filesIn("docs", ".md")];

/** The blocks that `deno test --doc` runs, without their comments. */
function examplesIn(text: string): string[] {
  const blocks = text.replace(/^ *\* ?/gm, "").matchAll(/^```ts\n(.*?)^```/gms);
  return Array.from(blocks, ([, code]) => code.replace(/\/\/.*/g, ""));
}

/** One name for a codec's named widths and byte orders. */
function familyOf(name: string): string {
  const inOneOrder = name.replace(/L$/, "");
  return inOneOrder.replace(/^(u?int|float)\d+$/, "$1 of a named width");
}

Deno.test("every export of the codecs is in an example that runs", () => {
  const code = [...pages, ...filesIn("codec", ".ts")]
    .flatMap((path) => examplesIn(read(path)))
    .join("\n");
  const shown = new Set(
    Array.from(code.matchAll(/\bc\.(\w+)/g), ([, name]) => familyOf(name)),
  );
  const missing = Object.keys(codecs)
    .filter((name) => !shown.has(familyOf(name)));
  assert.deepEqual(missing, []);
});

function proseOf(page: string): string {
  return read(page).replace(/^```.*?^```/gms, "");
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string): Set<string> {
  const anchors = new Set<string>();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)/gm)) {
    const slug = heading.toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let n = 1; anchors.has(anchor); n++) anchor = `${slug}-${n}`;
    anchors.add(anchor);
  }
  return anchors;
}

function relativeLinksOf(page: string): string[] {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  const links = prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm);
  return Array.from(links, ([, inline, defined]) => inline ?? defined)
    .filter((link) => !URL.canParse(link));
}

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(inCheckout(target))) return false;
  return !anchor || !target.endsWith(".md") || anchorsOf(target).has(anchor);
}

Deno.test("every relative link in the manual leads to a file and a heading", () => {
  const links = pages.flatMap((page) =>
    relativeLinksOf(page).map((link) => ({ page, link }))
  );
  assert.ok(links.length > 0);
  const broken = links.filter(({ page, link }) => !leadsSomewhere(page, link));
  assert.deepEqual(broken, []);
});
