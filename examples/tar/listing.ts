import { type BinaryReader, crc32 } from "@x/bits";
import { entries, type Entry, type Kind, readBody } from "./entries.ts";

const letters: Record<Kind, string> = {
  "file": "-",
  "sparse file": "-",
  "link": "h",
  "symlink": "l",
  "character device": "c",
  "block device": "b",
  "directory": "d",
  "fifo": "p",
  "other": "?",
};

function permissionsOf(mode: number): string {
  return [..."rwxrwxrwx"]
    .map((letter, i) => mode & (0o400 >> i) ? letter : "-").join("");
}

/** In UTC, to the minute. */
function timeOf(seconds: number): string {
  const text: string | null = new Date(seconds * 1000).toJSON();
  return text?.slice(0, -8).replace("T", " ") ?? "?";
}

/** One line, as `tar -tv` gives it. A newline in a name must not pass for another entry. */
export function lineOf(entry: Entry): string {
  const { name, kind, size, mode, mtime, owner, linkName } = entry;
  const target = kind === "symlink"
    ? ` -> ${linkName}`
    : kind === "link"
    ? ` link to ${linkName}`
    : "";
  const columns = [
    letters[kind] + permissionsOf(mode),
    owner.padEnd(12),
    `${size}`.padStart(10),
    timeOf(mtime),
    name + target,
  ];
  return columns.join(" ").replaceAll("\n", "\\n");
}

/** The name, size and CRC-32 of each regular file. */
export async function* summaries(
  reader: BinaryReader,
  warn: (message: string) => void,
): AsyncGenerator<{ name: string; size: number; crc32: string }> {
  for await (const entry of entries(reader, warn)) {
    const { name, kind, size } = entry;
    if (kind !== "file" && kind !== "sparse file") continue;
    let crc = crc32.builder();
    await readBody(reader, entry, (piece) => crc = crc.update(piece));
    yield { name, size, crc32: crc.result().toString(16).padStart(8, "0") };
  }
}
