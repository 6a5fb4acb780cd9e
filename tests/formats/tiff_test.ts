// TIFF 6.0 directories, with the nested ones of Exif.
import { BinaryReader, ByteVector, CodecError } from "@x/bits";
import * as c from "@x/bits/codec";
import assert from "node:assert/strict";
import recorded from "./tiff_case.json" with { type: "json" };

type Entry =
  & { tag: number }
  & (
    | { type: "byte" | "short" | "long"; value: number[] }
    | { type: "rational" | "signedRational"; value: [number, number][] }
    | { type: "ascii"; value: string }
    | { type: "undefined"; value: ByteVector }
    | { type: "directory"; value: Directory }
  );
interface Directory {
  entries: Entry[];
  next?: Directory;
}

const DESCRIPTION = 270;
const STRIP_OFFSETS = 273;
const STRIP_SIZES = 279;
const ARTIST = 315;
const EXIF = 34665;
const GPS = 34853;

function numbers({ entries }: Directory, tag: number): number[] {
  const entry = entries.find((entry) => entry.tag === tag);
  return entry?.type === "short" || entry?.type === "long" ? entry.value : [];
}

function chain(directory?: Directory): Directory[] {
  return directory ? [directory, ...chain(directory.next)] : [];
}

function stripsOf(first: Directory) {
  return chain(first).flatMap((directory) => {
    const sizes = numbers(directory, STRIP_SIZES);
    return numbers(directory, STRIP_OFFSETS)
      .map((offset, i) => ({ offset, size: sizes[i] ?? 0 }));
  });
}

function body(
  u16: c.Codec<number>,
  u32: c.Codec<number>,
  i32: c.Codec<number>,
) {
  /** A count, and then the value if it fits in four bytes, or else its offset. */
  function counted<A>(width: number, of: (count: c.Ref<number>) => c.Codec<A>) {
    const most = Math.floor(4 / width);
    return c.structOf({
      value: c.match(u32, [
        [c.range(0, most), (count) => c.fixedSizeBytes(4, of(count))],
        [
          c.range(most + 1, 0xffffffff),
          (count) => c.pointer(u32, of(count), { align: 2 }),
        ],
      ]),
    });
  }
  const list = <A>(width: number, item: c.Codec<A>) =>
    counted(width, (count) => c.arrayOfN(count, item));
  const text = (count: c.Ref<number>) =>
    c.string(count.minus(1)).dropRight(c.constant(0));

  const plain = c.union("type", u16, {
    byte: [1, list(1, c.uint8)],
    ascii: [2, counted(1, text)],
    short: [3, list(2, u16)],
    long: [4, list(4, u32)],
    rational: [5, list(8, c.tuple(u32, u32))],
    undefined: [7, counted(1, (count) => c.bytes(count))],
    signedRational: [10, list(8, c.tuple(i32, i32))],
  });
  const inner = c.lazily(() => directory);
  const nested = c.union("type", u16, {
    directory: [
      4,
      c.struct({
        count: c.constant(u32, 1),
        value: c.pointer(u32, inner, { align: 2 }),
      }),
    ],
  });
  const entry = c.struct({ tag: u16 })
    .append(({ tag }) => ({
      field: c.match(tag, [[[EXIF, GPS], nested]], { fallback: plain }),
    }))
    .xmap<Entry>(
      ({ tag, field }) => ({ tag, ...field }),
      ({ tag, ...field }) => ({ tag, field }),
    );
  const directory: c.Codec<Directory> = c.struct({
    entries: c.arrayOfN(u16, entry),
    next: c.pointer(u32, inner, { nullable: true, align: 2 }),
  });

  // The strips stay where their entries say, and the directories make way.
  return c.struct({
    magic: c.constant(u16, 42),
    first: c.pointer(u32, directory, { align: 2 }),
  }).append(({ first }) => ({
    strips: c.arrayFor(
      first.map(stripsOf),
      (strip) =>
        c.pointer(strip.member("offset"), c.bytes(strip.member("size"))),
    ),
  }));
}

const tiff = c.union("order", c.string(2), {
  little: ["II", body(c.uint16L, c.uint32L, c.int32L)],
  big: ["MM", body(c.uint16, c.uint32, c.int32)],
});

const files = {
  little: ByteVector.fromBase64(recorded.little).toUint8Array(),
  big: ByteVector.fromBase64(recorded.big).toUint8Array(),
};

/** Each tag and its value, as ExifTool prints them. */
function print(directory: Directory): string[] {
  return directory.entries.flatMap(({ tag, type, value }) => {
    switch (type) {
      case "directory":
        return print(value);
      case "ascii":
        return `${tag} ${value}`;
      case "undefined":
        return `${tag} ${
          value.at(0)! < 0x20 ? [...value].join(" ") : c.ascii.decode(value)
        }`;
      case "rational":
      case "signedRational":
        // A latitude is in degrees, minutes and seconds.
        return `${tag} ${
          value.reduce((sum, [n, d], i) => sum + n / d / 60 ** i, 0)
        }`;
      default:
        return `${tag} ${value.join(" ")}`;
    }
  });
}

/** Moves one text out of its entry and one into it, and swaps the byte order. */
function edit(file: c.Infer<typeof tiff>): c.Infer<typeof tiff> {
  const texts = new Map([[DESCRIPTION, "hi"], [ARTIST, "long ".repeat(40)]]);
  const entries = file.first.entries.map((entry) =>
    entry.type === "ascii"
      ? { ...entry, value: texts.get(entry.tag) ?? entry.value }
      : entry
  );
  const order = file.order === "big" ? "little" : "big";
  return { ...file, order, first: { ...file.first, entries } };
}

for (const order of ["little", "big"] as const) {
  const bytes = files[order];

  Deno.test(`TIFF, ${order}-endian: the tags are ExifTool's`, async () => {
    const file = tiff.decode(bytes);
    assert.equal(file.order, order);
    assert.deepEqual(
      chain(file.first).flatMap(print),
      recorded.tags.map((line) => line.replace(/^\S+ (\d+) \S+ :/, "$1")),
    );
    assert.deepEqual(
      file.strips.map((strip) => strip.toHex()),
      ["0001020304050607", "08090a0b0c0d0e0f", "00010203"],
    );

    await using reader = BinaryReader.from(new Blob([bytes.slice()]));
    assert.deepEqual(tiff.encode(await reader.read(tiff)), tiff.encode(file));
  });

  Deno.test(`TIFF, ${order}-endian: an edit gives a file that the tools accept`, async () => {
    const edited = edit(tiff.decode(bytes));
    const output = tiff.encode(edited);
    const sum = await ByteVector.from(output).sha1();
    assert.equal(sum.toHex(), recorded.edited[order]);
    assert.deepEqual(tiff.decode(output), edited);
  });

  Deno.test(`TIFF, ${order}-endian: cuts and changed bytes are handled`, () => {
    for (let at = 0; at < bytes.length; at += 3) {
      assert.throws(() => tiff.decode(bytes.subarray(0, at)), {
        kind: "insufficient-bits",
      });
      const result = tiff.tryDecode(bytes.with(at, bytes[at] ^ 0x81));
      if (result.ok) continue;
      assert.ok(result.error instanceof CodecError);
      assert.notEqual(result.error.kind, "callback-failed");
    }
  });
}

Deno.test("TIFF: a directory that is its own next is refused", () => {
  const loop = ByteVector.fromHex("4d4d 002a 00000008 0000 00000008");
  assert.throws(() => tiff.decode(loop), { kind: "limit-exceeded" });
});
