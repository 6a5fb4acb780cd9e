import { printable } from "../../bits/_internal.ts";
import type { BinaryInput } from "../../bits/mod.ts";
import { limitOf } from "../_engine/cursor.ts";
import type { Decoder } from "../types.ts";
import { pageDataOf } from "./_page/data.ts";
import { script } from "./_page/script.ts";
import { STYLE } from "./_page/style.ts";
import { trace } from "./_tracer.ts";
import type { ExplainOptions } from "./explain.ts";

const MAX_BYTES = 131072;

/** What {@linkcode explainHtml} shows. */
export interface ExplainHtmlOptions extends ExplainOptions {
  /** The page's heading, such as the name of the file. */
  readonly title?: string;
  /**
   * How many bytes the page holds, in rows of 16. The default is 128 KiB. Those
   * around a failure come first, then the start of each field, and then the rest.
   */
  readonly maxBytes?: number;
}

/** In ASCII and with no `<`, so that it cannot end its element or depend on a charset. */
function embeddedJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\u007f-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/**
 * What {@linkcode explain} finds, as one web page that needs nothing else: the hex
 * dump beside a tree of fields. On bad input it opens at the failure.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({ version: c.uint(4), flags: c.uint(4), id: c.uint16 });
 * const page = c.explainHtml(header, hex`45 0102`, { title: "A header" });
 * assert.ok(page.startsWith("<!doctype html>"));
 * ```
 */
export function explainHtml(
  codec: Decoder<unknown>,
  input: BinaryInput,
  options?: ExplainHtmlOptions,
): string {
  const maxBytes = limitOf("maxBytes", options?.maxBytes, MAX_BYTES);
  const title = printable(options?.title ?? "Explanation");
  const data = pageDataOf(trace(codec, input, options), title, maxBytes);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Explanation</title>
<style>${STYLE}</style>
</head>
<body>
<header>
  <h1 id="title"></h1>
  <p id="summary"></p>
  <p id="limits" hidden></p>
  <button id="error" title="Go to the failure" hidden></button>
  <noscript>This page needs JavaScript.</noscript>
</header>
<main>
  <div id="dumps"></div>
  <ul id="tree" role="tree" aria-label="Fields"></ul>
</main>
<footer>
  <div aria-live="polite">
    <p><b id="path"></b> <span id="value"></span></p>
    <p id="range"></p>
  </div>
  <p id="bits"></p>
  <p id="keys">
    <span><kbd>Tab</kbd> other side</span>
    <span><kbd>Arrows</kbd> move and fold</span>
    <span><kbd>Shift</kbd> <kbd>Arrows</kbd> by bit</span>
    <span><kbd>Enter</kbd> follow a pointer</span>
    <span><kbd>Backspace</kbd> back out</span>
  </p>
</footer>
<script id="data" type="application/json">${embeddedJson(data)}</script>
<script type="module">${script()}</script>
</body>
</html>
`;
}
