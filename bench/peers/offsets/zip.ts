// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { BinaryReader } from "@x/bits";
import { Buffer } from "node:buffer";
import { archive } from "../../../examples/formats/zip.ts";
import { storedEntry } from "../../../examples/zip/create.ts";
import type { Job, Value } from "../_types.ts";

const COUNT = 100_000;

function input(): Uint8Array {
  const date = new Date(2024, 0, 1);
  // A modification time, as Info-ZIP gives every entry.
  const extras = [{
    kind: "other" as const,
    tag: 0x5455,
    data: Uint8Array.of(1, 0, 0, 0, 0),
  }];
  const entries = Array.from({ length: COUNT }, (_, i) => ({
    ...storedEntry(
      `src/module${i % 97}/file${i}.txt`,
      new Uint8Array(i % 5),
      date,
    ),
    extras,
  }));
  return archive.encode({ entries, comment: "" });
}

async function ours(bytes: Uint8Array): Promise<unknown[]> {
  await using reader = BinaryReader.from(bytes);
  const { entries } = await reader.read(archive);
  return entries.map(({ name, size, crc32 }) => [name, size, crc32]);
}

export async function zipJob(who: string): Promise<Job> {
  const bytes = input();
  if (who === "ours") return { units: COUNT, run: () => ours(bytes) };
  const { default: yauzl }: Value = await import("npm:yauzl@3.4.0");
  const buffer = Buffer.from(bytes.buffer);
  const run = () =>
    new Promise((resolve, reject) => {
      yauzl.fromBuffer(buffer, (error: Error | null, zip: Value) => {
        if (error) return reject(error);
        const files: unknown[] = [];
        zip.on("entry", (entry: Value) =>
          files.push([entry.fileName, entry.uncompressedSize, entry.crc32]));
        zip.on("end", () =>
          resolve(files));
        zip.on("error", reject);
      });
    });
  return { units: COUNT, run };
}
