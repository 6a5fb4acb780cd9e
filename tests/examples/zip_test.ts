import { BinaryReader, ByteVector, crc32 } from "@x/bits";
import assert from "node:assert/strict";
import { archive, type Entry } from "../../examples/formats/zip.ts";
import { entryOf, storedEntry } from "../../examples/zip/create.ts";
import { extract, hex32 } from "../../examples/zip/extract.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";
import { hugeArchive, rangeServer } from "./_zip.ts";

const date = new Date(2024, 1, 29, 12, 30, 10);
const utf8 = (text: string) => new TextEncoder().encode(text);

async function contentOf(reader: BinaryReader, entry: Entry) {
  const pieces = await Array.fromAsync(await extract(reader, entry));
  return ByteVector.concat(pieces).toUint8Array();
}

/** As in the expected files, from what is extracted. */
async function summaryOf(bytes: Uint8Array<ArrayBuffer>) {
  await using reader = BinaryReader.from(new Blob([bytes]));
  const files = [];
  for (const entry of (await reader.read(archive)).entries) {
    if (entry.name.endsWith("/")) continue;
    const content = await contentOf(reader, entry);
    files.push({
      name: entry.name,
      size: content.length,
      crc32: hex32(crc32(content)),
    });
  }
  return { files };
}

Deno.test("zip: every sample matches, with bytes around it too", {
  ignore: lacksData,
}, async () => {
  for (const { name, bytes, expected } of samples("zip")) {
    assert.deepEqual(await summaryOf(bytes), expected, name);
    const wrapped = new Uint8Array([
      ...utf8("#!/bin/sh\n"),
      ...bytes,
      ...utf8("PK\x05\x06 and more"),
    ]);
    assert.deepEqual(await summaryOf(wrapped), expected, name);
  }
});

Deno.test(
  "zip: every sample survives a change of names",
  { ignore: lacksData },
  async () => {
    for (const { name, bytes, expected } of samples("zip")) {
      const content = archive.decode(bytes);
      for (const entry of content.entries) entry.name = `é/${entry.name}`;
      const files = expected.files.map((file: { name: string }) => ({
        ...file,
        name: `é/${file.name}`,
      }));
      assert.deepEqual(
        await summaryOf(archive.encode(content)),
        { files },
        name,
      );
    }
  },
);

Deno.test("zip: what is written is what Python's zipfile writes", () => {
  const entries = [
    storedEntry("a", utf8("hi"), date),
    storedEntry("b/c", utf8(""), date),
  ];
  assert.equal(
    archive.encodeBits({ entries, comment: "note" }).toHex(),
    "504b0304140000000000c5635d58ac2a93d80200000002000000010000006168" +
      "69504b0304140000000000c5635d580000000000000000000000000300000062" +
      "2f63504b01021403140000000000c5635d58ac2a93d802000000020000000100" +
      "00000000000000000000a4810000000061504b01021403140000000000c5635d" +
      "58000000000000000000000000030000000000000000000000a4812100000062" +
      "2f63504b05060000000002000200600000004200000004006e6f7465",
  );
});

Deno.test("zip: more than 65,534 entries are written as ZIP64", () => {
  const entry = storedEntry("a", utf8("x"), date);
  const bytes = archive.encode({
    entries: Array(65535).fill(entry),
    comment: "",
  });
  assert.equal(
    ByteVector.view(bytes).takeRight(98).take(4).toHex(),
    "504b0606",
  );
  const { entries } = archive.decode(bytes);
  assert.deepEqual([entries.length, entries[65534].file.position], [
    65535,
    65534 * 32,
  ]);
});

Deno.test("zip: a name that is not UTF-8 is code page 437, unless a Unicode path replaces it", () => {
  const encoded = (name: string) =>
    archive.encode({
      entries: [storedEntry(name, utf8(""), date)],
      comment: "",
    });
  const nameOf = (bytes: Uint8Array) => archive.decode(bytes).entries[0].name;
  assert.equal(
    nameOf(encoded("caf~").map((byte) => byte === 0x7e ? 0x82 : byte)),
    "café",
  );

  const bytes = encoded("é");
  const path = ByteVector.view(bytes).lastIndexOfSlice(utf8("é"));
  bytes.set(utf8("ü"), path);
  assert.equal(nameOf(bytes), "ü");
  bytes[path - 1] ^= 1;
  assert.equal(nameOf(bytes), "é");
});

Deno.test("zip: an entry that cannot be extracted is named, with the reason", async () => {
  const good = await entryOf("a.txt", utf8("a".repeat(99)), date);
  for (
    const [change, message] of [
      [{ flags: 1 }, /a.txt: it is encrypted/],
      [{ method: 12 }, /a.txt: it is compressed by method 12 \(bzip2\)/],
      [{ crc32: 7 }, /a.txt: its CRC is \w{8}, not 00000007/],
      [{ size: 98 }, /longer than its stated 98/],
      [{ size: 100 }, /shorter than its stated 100/],
    ] as const
  ) {
    const bytes = archive.encode({
      entries: [{ ...good, ...change }],
      comment: "",
    });
    await assert.rejects(summaryOf(bytes), { message });
  }
});

Deno.test("zip: one small entry of a 1 GB archive takes at most 5 requests and 1 MB", async () => {
  await using server = rangeServer(hugeArchive());
  await using reader = await BinaryReader.fromUrl(server.url);
  const { entries } = await reader.read(archive);
  assert.ok(reader.size! > 2 ** 30);
  const entry = entries.find(({ name }) => name === "500/small.txt")!;
  assert.deepEqual(await contentOf(reader, entry), utf8("file 500"));
  const { requests, bytes } = server.totals;
  assert.ok(
    requests <= 5 && bytes <= 1e6,
    `${requests} requests, ${bytes} bytes`,
  );
});

Deno.test(
  "zip.ts lists, extracts and reports bad input",
  { ignore: lacksRun },
  async () => {
    const entries = [
      await entryOf("a\x1b.txt", utf8("hello ".repeat(9)), date),
    ];
    const bytes = archive.encode({ entries, comment: "" });
    const [listed, extracted, missing, cut] = await Promise.all([
      runExample("zip.ts", ["-"], bytes),
      runExample("zip.ts", ["-", "a\x1b.txt"], bytes),
      runExample("zip.ts", ["-", "b"], bytes),
      runExample("zip.ts", ["-", "--json"], bytes.subarray(0, -5)),
    ]);
    assert.match(listed.stdout, /^ +54 {2}[\da-f]{8} {2}a\\u001b.txt\n$/);
    assert.deepEqual([extracted.code, extracted.stdout], [
      0,
      "hello ".repeat(9),
    ]);
    assert.deepEqual([missing.code, missing.stderr], [
      1,
      "error: Cannot find b in the archive\n",
    ]);
    assert.deepEqual([cut.code, cut.stdout], [1, ""]);
    assert.match(cut.stderr, /^error: .*cut short/);
  },
);
