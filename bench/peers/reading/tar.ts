// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { BinaryReader } from "@x/bits";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import tar from "npm:tar-stream@3.3.0";
import { BLOCK } from "../../../examples/formats/tar.ts";
import { entries } from "../../../examples/tar/entries.ts";
import type { Job, Value } from "../_types.ts";
import { chunksOf } from "./_chunks.ts";

const COUNT = 100_000;
const DISTINCT = 1000;

/** Files of up to 1,000 bytes, packed by the rival, over and over. */
async function archive(): Promise<Uint8Array> {
  const pack = tar.pack();
  for (let i = 0; i < DISTINCT; i++) {
    const name = `package/lib/part-${i % 37}/module-${i}.js`;
    const mtime = new Date(1.7e12 + i * 1000);
    pack.entry({ name, mtime, uname: "build" }, Buffer.alloc(i * 7 % 1000, i));
  }
  pack.finalize();
  const packed = Buffer.concat(await Array.fromAsync<Value>(pack));
  const files = packed.subarray(0, -2 * BLOCK);
  return Buffer.concat([...Array(COUNT / DISTINCT - 1).fill(files), packed]);
}

async function ours(chunks: Uint8Array[]): Promise<unknown> {
  await using reader = BinaryReader.from(ReadableStream.from(chunks));
  const listed = [];
  for await (const { name, size } of entries(reader)) listed.push(name, size);
  return listed;
}

/** By its events, which are faster than its async iterator. */
async function theirs(chunks: Uint8Array[]): Promise<unknown> {
  const extract = tar.extract();
  const listed: unknown[] = [];
  extract.on("entry", (header: Value, body: Value, next: () => void) => {
    listed.push(header.name, header.size);
    body.on("end", next);
    body.resume();
  });
  await pipeline(Readable.from(chunks), extract);
  return listed;
}

export async function tarJob(who: string): Promise<Job> {
  const chunks = chunksOf(await archive());
  const list = who === "ours" ? ours : theirs;
  return { units: COUNT, run: () => list(chunks) };
}
