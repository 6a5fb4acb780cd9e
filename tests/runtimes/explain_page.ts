// The page of `explainHtml` in headless Chromium, with a real mouse and keyboard.

import assert from "node:assert/strict";
import { type BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { bundle } from "../../tools/bundle.ts";
import { openBrowser } from "./_devtools.ts";

const invert = (bits: BitVector) => bits.not();
const record = c.struct({
  version: c.uint(3),
  length: c.uint(13),
  flags: c.lsbFirst(c.struct({ low: c.uint(3), high: c.uint(5) })),
  owner: c.pointer(c.uint8, c.struct({ name: c.cstring })),
  masked: c.filtered(
    c.struct({ id: c.uint8 }),
    c.bits(8).xmap(invert, invert),
  ),
});
const input = hex`4102 0d 05 f8 6100`;

const byte = (offset: number) =>
  `document.querySelector('.byte[data-byte="${offset}"]')`;
const line = (label: string) =>
  `[...document.querySelectorAll(".label")]
    .find((label) => label.textContent === ${
    JSON.stringify(label)
  }).parentNode`;

Deno.test("the page of explainHtml", async (t) => {
  await using page = await openBrowser();
  const text = (selector: string): Promise<string> =>
    page.evaluate(`document.querySelector('${selector}').textContent`);

  /** The marked line, and then each marked byte with its marked bits, from the high end. */
  async function assertMarks(label: string, ...bytes: string[]) {
    assert.equal(await text(".line.marked .label"), label);
    const marked = await page.evaluate(
      `[...document.querySelectorAll(".byte.marked")].map(({ textContent, style }) => {
        const [from, to] = ["--from", "--to"].map((name) => parseFloat(style.getPropertyValue(name)) / 12.5);
        return textContent + (to - from < 8 ? " " + from + "-" + to : "");
      })`,
    );
    assert.deepEqual(marked, bytes);
  }

  async function assertInSight(selector: string) {
    const isOnTop = await page.evaluate(`{
      const element = document.querySelector('${selector}');
      const { x, y } = element.getBoundingClientRect();
      element.contains(document.elementFromPoint(x + 5, y + 5));
    }`);
    assert.ok(isOnTop, selector);
  }

  const step = (name: string, test: () => Promise<void>) =>
    t.step(name, async () => {
      await test();
      assert.deepEqual(page.complaints.splice(0), []);
    });

  await step("pointing at either side marks the other, by bits", async () => {
    await page.open(c.explainHtml(record, input));
    await page.hover(line("length"));
    await assertMarks("length", "41 3-8", "02");
    await page.hover(byte(0), 0.2);
    await assertMarks("version", "41 0-3");
    await page.hover(byte(2), 0.9);
    await assertMarks("low", "0d 5-8");
    await page.hover(byte(2), 0.1);
    await assertMarks("high", "0d 0-5");
    await page.hover(line("id"));
    await assertMarks("id", "f8", "07");
    assert.match(await text("#range"), /~0x0 of the filtered bits/);
  });

  await step("a pointer leads to its target, and fields fold", async () => {
    await page.open(c.explainHtml(record, input));
    await page.click(`document.querySelector(".link")`);
    await assertMarks("(target)", "61", "00");
    await page.click(`${line("flags")}.firstChild`);
    await page.hover(byte(2));
    await assertMarks("flags", "0d 0-5");
  });

  await step("the keyboard does all of that", async () => {
    await page.open(c.explainHtml(record, input));
    await page.press("ArrowDown");
    await assertMarks("length", "41 3-8", "02");
    await page.press("ArrowDown", "ArrowLeft", "ArrowDown");
    await assertMarks("owner", "05");
    await page.press("Enter");
    await assertMarks("(target)", "61", "00");
    await page.press("Backspace", "Shift+Tab", "Shift+Tab", "ArrowLeft");
    await assertMarks("high", "0d 0-5");
    await page.press(...Array(5).fill("Shift+ArrowRight"));
    await assertMarks("low", "0d 5-8");
    await page.press("Tab", "Tab");
    assert.equal(await text(":focus .label"), "low");
  });

  await step("it opens at a failure far into a large input", async () => {
    const large = new Uint8Array(2_000_000);
    large[1_999_001] = 0xee;
    const pairs = c.array(c.struct({ a: c.uint8, zero: c.constant(0) }));
    await page.open(c.explainHtml(pairs, large));
    assert.equal(await text("#path"), "[999500].zero");
    assert.equal(await text(".failed"), "ee");
    await assertInSight(".failed");
    await assertInSight(":focus .label");
    assert.match(await text("#limits"), /131,072 of 2,000,000 bytes.*20,000/);
    assert.ok(await page.evaluate(`document.all.length < 5000`));
  });

  await step("it opens at every kind of failure", async () => {
    for (
      const [bytes, path] of [
        [hex``, "version"],
        [hex`4102 0d`, "owner"],
        [hex`4102 0d 77 f8`, "owner"],
        [hex`4102 0d 05 f8 61`, "owner.name"],
        [hex`4102 0d 05 f8 6100 ff`, "(left over)"],
      ] as const
    ) {
      await page.open(c.explainHtml(record, bytes));
      assert.equal(await text("#path"), path);
      await assertInSight(".failed");
    }
  });

  await step("it opens at the bottom of a deep format", async () => {
    type Nest = { items: Nest[] };
    const nest: c.Codec<Nest> = c.lazily(() =>
      c.struct({ items: c.arrayOfN(c.uint8, nest) })
    );
    await page.open(c.explainHtml(nest, new Uint8Array(1000).fill(1)));
    assert.match(await text("#error"), /limit-exceeded/);
    assert.equal(await text(":focus .label"), "[0]");
    await assertInSight(":focus .label");
  });

  await step("text from the input stays text", async () => {
    const markup = "</script><img src=x><!--\u202e";
    const named = c.cstring.flatMap((name) => c.utf8.withContext(name));
    const bytes = new TextEncoder().encode(`</script><img>\0${markup}`);
    await page.open(c.explainHtml(named, bytes, { title: markup }));
    const shown = "</script><img src=x><!--\\u202e";
    assert.equal(await text("h1"), shown);
    assert.equal(await text("#path"), "</script><img>");
    assert.equal(await text("#value"), `"${shown}"`);
    assert.equal(await page.evaluate("document.images.length"), 0);
  });

  await step("it follows the theme, and fits a narrow window", async () => {
    const paper = "getComputedStyle(document.body).backgroundColor";
    await page.open(c.explainHtml(record, input));
    assert.equal(await page.evaluate(paper), "rgb(255, 255, 255)");
    await page.open(c.explainHtml(record, input), { width: 380, isDark: true });
    assert.equal(await page.evaluate(paper), "rgb(18, 21, 26)");
    assert.equal(await page.evaluate("document.body.scrollWidth"), 380);
    await assertInSight(".marked.char");
  });

  await step("a minified library writes a page that works", async () => {
    const source = await bundle("codec/mod.ts", "--minify");
    const url = `data:text/javascript,${encodeURIComponent(source)}`;
    const small: typeof c = await import(url);
    const codec = small.struct({ a: small.uint8, b: small.uint8 });
    await page.open(small.explainHtml(codec, Uint8Array.of(1, 2)));
    await page.press("ArrowDown");
    await assertMarks("b", "02");
  });
});
