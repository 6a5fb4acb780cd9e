// Makes entries for a new archive.

import { ByteVector, crc32 } from "@x/bits";
import * as c from "@x/bits/codec";
import { DEFLATED, type Entry, STORED } from "../formats/zip.ts";

const VERSION = 20;
const UNIX = 3 << 8;
/** A regular file that all may read. */
const MODE = 0o100644;

/** Local time, to two seconds, from 1980 to 2107. */
const dosTime = c.lsbFirst(
  c.tuple(c.uint(5), c.uint(6), c.uint(5), c.uint(5), c.uint(4), c.uint(7)),
);

function dosTimeOf(date: Date): number {
  const years = Math.min(Math.max(date.getFullYear() - 1980, 0), 127);
  return c.uint32L.decode(dosTime.encode([
    Math.floor(date.getSeconds() / 2),
    date.getMinutes(),
    date.getHours(),
    date.getDate(),
    date.getMonth() + 1,
    years,
  ]));
}

/** An entry that holds `content` as it is. */
export function storedEntry(
  name: string,
  content: Uint8Array,
  modified: Date,
): Entry {
  return {
    name,
    comment: "",
    madeBy: UNIX | VERSION,
    needs: VERSION,
    flags: 0,
    method: STORED,
    modified: dosTimeOf(modified),
    internalAttributes: 0,
    attributes: MODE * 2 ** 16,
    extras: [],
    crc32: crc32(content),
    size: content.length,
    compressedSize: content.length,
    file: c.Lazy.of(content),
  };
}

/** An entry that is deflated, if that makes it smaller. */
export async function entryOf(
  name: string,
  content: Uint8Array,
  modified: Date,
): Promise<Entry> {
  const entry = storedEntry(name, content, modified);
  const deflated = await ByteVector.view(content).deflate({ format: "raw" });
  if (deflated.size >= content.length) return entry;
  return {
    ...entry,
    method: DEFLATED,
    compressedSize: deflated.size,
    file: c.Lazy.of(deflated.toUint8Array()),
  };
}
