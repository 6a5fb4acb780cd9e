import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { BinaryReader, ByteVector } from "@x/bits";
import { header, paxRecords } from "../../examples/formats/tar.ts";
import { entries, readBody } from "../../examples/tar/entries.ts";
import { summaries } from "../../examples/tar/listing.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";
import { archiveOf, bodyOf, entryOf, headerOf } from "./_tar.ts";

/** Each entry as `name kind size content`, and then any warning or error. */
async function linesOf(archive: Uint8Array) {
  const reader = BinaryReader.from(ByteVector.view(archive).grouped(100));
  const lines: string[] = [];
  try {
    for await (const entry of entries(reader, (text) => lines.push(text))) {
      const pieces: Uint8Array[] = [];
      if (entry.kind === "file") {
        await readBody(reader, entry, (piece) => pieces.push(piece));
      }
      const { name, kind, size } = entry;
      lines.push(`${name} ${kind} ${size} ${Buffer.concat(pieces)}`.trim());
    }
  } catch (error) {
    lines.push((error as Error).message);
  }
  return lines;
}

const GNU = { 257: "ustar  \0" };
const a = entryOf("a", "one");
const b = entryOf("b", "two");

Deno.test("every sample matches Python's tarfile", {
  ignore: lacksData,
}, async () => {
  for (const { name, bytes, expected } of samples("tar")) {
    for (const source of [bytes, ByteVector.view(bytes).grouped(37)]) {
      const reader = BinaryReader.from(source);
      const files = await Array.fromAsync(summaries(reader, () => {}));
      assert.deepEqual({ files }, expected, name);
    }
  }
});

Deno.test("names come from a prefix, a GNU long name, or pax records", async () => {
  const archive = archiveOf(
    headerOf("file", 0, "0", { 345: "some/folder" }),
    headerOf("gnu", 0, "0", { ...GNU, 345: "14524770400" }),
    entryOf("././@LongLink", `${"x".repeat(600)}\0`, "L"),
    a,
    entryOf("pax", "12 path=é\n\n10 size=3\n", "x"),
    headerOf("short", 0),
    bodyOf("big"),
    headerOf([0x63, 0x61, 0x66, 0xe9], 0, "0", {}, Int8Array),
    headerOf("old/", 0, "\0", { 257: "\0".repeat(8) }),
    headerOf("link", 99, "1"),
  );
  assert.deepEqual(await linesOf(archive), [
    "some/folder/file file 0",
    "gnu file 0",
    `${"x".repeat(600)} file 3 one`,
    "é\n file 3 big",
    "café file 0",
    "old/ directory 0",
    "link link 0",
  ]);
});

Deno.test("a global record lasts, unless an entry undoes it", async () => {
  const global = entryOf("g", "12 uname=me\n", "g");
  const archive = archiveOf(global, a, entryOf("x", "9 uname=\n", "x"), a, a);
  const all = await Array.fromAsync(entries(BinaryReader.from(archive)));
  assert.deepEqual(all.map(({ owner }) => owner), ["me/0", "0/0", "me/0"]);
});

Deno.test("base-256 holds a size over 8 GiB and a time before 1970", () => {
  const value = header.decode(headerOf("a", 0, "0", {
    124: [0x80, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 1],
    136: Array(12).fill(0xff),
  }));
  assert.deepEqual([value?.size, value?.mtime], [2 ** 34 + 1, -1]);
  const again = header.decode(header.encode(value));
  assert.deepEqual({ ...again, checksum: 0 }, { ...value, checksum: 0 });
});

Deno.test("a pax record's length counts its own digits", () => {
  const encoded = paxRecords.encode([["k", "abcd"], ["k", "abcde"]]);
  assert.equal(Buffer.from(encoded).toString(), "9 k=abcd\n11 k=abcde\n");
});

