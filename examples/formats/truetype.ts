// A TrueType font, after the OpenType specification. The `name`, `cmap` and `loca`
// tables are decoded, and the others are kept as bytes.

import type { CustomEncoding } from "@x/bits";
import * as c from "@x/bits/codec";

const { uint16, uint32 } = c;

const MAC_ROMAN = new TextDecoder("macintosh").decode(
  Uint8Array.from({ length: 256 }, (_, byte) => byte),
);

const macRoman: CustomEncoding = {
  name: "macintosh",
  decode(bytes) {
    let text = "";
    for (const byte of bytes) text += MAC_ROMAN[byte];
    return text;
  },
  encode: (text) =>
    Uint8Array.from(text, (char) => {
      const byte = MAC_ROMAN.indexOf(char);
      if (byte < 0) throw new RangeError(`Mac Roman has no ${char}`);
      return byte;
    }),
};

const MACINTOSH = 1;

const nameOf = (storage: c.Ref<number>) =>
  c.struct({
    platform: uint16,
    encoding: uint16,
    language: uint16,
    id: uint16,
    length: c.derived(uint16),
  }).append(({ platform, length }) => {
    const text = c.match(platform, [
      [MACINTOSH, c.string(length, { encoding: macRoman })],
    ], { fallback: c.string(length, { encoding: "utf-16be" }) });
    return { text: c.pointer(uint16, text, { base: storage }) };
  });

const names = c.region(
  c.struct({
    version: c.constant(uint16, 0),
    count: c.derived(uint16),
    storage: c.derived(uint16),
  }).append(({ count, storage }) => ({
    // It marks where the strings start, even if there are none.
    start: c.pointer(storage, c.provide(undefined)),
    names: c.arrayOfN(count, nameOf(storage)),
  })),
);

const words = (count?: c.Size) => c.typedArray(Uint16Array, { count });

/** Format 4. The search hints stay in the value, as the font has them. */
const segments = c.struct({
  language: uint16,
  doubleCount: c.derived(uint16),
  searchHints: words(3),
}).append(({ doubleCount }) => {
  const column = c.variableSizeBytes(doubleCount, words());
  return {
    ends: column,
    reserved: c.ignore(16),
    starts: column,
    deltas: column,
    rangeOffsets: column,
    glyphs: words(),
  };
});

/** Format 12. */
const groups = c.struct({
  language: uint32,
  groups: c.arrayOfN(
    uint32,
    c.struct({ start: uint32, end: uint32, glyph: uint32 }),
  ),
});

const unread = c.struct({ data: c.uint8Array() });

// Each length counts the format and itself.
const short = <A>(body: c.Codec<A>) =>
  c.variableSizeBytes(uint16, body, { sizePadding: 4 });
const long = <A>(body: c.Codec<A>) =>
  c.ignore(16).dropLeft(c.variableSizeBytes(uint32, body, { sizePadding: 8 }));

const mapping = c.union("kind", uint16, {
  segments: [4, short(segments)],
  trimmed: [
    6,
    short(c.struct({ language: uint16, first: uint16, glyphs: words(uint16) })),
  ],
  groups: [12, long(groups)],
  otherShort: [[0, 2], short(unread)],
  otherLong: [[8, 10, 13], long(unread)],
  variations: [14, c.variableSizeBytes(uint32, unread, { sizePadding: 6 })],
});

const cmap = c.region(c.struct({
  version: c.constant(uint16, 0),
  maps: c.arrayOfN(
    uint16,
    c.struct({
      platform: uint16,
      encoding: uint16,
      mapping: c.pointer(uint32, mapping),
    }),
  ),
}));

/** Where each glyph starts in `glyf`. The short form stores half of each offset. */
const locaOf = (isLong: c.Codec<boolean>) =>
  c.struct({ isLong }).append(({ isLong }) => ({
    offsets: c.match(isLong, [
      [true, c.array(uint32)],
      [false, c.array(c.scaled(uint16, { factor: 2 }))],
    ]),
  }));

const tag = c.string(4, { encoding: "ascii" });

const tableOf = (tag: c.Codec<string>, hasLongLoca: c.Codec<boolean>) =>
  c.union("kind", tag, {
    name: ["name", names],
    cmap: ["cmap", cmap],
    loca: ["loca", locaOf(hasLongLoca)],
  }, { fallback: ["other", unread] });

export type Table = c.Infer<ReturnType<typeof tableOf>>;

/** The sum of a table's 32-bit words. That of `head` leaves out the sum of the whole font. */
function checksumOf(table: Table): number {
  const isLong = c.provide<boolean>(table.kind === "loca" && table.isLong);
  const bytes = c.alignTo(4, tableOf(tag, isLong)).encode(table);
  const [_tag, ...sums] = c.typedArray(Uint32Array).decode(bytes);
  if (table.kind === "other" && table.tag === "head") sums[2] = 0;
  return sums.reduce((sum, word) => (sum + word) >>> 0, 0);
}

const recordOf = (hasLongLoca: c.Ref<boolean>) =>
  c.struct({
    tag: c.derived(tag),
    checksum: uint32,
    offset: c.derived(uint32),
    length: c.derived(uint32),
  }).append(({ tag, offset, length }) => {
    const table = c.variableSizeBytes(length, tableOf(tag, hasLongLoca));
    const padded = c.alignTo(4, table, { optionalAtEnd: true });
    return { table: c.pointer(offset, padded, { align: 4 }) };
  }).derive("checksum", ({ table }) => checksumOf(table));

const place = c.struct({
  tag,
  checksum: c.ignore(32),
  offset: uint32,
  length: c.ignore(32),
});

/** `indexToLocFormat`, from the start of `head`. */
const locaFormat = c.ignore(50 * 8).dropLeft(c.boolOf(16));

/** The form of `loca` is given in `head`, so the directory is looked through first. */
export const font = c.struct({
  version: uint32,
  count: c.derived(uint16),
  searchHints: words(3),
}).append(({ count }) => ({
  places: c.derived(c.peek(c.arrayOfN(count, place)), { default: [] }),
})).append(({ places }) => {
  const head = places.map((all) =>
    all.find(({ tag }) => tag === "head")?.offset ?? -1
  );
  return { hasLongLoca: c.peek(c.pointer(head, locaFormat)) };
}).append(({ count, hasLongLoca }) => ({
  records: c.arrayOfN(count, recordOf(hasLongLoca)),
}));

export type Font = c.Infer<typeof font>;
