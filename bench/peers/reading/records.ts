// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { BinaryReader } from "@x/bits";
import * as c from "@x/bits/codec";
import { Readable } from "node:stream";
import * as strtok3 from "npm:strtok3@10.10.1";
import type { Job } from "../_types.ts";
import { chunksOf } from "./_chunks.ts";

const COUNT = 50_000;

const record = c.struct({
  id: c.uint32,
  kind: c.uint8,
  flags: c.uint8,
  level: c.int16,
  time: c.uint32,
});
type Reading = c.Infer<typeof record>;

/** The whole record as one token. Indexing is faster than token-types' DataView for each field. */
const token: strtok3.IGetToken<Reading> = {
  len: 12,
  get: (b, i) => ({
    id: ((b[i] << 24) | (b[i + 1] << 16) | (b[i + 2] << 8) | b[i + 3]) >>> 0,
    kind: b[i + 4],
    flags: b[i + 5],
    level: ((b[i + 6] << 24) >> 16) | b[i + 7],
    time:
      ((b[i + 8] << 24) | (b[i + 9] << 16) | (b[i + 10] << 8) | b[i + 11]) >>>
      0,
  }),
};

const bytes = c.array(record).encode(Array.from({ length: COUNT }, (_, i) => ({
  id: i * 7919,
  kind: i % 251,
  flags: i % 7,
  level: i % 2000 - 1000,
  time: 1e9 + i,
})));
const chunks = chunksOf(bytes);

function sumOf({ id, kind, flags, level, time }: Reading): number {
  return id + kind + flags + level + time;
}

async function ours(): Promise<number> {
  await using reader = BinaryReader.from(ReadableStream.from(chunks));
  let sum = 0;
  for (let i = 0; i < COUNT; i++) sum += sumOf(await reader.read(record));
  return sum;
}

async function theirs(tokenizer: strtok3.ITokenizer): Promise<number> {
  let sum = 0;
  for (let i = 0; i < COUNT; i++) {
    sum += sumOf(await tokenizer.readToken(token));
  }
  await tokenizer.close();
  return sum;
}

const runs: Record<string, () => Promise<number>> = {
  ours,
  "strtok3": () => theirs(strtok3.fromWebStream(ReadableStream.from(chunks))),
  "strtok3 on a Node stream": async () =>
    theirs(
      await strtok3.fromStream(Readable.from(chunks, { objectMode: false })),
    ),
  "strtok3 on a buffer": () => theirs(strtok3.fromBuffer(bytes)),
};

export function recordsJob(who: string): Job {
  return { units: COUNT, run: runs[who] };
}
