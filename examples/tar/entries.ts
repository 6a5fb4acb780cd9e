// Walks an archive, and folds long names and pax records into the entries they describe.

import { type BinaryReader, CodecError } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  BLOCK,
  BODILESS,
  type Header,
  header,
  longName,
  padded,
  paxRecords,
  sparseMap,
} from "../formats/tar.ts";

export type Kind =
  | "file"
  | "sparse file"
  | "link"
  | "symlink"
  | "character device"
  | "block device"
  | "directory"
  | "fifo"
  | "other";

const kinds = new Map<string, Kind>([
  ["\0", "file"],
  ["0", "file"],
  ["1", "link"],
  ["2", "symlink"],
  ["3", "character device"],
  ["4", "block device"],
  ["5", "directory"],
  ["6", "fifo"],
  ["7", "file"],
  ["D", "directory"],
  ["S", "sparse file"],
]);

export interface Entry {
  readonly name: string;
  readonly kind: Kind;
  readonly size: number;
  readonly mode: number;
  /** In seconds since 1970. */
  readonly mtime: number;
  readonly owner: string;
  readonly linkName: string;
}

/** What earlier headers say of an entry, under pax's keys. */
type Overrides = Pick<Map<string, string>, "get">;

function layered(top: Overrides, below: Overrides): Overrides {
  return { get: (key) => top.get(key) ?? below.get(key) };
}

function sizeOf(key: string, overrides: Overrides): number | undefined {
  const digits = overrides.get(key);
  if (!digits) return undefined;
  if (/^\d{1,15}$/.test(digits)) return Number(digits);
  throw new Error(`Cannot read the pax record ${key}: it is not a size`);
}

function entryOf(header: Header, size: number, overrides: Overrides): Entry {
  const { prefix, sparse } = header;
  // An empty value undoes an earlier one.
  const name = overrides.get("GNU.sparse.name") || overrides.get("path") ||
    (prefix ? `${prefix}/${header.name}` : header.name);
  const realSize = sparse?.realSize ??
    sizeOf("GNU.sparse.realsize", overrides) ??
    sizeOf("GNU.sparse.size", overrides);
  let kind = kinds.get(header.type) ?? "other";
  if (realSize !== undefined) kind = "sparse file";
  // This is how v7 marks a directory.
  if (kind === "file" && name.endsWith("/")) kind = "directory";
  const user = overrides.get("uname") || header.userName ||
    overrides.get("uid") || header.uid;
  const group = overrides.get("gname") || header.groupName ||
    overrides.get("gid") || header.gid;
  return {
    name,
    kind,
    size: realSize ?? size,
    mode: header.mode,
    mtime: Number(overrides.get("mtime") || header.mtime),
    owner: `${user}/${group}`,
    linkName: overrides.get("linkpath") || header.linkName,
  };
}

/** The records in the body of a header that describes others, or else `undefined`. */
function recordsCodec(
  { type, size }: Header,
): c.Decoder<(readonly [string, string])[]> | undefined {
  switch (type) {
    case "L":
      return longName(size).map((name) => [["path", name] as const]);
    case "K":
      return longName(size).map((name) => [["linkpath", name] as const]);
    case "g":
    case "x":
    case "X":
      return paxRecords;
  }
}

function damaged(start: number, why: string): Error {
  return new Error(`Cannot read the header at byte ${start}: ${why}`);
}

/** After a block of zeros: makes sure that it was the end, and not a wiped header. */
async function finish(reader: BinaryReader): Promise<void> {
  const start = reader.position - BLOCK;
  const next = await reader.read(c.limitedSizeBytes(BLOCK, c.uint8Array()));
  if (next.some((byte) => byte !== 0)) {
    throw damaged(start, "it is all zeros, but the archive goes on");
  }
  // Only its end shows whether compressed data is whole.
  await reader.stream().pipeTo(new WritableStream());
}

/** Says what was being read, and where. */
function explained(error: unknown, what: string): unknown {
  if (!(error instanceof CodecError)) return error;
  const field = error.path.at(-1);
  const detail = field ? `the ${field} field is not valid` : error.reason;
  const why = error.kind === "insufficient-bits"
    ? "the archive is cut short"
    : `it is damaged, or not from a tar archive (${detail})`;
  return new Error(`Cannot read ${what}: ${why}`, { cause: error });
}

/** Hands the body of `entry`, which has just been given, to `take` in pieces. */
export async function readBody(
  reader: BinaryReader,
  { name, kind, size }: Entry,
  take: (piece: Uint8Array) => unknown,
): Promise<void> {
  if (kind !== "file") throw new Error(`Cannot read ${name}: it is a ${kind}`);
  try {
    for await (const piece of reader.stream(size)) await take(piece);
  } catch (error) {
    throw explained(error, name);
  }
}

/** Each entry, with `reader` at its body. What is not read of that is skipped. */
export async function* entries(
  reader: BinaryReader,
  warn: (message: string) => void = () => {},
): AsyncGenerator<Entry> {
  const global = new Map<string, string>();
  let local: Map<string, string> | undefined;
  let start = 0;
  let entry: Entry | undefined;
  try {
    while (start === 0 || local || !await reader.isAtEnd()) {
      entry = undefined;
      const next = await reader.read(header);
      if (!next && !local) return await finish(reader);
      if (!next) {
        throw damaged(start, "it is all zeros, after an extended header");
      }
      if (next.size < 0) throw damaged(start, "its size is negative");
      let hasMoreMap = next.sparse?.hasMoreMap;
      while (hasMoreMap) hasMoreMap = await reader.read(sparseMap);

      const body = reader.position;
      const records = recordsCodec(next);
      let { size } = next;
      if (records) {
        const into = next.type === "g" ? global : local ??= new Map();
        const read = records.tryDecode(await reader.read(c.uint8Array(size)));
        if (!read.ok) {
          throw damaged(
            start,
            `its records are damaged (${read.error.reason})`,
          );
        }
        for (const [key, value] of read.value) into.set(key, value);
      } else {
        const overrides = local ? layered(local, global) : global;
        local = undefined;
        size = BODILESS.test(next.type) ? 0 : sizeOf("size", overrides) ?? size;
        yield entry = entryOf(next, size, overrides);
      }
      start = body + padded(size);
      await reader.skip(start - reader.position);
    }
  } catch (error) {
    throw explained(error, entry?.name ?? `the header at byte ${start}`);
  }
  warn("the archive has no end marker, so entries may be missing");
}
