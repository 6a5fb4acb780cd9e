// Lists a tar archive, gzipped or not, or writes one entry to standard output. It
// reads in one pass, and holds no entry in memory.
//
//   deno run -R examples/tar.ts archive.tar.gz
//   deno run -R examples/tar.ts archive.tar --json
//   deno run examples/tar.ts - docs/notes.txt < archive.tar

import { BinaryReader } from "@x/bits";
import { die, openInput, parseArguments, print, warn, write } from "./_cli.ts";
import { gunzipIfNeeded } from "./capture/gunzip.ts";
import { entries, readBody } from "./tar/entries.ts";
import { lineOf, summaries } from "./tar/listing.ts";

const USAGE = "tar.ts [FILE] [--json]\n       tar.ts FILE NAME";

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
  const { file, names, options } = parseArguments(USAGE, ["--json"], [], 1);
  const [name] = names;
  const isJson = options.has("--json");
  if (isJson && name !== undefined) {
    die(`--json takes no NAME\nusage: ${USAGE}`, 2);
  }
  try {
    const reader = BinaryReader.from(gunzipIfNeeded(await openInput(file)));
    if (name !== undefined) await extract(reader, name);
    else await (isJson ? printJson : list)(reader);
  } catch (error) {
    die(error);
  }
}