Deno.test("a sparse file is listed, and its map is passed over", async () => {
  const sparse = headerOf("s", 3, "S", {
    ...GNU,
    482: [1],
    483: "00000010000",
  });
  const archive = archiveOf(sparse, Buffer.alloc(512), bodyOf("abc"), a);
  assert.deepEqual(await linesOf(archive), [
    "s sparse file 4096",
    "a file 3 one",
  ]);
});

Deno.test("damage is named, after the entries before it", async () => {
  const flipped = Buffer.from(b);
  flipped[3] ^= 1;
  const cases: [Uint8Array[], RegExp][] = [
    [[flipped], /header at byte 1024: .*checksum does not match/],
    [[headerOf("b", 0, "0", { 124: "9" })], /header at byte 1024: .*size/],
    [[headerOf("b", 0, "0", { 124: Array(12).fill(0xff) })], /is negative/],
    [[Buffer.alloc(512), b], /at byte 1024: it is all zeros, but/],
    [
      [entryOf("x", "99 path=b\n", "x"), b],
      /at byte 1024: its records are damaged/,
    ],
    [[entryOf("x", "a path=b\n", "x"), b], /length of a pax record/],
    [[entryOf("x", "11 size=-1\n", "x"), b], /size: it is not a size/],
    [[archiveOf(entryOf("x", "9 path=b\n", "x"))], /after an extended header/],
    [[entryOf("x", "9 path=b\n", "x")], /at byte 2048: .* cut short/],
    [[b.subarray(0, 100)], /header at byte 1024: the archive is cut short/],
    [[b.subarray(0, 513)], /Cannot read b: the archive is cut short/],
    [[], /no end marker/],
  ];
  for (const [parts, message] of cases) {
    const [first, ...rest] = await linesOf(Buffer.concat([a, ...parts]));
    assert.equal(first, "a file 3 one");
    assert.equal(rest.length, 1);
    assert.match(rest[0], message);
  }
  assert.match((await linesOf(new Uint8Array()))[0], /cut short/);
  assert.deepEqual(await linesOf(archiveOf()), []);
});

Deno.test("the program", { ignore: lacksRun }, async (t) => {
  const hostile = headerOf("\x1b[2J\nb", 0, "2", { 157: "a" });
  const archive = archiveOf(a, hostile, b);
  const run = (args: string[], input: Uint8Array) =>
    runExample("tar.ts", args, input, []);

  await t.step("lists, with names that a terminal will not obey", async () => {
    assert.deepEqual(await run([], archive), {
      code: 0,
      stdout: "-rw-r--r-- 0/0                   3 2023-11-14 22:13 a\n" +
        "lrw-r--r-- 0/0                   0 2023-11-14 22:13 \\u001b[2J\\nb -> a\n" +
        "-rw-r--r-- 0/0                   3 2023-11-14 22:13 b\n",
      stderr: "",
    });
  });

  await t.step("writes one entry of a gzipped archive", async () => {
    const result = await run(["-", "b"], gzipSync(archive));
    assert.deepEqual(result, { code: 0, stdout: "two", stderr: "" });
  });

  await t.step("explains an archive", async () => {
    const { code, stdout } = await run(["--explain"], archive);
    assert.match(stdout, /^[\da-f]{6}00 +62 00 .* name: "b"$/m);
    assert.equal(code, 0);
  });

  await t.step("fails on a name that is not there", async () => {
    const { code, stderr } = await run(["-", "c"], archive);
    assert.equal(stderr, "error: Cannot find c in the archive\n");
    assert.equal(code, 1);
  });

  await t.step("fails on gzip that lacks only its last byte", async () => {
    const cut = gzipSync(archiveOf(a)).subarray(0, -1);
    const { code, stdout, stderr } = await run(["--json"], cut);
    assert.deepEqual(JSON.parse(stdout), {
      files: [{ name: "a", size: 3, crc32: "7a6c86f1" }],
    });
    assert.match(stderr, /^error: Cannot decompress.*cut short/);
    assert.equal(code, 1);
  });
});
