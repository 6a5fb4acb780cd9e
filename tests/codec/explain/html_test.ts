// What can be checked without a browser. See tests/runtimes/explain_page.ts for the rest.

import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import type { PageData } from "../../../codec/explain/_page/data.ts";
import * as c from "../../../codec/mod.ts";

function dataOf(page: string): PageData {
  return JSON.parse(/"application\/json">(.*?)<\/script>/.exec(page)![1]);
}

Deno.test("the page is ASCII, names no address, and has a script that parses", () => {
  const page = c.explainHtml(c.utf8, hex`c3a9`, { title: "é" });
  assert.doesNotMatch(page, /[^\n -~]|https?:|src=|url\(/);
  new Function(/"module">(.*)<\/script>/s.exec(page)![1]);
  assert.equal(dataOf(page).title, "é");
});

Deno.test("text from the input adds no markup to the page", () => {
  const markupOf = (text: string) => {
    const codec = c.utf8.flatMap((name) => c.fail(name).withContext(name));
    const input = new TextEncoder().encode(text);
    return c.explainHtml(codec, input, { title: text }).match(/<./g);
  };
  assert.deepEqual(markupOf("</script><!--<script>"), markupOf("plain"));
});

Deno.test("a large input is held in part: the failure, the targets, and then the start", () => {
  const input = new Uint8Array(1_000_000);
  new DataView(input.buffer).setUint32(0, 500_000);
  input[900_004] = 0xee;
  const codec = c.struct({
    far: c.pointer(c.uint32, c.uint8),
    body: c.bytes(900_000),
    end: c.constant(0),
  });
  const { spaces: [{ pieces }], limits } = dataOf(
    c.explainHtml(codec, input, { maxBytes: 2048 }),
  );
  assert.deepEqual(pieces.map(([start]) => start), [0, 500_000, 899_488]);
  assert.match(pieces[2][1], /ee/);
  assert.match(limits, /2,048 of 1,000,000 bytes/);
});
