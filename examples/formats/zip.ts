// ZIP, after PKWARE's APPNOTE.TXT. An archive is its files, a directory that points
// at them, and an end record that points at the directory.

import { crc32, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import { codePage437 } from "./code_page_437.ts";

export const STORED = 0;
export const DEFLATED = 8;

export const ENCRYPTED = 0x0001;
const HAS_DESCRIPTOR = 0x0008;
const UTF8 = 0x0800;

/** In a 32-bit field, this says that ZIP64 has the real value. */
const WIDE = 0xffffffff;

const { uint16L, uint32L } = c;
const uint64L = c.asNumber(c.uint64L);
const signature = (value: number) => c.constant(uint32L, value);

/** Many writers use UTF-8 without setting its flag. */
const text = (length: c.Codec<number>) =>
  c.choice(c.string(length), c.string(length, { encoding: codePage437 }));

type Narrow = c.Refs<
  { size32: number; compressedSize32: number; offset32: number }
>;

function extrasOf({ size32, compressedSize32, offset32 }: Narrow) {
  const ifWide = (field: c.Ref<number>) =>
    c.conditional(field.map((value) => value === WIDE), uint64L);
  const field = c.union("kind", uint16L, {
    zip64: [
      0x0001,
      c.struct({
        size: ifWide(size32),
        compressedSize: ifWide(compressedSize32),
        offset: ifWide(offset32),
      }),
    ],
    unicodePath: [
      0x7075,
      c.struct({ version: c.uint8, nameCrc: uint32L, name: c.utf8 }),
    ],
  }, {
    framing: (body) => c.variableSizeBytes(uint16L, body),
    fallback: ["other", c.struct({ data: c.uint8Array() })],
  });
  // Android's zipalign leaves a few zeros that are no field.
  const padding = c.struct({
    kind: c.provide("padding"),
    data: c.uint8Array(),
  });
  return c.array(c.choice(field, padding));
}

type Extra = c.Infer<ReturnType<typeof extrasOf>>[number];

function zip64Of(extras: Extra[]) {
  return extras.find((extra) => extra.kind === "zip64");
}

/** A Unicode path counts only if no tool has changed the stored name since. */
function nameOf(stored: string, extras: Extra[]): string {
  const path = extras.find((extra) => extra.kind === "unicodePath");
  if (!path) return stored;
  const isCurrent = (["utf-8", codePage437] as const).some((encoding) => {
    const bytes = c.nulTerminatedString({ encoding }).tryEncode(stored);
    return bytes.ok && crc32(bytes.value.subarray(0, -1)) === path.nameCrc;
  });
  return isCurrent ? path.name : stored;
}

/** A field whose value an extra field may replace. It is written in its own place alone. */
function replaceable<A>(
  field: c.Ref<A>,
  extras: c.Ref<Extra[]>,
  actual: (stored: A, extras: Extra[]) => A,
): c.Codec<A> {
  return c.fuse(field, field.combine(extras, actual));
}

/** What comes before an entry's data. The directory says the same, so this only skips it. */
export const localHeader: c.Codec<void> = c.struct({
  signature: signature(0x04034b50),
  repeated: c.ignore(22 * 8),
  nameLength: c.derived(uint16L, { default: 0 }),
  extraLength: c.derived(uint16L, { default: 0 }),
}).append(({ nameLength, extraLength }) => ({
  nameAndExtras: c.ignore(nameLength.plus(extraLength).times(8)),
})).unit({});

/** `shift` is how many bytes stand before the archive, as in a self-extracting one. */
function entryOf(shift: c.Ref<number>) {
  return c.struct({
    signature: signature(0x02014b50),
    madeBy: uint16L,
    needs: uint16L,
    flags: uint16L,
    method: uint16L,
    modified: uint32L,
    crc32: uint32L,
    compressedSize32: c.derived(uint32L),
    size32: c.derived(uint32L),
    nameLength: c.derived(uint16L),
    extrasLength: c.derived(uint16L),
    commentLength: c.derived(uint16L),
    disk: c.ignore(16),
    internalAttributes: uint16L,
    attributes: uint32L,
    offset32: c.derived(uint32L),
  }).append((f) => ({
    storedName: c.derived(text(f.nameLength)),
    extras: c.variableSizeBytes(f.extrasLength, extrasOf(f)),
    comment: text(f.commentLength),
  })).append((f) => ({
    name: replaceable(f.storedName, f.extras, nameOf),
    size: replaceable(
      f.size32,
      f.extras,
      (size, extras) => zip64Of(extras)?.size ?? size,
    ),
    compressedSize: replaceable(
      f.compressedSize32,
      f.extras,
      (size, extras) => zip64Of(extras)?.compressedSize ?? size,
    ),
  })).append((f) => {
    const sums = {
      crc32: c.constant(uint32L, f.crc32),
      compressedSize: c.constant(uint32L, f.compressedSize),
      size: c.constant(uint32L, f.size),
    };
    const writtenHeader = c.struct({
      signature: signature(0x04034b50),
      needs: c.constant(uint16L, f.needs),
      flags: c.constant(uint16L, f.flags),
      method: c.constant(uint16L, f.method),
      modified: c.constant(uint32L, f.modified),
      ...sums,
      nameLength: c.derived(uint16L),
      extrasLength: c.derived(uint16L),
    }).append(({ nameLength, extrasLength }) => ({
      name: c.constant(c.string(nameLength), f.name),
      extras: c.constant(
        c.variableSizeBytes(extrasLength, extrasOf(f)),
        f.extras.map((all) => all.filter(({ kind }) => kind === "unicodePath")),
      ),
    })).unit({});
    const writtenDescriptor = c.conditional(
      f.flags.map((flags) => (flags & HAS_DESCRIPTOR) !== 0),
      c.struct({ signature: signature(0x08074b50), ...sums }).unit({}),
    );
    const file = c.struct({
      header: c.fuse(writtenHeader, localHeader),
      data: c.uint8Array(f.compressedSize),
      descriptor: c.fuse(writtenDescriptor, c.provide(undefined)),
    }).unwrap();
    const offset = replaceable(
      f.offset32,
      f.extras,
      (offset, extras) => zip64Of(extras)?.offset ?? offset,
    );
    // Its position is that of the local header, and its value is the compressed data.
    return { file: c.lazyPointer(offset, file, { base: shift, order: -1 }) };
  });
}

export type Entry = c.Infer<ReturnType<typeof entryOf>>;

/** Names are written in UTF-8 and sizes in 32 bits, so the extras that replaced them go. */
function forWriting(entry: Entry): Entry {
  const { name, comment, flags } = entry;
  const extras: Extra[] = entry.extras.filter(({ kind }) => kind === "other");
  if (!/[^\0-\x7f]/.test(name + comment)) return { ...entry, extras };
  // Info-ZIP heeds the flag only in a header that has an extra field.
  const nameCrc = crc32(c.utf8.encode(name));
  extras.push({ kind: "unicodePath", version: 1, nameCrc, name });
  return { ...entry, extras, flags: flags | UTF8 };
}

/** The start of either end record, which comes right after the directory. */
function endOf(
  head: c.Codec<void>,
  count: c.Codec<number>,
  size: c.Codec<number>,
) {
  return c.struct({
    here: c.derived(c.position),
    head,
    countOnDisk: count,
    count: c.derived(count),
    size: c.derived(size),
    offset: c.derived(size),
  }).append((f) => ({
    shift: c.derived(f.here.minus(f.size).minus(f.offset), { default: 0 }),
  })).append((f) => {
    const entries = c.arrayOfN(
      f.count,
      entryOf(f.shift).xmap((entry) => entry, forWriting),
    );
    return {
      entries: c.pointer(
        f.offset,
        c.variableSizeBytes(f.size, entries.complete()),
        { base: f.shift },
      ),
    };
  }).derive("countOnDisk", ({ entries }) => entries.length);
}

const endSignature = signature(0x06054b50);
const locatorSignature = signature(0x07064b50);
const followsLocator = c.recover(
  c.pointer(-20, locatorSignature, { base: c.position }),
);

const plainEnd = endOf(
  c.struct({
    isNotZip64: followsLocator.downcast((isThere) => !isThere).unit(false),
    signature: endSignature,
    disks: c.ignore(32),
  }).unit({}),
  uint16L,
  uint32L,
).append({ comment: text(uint16L) });

/** The ZIP64 end record, its locator, and a plain end record that defers to them. */
const zip64End = endOf(
  c.struct({
    signature: signature(0x06064b50),
    recordSize: c.constant(uint64L, 44),
    versions: c.constantLenient(45, 0, 45, 0),
    disks: c.ignore(64),
  }).unit({}),
  uint64L,
  uint64L,
).append(({ here, shift }) => ({
  locatorSignature,
  locatorDisk: c.ignore(32),
  recordOffset: c.constant(uint64L, here.minus(shift)),
  diskCount: c.constantLenient(uint32L, 1),
  endSignature,
  plainDisks: c.ignore(32),
  plainFields: c.constantLenient(hex`ffff ffff ffffffff ffffffff`),
  comment: text(uint16L),
}));

export interface Archive {
  entries: Entry[];
  comment: string;
}

const fitsPlainEnd = (archive: Archive) =>
  archive.entries.length < 0xffff ? archive : undefined;

/** It reads ZIP64, and writes it for many entries. An archive to write is under 4 GiB. */
export const archive: c.Codec<Archive> = c.findLast(
  hex`504b`,
  c.choice(plainEnd.widenOpt((archive) => archive, fitsPlainEnd), zip64End),
  { withinBytes: 2 ** 20 },
);
