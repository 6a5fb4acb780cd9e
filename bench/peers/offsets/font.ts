// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import {
  type Font,
  font,
  type Table,
} from "../../../examples/formats/truetype.ts";
import type { Job, Value } from "../_types.ts";

const GLYPHS = 3000;
const RANGES = 150;

const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

/** The three tables at the sizes of a text font. */
function input(): Uint8Array {
  const column = (make: (i: number) => number) =>
    Uint16Array.from(times(RANGES, make));
  const tables: Table[] = [
    {
      kind: "cmap",
      maps: [{
        platform: 3,
        encoding: 1,
        mapping: {
          kind: "segments",
          language: 0,
          searchHints: new Uint16Array(3),
          ends: column((i) => i * 100 + 19),
          starts: column((i) => i * 100),
          deltas: column((i) => i),
          rangeOffsets: column(() => 0),
          glyphs: column((i) => i),
        },
      }, {
        platform: 3,
        encoding: 10,
        mapping: {
          kind: "groups",
          language: 0,
          groups: times(
            RANGES,
            (i) => ({ start: i * 900, end: i * 900 + 19, glyph: i * 20 }),
          ),
        },
      }],
    },
    { kind: "other", tag: "head", data: new Uint8Array(54).fill(1, 51, 52) },
    {
      kind: "loca",
      isLong: true,
      offsets: times(GLYPHS + 1, (i) => i * 84),
    },
    {
      kind: "name",
      names: times(28, (i) => ({
        platform: i < 14 ? 1 : 3,
        encoding: i < 14 ? 0 : 1,
        language: 0,
        id: i % 14,
        text: "Café Sans ".repeat(i % 14 + 1),
      })),
    },
  ];
  const records = tables.map((table) => ({ table }));
  return font.encode({
    version: 0x10000,
    searchHints: new Uint16Array(3),
    hasLongLoca: true,
    records,
  });
}

// Each contestant decodes everything, and gives the last item of each list.

function lastsOf({ records }: Font): unknown[] {
  const [{ maps }, , { offsets }, { names }]: Value[] = records.map((
    { table },
  ) => table);
  return [
    maps[0].mapping.ends.at(-1),
    maps[0].mapping.glyphs.at(-1),
    maps[1].mapping.groups.at(-1),
    offsets.at(-1),
    names[13].text,
    names[27].text,
  ];
}

async function restructure(): Promise<(bytes: Uint8Array) => unknown[]> {
  const r: Value = await import("npm:restructure@3.0.2");
  const { uint16, uint32 } = r;
  const name = new r.Struct({
    version: uint16,
    count: uint16,
    storage: uint16,
    names: new r.Array(
      new r.Struct({
        platform: uint16,
        encoding: uint16,
        language: uint16,
        id: uint16,
        length: uint16,
        text: new r.Pointer(
          uint16,
          new r.String(
            "length",
            (t: Value) => t.platform === 1 ? "x-mac-roman" : "utf16be",
          ),
          {
            type: "parent",
            relativeTo: (t: Value) => t.parent.storage,
            allowNull: false,
          },
        ),
      }),
      "count",
    ),
  });
  const column = new r.Array(uint16, (t: Value) => t.doubleCount / 2);
  const mapping = new r.VersionedStruct(uint16, {
    4: {
      length: uint16,
      language: uint16,
      doubleCount: uint16,
      searchHints: new r.Array(uint16, 3),
      ends: column,
      reserved: new r.Reserved(uint16),
      starts: column,
      deltas: column,
      rangeOffsets: column,
      glyphs: new r.Array(
        uint16,
        (t: Value) => (t.length - t._currentOffset) / 2,
      ),
    },
    12: {
      reserved: new r.Reserved(uint16),
      length: uint32,
      language: uint32,
      groups: new r.Array(
        new r.Struct({ start: uint32, end: uint32, glyph: uint32 }),
        uint32,
      ),
    },
  });
  const cmap = new r.Struct({
    version: uint16,
    count: uint16,
    maps: new r.Array(
      new r.Struct({
        platform: uint16,
        encoding: uint16,
        mapping: new r.Pointer(uint32, mapping, { type: "parent" }),
      }),
      "count",
    ),
  });
  const head = new r.Struct({
    skipped: new r.Reserved(r.uint8, 50),
    isLong: uint16,
  });
  const directory = new r.Struct({
    version: uint32,
    count: uint16,
    searchHints: new r.Array(uint16, 3),
    records: new r.Array(
      new r.Struct({
        tag: new r.String(4),
        checksum: uint32,
        offset: uint32,
        length: uint32,
      }),
      "count",
    ),
  });

  // A table is decoded by moving the stream to it, as fontkit does.
  return (bytes) => {
    const stream = new r.DecodeStream(bytes);
    const { records } = directory.decode(stream);
    const find = (tag: string) =>
      records.find((record: Value) => record.tag === tag);
    const table = (tag: string, type: Value) => {
      stream.pos = find(tag).offset;
      return type.decode(stream);
    };
    const { isLong } = table("head", head);
    const offsets = table(
      "loca",
      new r.Array(
        isLong ? uint32 : uint16,
        find("loca").length / (isLong ? 4 : 2),
      ),
    );
    const { maps } = table("cmap", cmap);
    const { names } = table("name", name);
    const { start, end, glyph } = maps[1].mapping.groups.at(-1);
    return [
      maps[0].mapping.ends.at(-1),
      maps[0].mapping.glyphs.at(-1),
      { start, end, glyph },
      offsets.at(-1),
      names[13].text,
      names[27].text,
    ];
  };
}

export async function fontJob(who: string): Promise<Job> {
  const bytes = input();
  const decode = who === "ours"
    ? (bytes: Uint8Array) => lastsOf(font.decode(bytes))
    : await restructure();
  return { units: 1, run: () => decode(bytes) };
}
