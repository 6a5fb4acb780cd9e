// The options with which an example shows a file field by field.

import * as c from "@x/bits/codec";
import { print } from "./_cli.ts";

export const EXPLAIN_FLAGS: readonly string[] = ["--explain", "--explain-html"];

export function wantsExplanation(
  options: ReadonlyMap<string, string>,
): boolean {
  return EXPLAIN_FLAGS.some((flag) => options.has(flag));
}

/** Prints the dump or the page, and gives the error that it shows, if any. */
export function printExplanation(
  codec: c.Decoder<unknown>,
  bytes: Uint8Array,
  file: string | undefined,
  options: ReadonlyMap<string, string>,
): c.CodecError | undefined {
  if (options.has("--explain-html")) {
    const title = file === undefined || file === "-" ? "Standard input" : file;
    print(c.explainHtml(codec, bytes, { title }));
    const result = codec.tryDecode(bytes);
    return result.ok ? undefined : result.error;
  }
  const explanation = c.explain(codec, bytes);
  print(`${explanation}`);
  return explanation.error;
}
