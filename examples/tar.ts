// Lists a tar archive, gzipped or not, or writes one entry to standard output. It
// reads in one pass, and holds no entry in memory, unless it explains the archive.
//
//   deno run -R examples/tar.ts archive.tar.gz
//   deno run -R examples/tar.ts archive.tar --json
//   deno run examples/tar.ts - docs/notes.txt < archive.tar

import { BinaryReader } from "@x/bits";
import * as c from "@x/bits/codec";
import { die, openInput, parseArguments, print, warn, write } from "./_cli.ts";
import {
  EXPLAIN_FLAGS,
  printExplanation,
  wantsExplanation,
} from "./_explain.ts";
import { gunzipIfNeeded } from "./capture/gunzip.ts";
import { blocks } from "./formats/tar.ts";
import { entries, readBody } from "./tar/entries.ts";
import { lineOf, summaries } from "./tar/listing.ts";

const USAGE =
  "tar.ts [FILE] [--json | --explain | --explain-html]\n       tar.ts FILE NAME";

async function list(reader: BinaryReader): Promise<void> {
  for await (const entry of entries(reader, warn)) print(lineOf(entry));
}

async function printJson(reader: BinaryReader): Promise<void> {
  const files = [];
  try {
    for await (const file of summaries(reader, warn)) files.push(file);
  } finally {
    print(JSON.stringify({ files }));
  }
}

async function extract(reader: BinaryReader, name: string): Promise<void> {
  let isFound = false;
  // It goes on to the end, where the checksum of gzip is.
  for await (const entry of entries(reader, warn)) {
    if (entry.name !== name) continue;
    if (isFound) warn(`a later entry is also named ${name}, and was left out`);
    else await readBody(reader, entry, write);
    isFound = true;
  }
  if (!isFound) throw new Error(`Cannot find ${name} in the archive`);
}

if (import.meta.main) {
  const { file, names, options } = parseArguments(
    USAGE,
    ["--json", ...EXPLAIN_FLAGS],
    [],
    1,
  );
  const [name] = names;
  if (options.size + names.length > 1) {
    die(`expected one option or one NAME\nusage: ${USAGE}`, 2);
  }
  try {
    const reader = BinaryReader.from(gunzipIfNeeded(await openInput(file)));
    if (name !== undefined) await extract(reader, name);
    else if (options.has("--json")) await printJson(reader);
    else if (wantsExplanation(options)) {
      const bytes = await reader.read(c.uint8Array());
      const error = printExplanation(blocks, bytes, file, options);
      if (error) throw error;
    } else await list(reader);
  } catch (error) {
    die(error);
  }
}
