import { BinaryReader, ByteVector } from "@x/bits";
import assert from "node:assert/strict";
import { type Font, font } from "../../examples/formats/truetype.ts";
import recorded from "./truetype_case.json" with { type: "json" };
import { summaryOf, tableOf } from "./_truetype.ts";

const bytes = ByteVector.fromBase64(recorded.font).toUint8Array();
const { names, cmaps, loca } = recorded;

Deno.test("TrueType: name, cmap and loca are those of fontTools", () => {
  assert.deepEqual(summaryOf(font.decode(bytes)), { names, cmaps, loca });
});

Deno.test("TrueType: a longer name moves the tables, and nothing else changes", () => {
  const edited: Font = font.decode(bytes);
  const rename = (text: string) => text.replace("Sans", "Sans Condensé");
  for (const name of tableOf(edited, "name").names) {
    name.text = rename(name.text);
  }
  const written = font.encode(edited);
  assert.deepEqual(summaryOf(font.decode(written)), {
    names: names.map((name) => [...name.slice(0, 4), rename(`${name[4]}`)]),
    cmaps,
    loca,
  });

  // The directory, read without the library.
  const view = new DataView(written.buffer);
  for (let i = 0; i < view.getUint16(4); i++) {
    const [offset, length] = [8, 12].map((at) =>
      view.getUint32(12 + i * 16 + at)
    );
    assert.equal(offset % 4, 0);
    const { table } = edited.records[i];
    if (table.kind !== "other") continue;
    assert.deepEqual(
      written.slice(offset, offset + length),
      table.data.slice(),
    );
  }
});

Deno.test("TrueType: a ranged source gives what memory does", async () => {
  await using reader = BinaryReader.from({
    size: bytes.length,
    read: (offset) => Promise.resolve(bytes.slice(offset, offset + 7)),
  });
  assert.deepEqual(await reader.read(font), font.decode(bytes));
});
