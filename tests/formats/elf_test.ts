import { BinaryReader, ByteVector } from "@x/bits";
import assert from "node:assert/strict";
import { elf } from "../../examples/formats/elf.ts";
import recorded from "./elf_case.json" with { type: "json" };

const bytes = ByteVector.fromBase64(recorded.file).toUint8Array();

Deno.test("ELF: sections and their names are those of readelf", () => {
  assert.deepEqual(
    elf.decode(bytes).sections.map((s) => [s.name, s.type, s.offset, s.size]),
    recorded.sections,
  );
});

Deno.test("ELF: symbols and their names are those of readelf", () => {
  const symbols = elf.decode(bytes).sections.flatMap((s) => s.symbols ?? []);
  assert.deepEqual(
    symbols.map((s) => [s.name, s.type, s.binding, Number(s.value), s.size]),
    recorded.symbols,
  );
});

Deno.test("ELF: a Blob gives what memory does", async () => {
  await using reader = BinaryReader.from(new Blob([bytes]));
  assert.deepEqual(await reader.read(elf), elf.decode(bytes));
  assert.equal(reader.position, 64);
});

Deno.test("ELF: a name outside the file is an error with its path and offset", () => {
  const { sectionsAt, sections } = elf.decode(bytes);
  const damaged = bytes.slice();
  new DataView(damaged.buffer).setUint32(sectionsAt + 3 * 64, 90000, true);
  assert.throws(() => elf.decode(damaged), {
    path: ["sections", 3, "name"],
    bitOffset: (sectionsAt + 3 * 64) * 8,
    message: new RegExp(`offset ${sections[9].offset + 90000}:`),
  });
});
