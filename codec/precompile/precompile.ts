import { show } from "../../bits/_internal.ts";

import { batchOf } from "../_engine/batch.ts";
import { nodeOf } from "../_engine/codec.ts";
import type { Node } from "../_engine/node.ts";

import { recordOf } from "../_engine/region.ts";
import type { Decoder, Encoder } from "../types.ts";
import { keyOf } from "./_lookup.ts";
import { collectSources } from "./_reach.ts";

const HEADER = `// Written by precompile() of @x/bits. Do not edit it.
// @ts-nocheck
// deno-fmt-ignore-file
// deno-lint-ignore-file
/* eslint-disable */
`;

/**
 * The source of an ES module, with no imports, that holds the generated code of
 * `codecs`: for decoding, encoding and streams. Give its default export to
 * {@linkcode configure}, and they run at full speed where `eval` is refused.
 *
 * List each codec that the program uses directly, or that a `flatMap` returns.
 * Their parts, and what `lazily` reaches, are found.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const point = c.struct({ x: c.int16, y: c.int16 });
 * const source = c.precompile([point]); // Write this to a file.
 * assert.match(source, /export default/);
 * ```
 */
export function precompile(
  codecs: Iterable<Decoder<unknown> | Encoder<never>>,
): string {
  if (typeof Object(codecs)[Symbol.iterator] !== "function") {
    throw new TypeError(
      `Cannot precompile ${show(codecs)}: expected a list of codecs`,
    );
  }
  const sources = new Set<string>();
  const visited = new Set<Node>();
  for (const codec of codecs) {
    const node = nodeOf(codec as Decoder<unknown>);
    collectSources(node, sources, visited);
    collectSources(batchOf(recordOf(node)), sources, visited);
  }
  const entries = Array.from(
    sources,
    (source) => `"${keyOf(source)}"(constants) {\n${source}},\n`,
  );
  return `${HEADER}\nexport default {\n${entries.join("\n")}};\n`;
}
