// Lists, extracts from, edits and creates ZIP archives. It reads only the parts
// that it needs, from a file or over HTTP range requests.
//
//   deno run -R examples/zip.ts FILE [NAME]
//   deno run -N examples/zip.ts URL [NAME]

import { BinaryReader } from "@x/bits";
import * as c from "@x/bits/codec";
import { die, parseArguments, print, write } from "./_cli.ts";
import {
  EXPLAIN_FLAGS,
  printExplanation,
  wantsExplanation,
} from "./_explain.ts";
import { type Archive, archive, type Entry } from "./formats/zip.ts";
import { entryOf } from "./zip/create.ts";
import { extract, hex32, obstacleOf } from "./zip/extract.ts";

const USAGE =
  `zip.ts FILE|URL [--json | --explain | --explain-html]   list the archive
       zip.ts FILE|URL NAME                write one entry to standard output
       zip.ts FILE|URL NAME --rename NEW   write the archive, with an entry renamed
       zip.ts --create FILE...             write an archive of these files`;

/** The directory of a large archive is one record. */
const LIMITS = { maxRecordBytes: 2 ** 30 };

async function open(source: string): Promise<BinaryReader> {
  if (/^https?:\/\//i.test(source)) {
    return await BinaryReader.fromUrl(source, LIMITS);
  }
  if (source === "-") {
    return BinaryReader.from(
      await new Response(Deno.stdin.readable).bytes(),
      LIMITS,
    );
  }
  const file = await Deno.open(source);
  const { isFile, size } = await file.stat();
  if (!isFile) {
    return BinaryReader.from(await new Response(file.readable).bytes(), LIMITS);
  }
  return BinaryReader.from({
    size,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      file.seekSync(offset, Deno.SeekMode.Start);
      return Promise.resolve(bytes.subarray(0, file.readSync(bytes) ?? 0));
    },
  }, LIMITS);
}

function find({ entries }: Archive, name: string): Entry {
  return entries.findLast((entry) => entry.name === name) ??
    die(`Cannot find ${name} in the archive`);
}

function list({ entries, comment }: Archive): void {
  const lines = entries.map((entry) => {
    const obstacle = obstacleOf(entry);
    const name = entry.name.replaceAll("\n", "\\n");
    const line = `${`${entry.size}`.padStart(12)}  ${
      hex32(entry.crc32)
    }  ${name}`;
    return obstacle ? `${line} (${obstacle})` : line;
  });
  if (comment) lines.push(comment);
  if (lines.length > 0) print(lines.join("\n"));
}

function listJson({ entries }: Archive): void {
  const files = entries
    .filter(({ name }) => !name.endsWith("/"))
    .map(({ name, size, crc32 }) => ({ name, size, crc32: hex32(crc32) }));
  print(JSON.stringify({ files }));
}

async function create(paths: readonly string[]): Promise<void> {
  const entries: Entry[] = [];
  for (const path of paths) {
    const name = path.split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part))
      .join("/");
    const { mtime } = await Deno.stat(path);
    entries.push(
      await entryOf(name, await Deno.readFile(path), mtime ?? new Date()),
    );
  }
  write(archive.encode({ entries, comment: "" }));
}

async function main(): Promise<void> {
  const flags = ["--json", "--create", ...EXPLAIN_FLAGS];
  const { file, names, options } = parseArguments(
    USAGE,
    flags,
    ["--rename"],
    Infinity,
  );
  if (file === undefined) die(`expected a file\nusage: ${USAGE}`, 2);
  if (options.size > 1) die(`expected at most one option\nusage: ${USAGE}`, 2);
  if (options.has("--create")) return await create([file, ...names]);
  const [name] = names;
  const newName = options.get("--rename");
  const isValid = newName === undefined
    ? names.length + options.size <= 1
    : names.length === 1;
  if (!isValid) die(`unexpected arguments\nusage: ${USAGE}`, 2);

  await using reader = await open(file);
  const everything = () => reader.read(c.uint8Array());
  if (wantsExplanation(options)) {
    const error = printExplanation(archive, await everything(), file, options);
    if (error) die(error);
  } else if (newName !== undefined) {
    const content = archive.decode(await everything());
    find(content, name).name = newName;
    write(archive.encode(content));
  } else if (name !== undefined) {
    const entry = find(await reader.read(archive), name);
    for await (const piece of await extract(reader, entry)) write(piece);
  } else if (options.has("--json")) listJson(await reader.read(archive));
  else list(await reader.read(archive));
}

function describe(error: unknown): unknown {
  const isAboutEnd = error instanceof c.CodecError &&
    error.kind !== "limit-exceeded" && error.path[0] === "head";
  return isAboutEnd
    ? "Cannot find the end record: the file is cut short, or is no ZIP archive"
    : error;
}

if (import.meta.main) await main().catch((error) => die(describe(error)));
