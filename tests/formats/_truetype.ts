// A decoded font in the form that fontTools reports.

import type { Font, Table } from "../../examples/formats/truetype.ts";

export function tableOf<K extends Table["kind"]>({ records }: Font, kind: K) {
  return records.map(({ table }) => table)
    .find((table): table is Extract<Table, { kind: K }> =>
      table.kind === kind
    )!;
}

type Mapping = Extract<Table, { kind: "cmap" }>["maps"][number]["mapping"];

function* glyphsOf(mapping: Mapping): Iterable<[number, number]> {
  if (mapping.kind === "groups") {
    for (const { start, end, glyph } of mapping.groups) {
      for (let code = start; code <= end; code++) {
        yield [code, glyph + code - start];
      }
    }
  } else if (mapping.kind === "trimmed") {
    for (const [i, glyph] of mapping.glyphs.entries()) {
      yield [mapping.first + i, glyph];
    }
  } else if (mapping.kind === "segments") {
    const { starts, ends, deltas, rangeOffsets, glyphs } = mapping;
    for (let i = 0; i < starts.length; i++) {
      for (let code = starts[i]; code <= ends[i]; code++) {
        const index = rangeOffsets[i] / 2 + code - starts[i] -
          (starts.length - i);
        const base = rangeOffsets[i] === 0 ? code : glyphs[index];
        if (base !== 0 || rangeOffsets[i] === 0) {
          yield [code, (base + deltas[i]) & 0xffff];
        }
      }
    }
  }
}

const FORMATS: Record<string, number> = { segments: 4, trimmed: 6, groups: 12 };

export function summaryOf(font: Font) {
  return {
    names: tableOf(font, "name").names.map((
      n,
    ) => [n.platform, n.encoding, n.language, n.id, n.text]),
    cmaps: tableOf(font, "cmap").maps.map((
      { platform, encoding, mapping },
    ) => ({
      platform,
      encoding,
      format: FORMATS[mapping.kind],
      glyphs: Object.fromEntries(
        [...glyphsOf(mapping)].filter(([, glyph]) => glyph !== 0),
      ),
    })),
    loca: tableOf(font, "loca").offsets,
  };
}
