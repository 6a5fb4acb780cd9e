import { ByteVector } from "@x/bits";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32, deflateSync, inflateSync } from "node:zlib";
import {
  compressedLatin1,
  compressedUtf8,
  type Header,
  png,
  type PngChunk,
  typeOf,
} from "../../examples/formats/png.ts";
import { gradient } from "../../examples/png/gradient.ts";
import { inspect } from "../../examples/png/inspect.ts";
import { lacksData, lacksRun, runExample, samples } from "./_data.ts";

const END: PngChunk = { type: "IEND" };

function header(changes: Partial<Header> = {}): PngChunk {
  const base = { width: 2, height: 2, bitDepth: 8, colorType: 0 };
  return { type: "IHDR", ...base, interlaceMethod: "none", ...changes };
}

function idat(data: Uint8Array | ByteVector): PngChunk {
  return { type: "IDAT", data: ByteVector.view(data) };
}

function blank(size: number): PngChunk {
  return idat(deflateSync(new Uint8Array(size)));
}

function palette(size: number): PngChunk {
  const entries = Array(size).fill({ red: 1, green: 2, blue: 3 });
  return { type: "PLTE", entries };
}

function other(tag: string, ...data: number[]): PngChunk {
  return { type: "other", tag, data: ByteVector.from(data) };
}

async function whyOf(...chunks: PngChunk[]): Promise<string> {
  return (await inspect(png.encode({ chunks }))).why ?? "valid";
}

Deno.test("png: node:zlib agrees with a written file's CRCs and pixels", async () => {
  const file = Buffer.from(await gradient(4, 2));
  assert.equal(file.toString("latin1", 0, 8), "\x89PNG\r\n\x1a\n");
  const found = new Map<string, Buffer>();
  for (let at = 8; at < file.length;) {
    const end = at + 8 + file.readUInt32BE(at);
    assert.equal(file.readUInt32BE(end), crc32(file.subarray(at + 4, end)));
    found.set(
      file.toString("latin1", at + 4, at + 8),
      file.subarray(at + 8, end),
    );
    at = end + 4;
  }
  assert.deepEqual([...found.keys()], ["IHDR", "tEXt", "IDAT", "IEND"]);
  assert.equal(
    found.get("IHDR")!.toString("hex"),
    "00000004000000020802000000",
  );
  assert.equal(
    inflateSync(found.get("IDAT")!).toString("hex"),
    "00" + "000080400080800080c00080" + "00" + "008080408080808080c08080",
  );
});

Deno.test("png: text chunks are read back, compressed or not", async () => {
  const names = {
    language: "el",
    translatedKeyword: "λ",
    compressionMethod: 0,
  };
  const sealed = await compressedUtf8.seal("δύο");
  const bytes = png.encode({
    chunks: [
      header(),
      { type: "tEXt", keyword: "a", text: "é" },
      { type: "zTXt", keyword: "b", text: await compressedLatin1.seal("ü") },
      {
        type: "iTXt",
        keyword: "c",
        ...names,
        text: "ένα",
      },
      {
        type: "iTXt",
        keyword: "d",
        ...names,
        text: sealed,
      },
      other("prVt", 1, 2),
      blank(6),
      END,
    ],
  });
  const { entries, why } = await inspect(bytes);
  assert.equal(why, undefined);
  assert.deepEqual(entries.flatMap(({ text }) => text ?? []), [
    "é",
    "ü",
    "ένα",
    "δύο",
  ]);
  assert.deepEqual(png.encode(png.decode(bytes)), bytes);
});

Deno.test("png: the image data must be the size that Adam7's pattern gives", async () => {
  const pattern = ["16462646", "77777777", "56565656", "77777777", "36463646"];
  pattern.push(...pattern.slice(1, 4));
  const formats = [[0, 1, 1], [0, 4, 4], [2, 8, 24], [6, 16, 64]];
  for (let width = 1; width <= 9; width++) {
    for (let height = 1; height <= 9; height++) {
      const [colorType, bitDepth, pixelBits] = formats[(width + height) % 4];
      // The pixels in each row of each pass.
      const rows = new Map<string, number>();
      for (let i = 0; i < width * height; i++) {
        const y = Math.floor(i / width);
        const row = `${pattern[y % 8][i % width % 8]} ${y}`;
        rows.set(row, (rows.get(row) ?? 0) + 1);
      }
      const size = [...rows.values()]
        .reduce(
          (sum, pixels) => sum + 1 + Math.ceil(pixels * pixelBits / 8),
          0,
        );
      const first = header({
        width,
        height,
        colorType,
        bitDepth,
        interlaceMethod: "adam7",
      });
      assert.equal(await whyOf(first, blank(size), END), "valid");
      assert.match(
        await whyOf(first, blank(size - 1), END),
        /and there are \d/,
      );
      assert.match(await whyOf(first, blank(size + 1), END), /there are more/);
    }
  }
});

Deno.test("png: the image data may be cut into chunks anywhere", async () => {
  const lines = Uint8Array.of(1, 10, 20, 4, 30, 40);
  const data = ByteVector.view(deflateSync(lines));
  for (let size = 1; size <= data.size; size++) {
    const chunks = [header(), ...[...data.grouped(size)].map(idat), END];
    const { scanlines } = await inspect(png.encode({ chunks }));
    assert.deepEqual(scanlines?.toUint8Array(), lines);
  }
});

Deno.test("png: spare bytes may follow the compressed data, as pngcheck has it", async () => {
  const data = ByteVector.view(deflateSync(new Uint8Array(6)));
  for (const spare of [ByteVector.low(3), ByteVector.of(1, 2), data]) {
    assert.equal(await whyOf(header(), idat(data.concat(spare)), END), "valid");
    assert.equal(await whyOf(header(), idat(data), idat(spare), END), "valid");
    const text = compressedLatin1.decode(data.concat(spare));
    const zTXt: PngChunk = { type: "zTXt", keyword: "a", text };
    assert.equal(await whyOf(header(), zTXt, idat(data), END), "valid");
  }
});

Deno.test("png: a file with good CRCs can still break the rules", async () => {
  const indexed = header({ colorType: 3, bitDepth: 1 });
  const data = deflateSync(new Uint8Array(6));
  const cases: [RegExp, ...PngChunk[]][] = [
    [/^byte 8: .*IHDR must come first/, blank(6), header()],
    [/^byte 33: .*IHDR: there is one already/, header(), header()],
    [
      /no colour type 2 with a bit depth of 4/,
      header({ colorType: 2, bitDepth: 4 }),
    ],
    [/no colour type 1 /, header({ colorType: 1 })],
    [/there is no IDAT/, header()],
    [/PLTE must come before it/, indexed, blank(4)],
    [/3 entries, and the range is 1 to 2/, indexed, palette(3)],
    [/PLTE: there is one already/, indexed, palette(2), palette(2)],
    [/greyscale/, header(), palette(1)],
    [/must come before IDAT/, header({ colorType: 2 }), blank(14), palette(1)],
    [/prVt parts it/, header(), blank(6), other("prVt"), blank(6)],
    [/critical, and unknown/, header(), other("NEWs")],
    [
      /no filter type 5/,
      header(),
      idat(deflateSync(Uint8Array.of(0, 9, 9, 5, 0, 0))),
    ],
    [/^byte 33: Cannot inflate/, header(), idat(data.subarray(0, -1))],
    [
      /this program stops at/,
      header({ width: 2 ** 31 - 1, height: 2 ** 31 - 1 }),
      blank(6),
    ],
  ];
  for (const [why, ...chunks] of cases) {
    assert.match(await whyOf(...chunks, END), why);
  }
});

Deno.test("png: encoding refuses what a chunk cannot hold", () => {
  assert.throws(
    () => png.encode({ chunks: [header({ width: 0 }), END] }),
    /expected 1 to/,
  );
  for (const tag of ["abc", "ab1d", "IDAT"]) {
    assert.throws(() => png.encode({ chunks: [other(tag), END] }), {
      name: "CodecError",
    });
  }
});

Deno.test("png: any cut or flipped bit is found, after the chunks before it", async () => {
  const bytes = await gradient(2, 2);
  const { entries } = await inspect(bytes);
  assert.equal(entries.length, 4);
  for (let at = 0; at < bytes.length; at++) {
    const start = entries.findLast(({ offset }) => offset <= at)?.offset ?? 0;
    const flipped = bytes.with(at, bytes[at] ^ 1 << at % 8);
    for (const bad of [bytes.subarray(0, at), flipped]) {
      const result = await inspect(bad);
      assert.match(result.why!, new RegExp(`^byte ${start}: .+$`));
      assert.deepEqual(
        result.entries.map(({ offset }) => offset),
        entries.map(({ offset }) => offset).filter((offset) => offset < start),
      );
    }
  }
  const { why } = await inspect(Uint8Array.of(...bytes, 0));
  assert.equal(why, `byte ${bytes.length}: The file goes on after IEND`);
});

Deno.test(
  "png: the samples match, and re-encode",
  { ignore: lacksData },
  async () => {
    for (const { name, bytes, expected } of samples("png")) {
      const { header, entries, why } = await inspect(bytes);
      assert.equal(why === undefined, expected.valid, `${name}: ${why}`);
      if (!expected.valid) continue;
      const { width, height, bitDepth, colorType } = header!;
      const chunks = entries.map(({ chunk }) => typeOf(chunk));
      assert.deepEqual(
        { valid: true, width, height, bitDepth, colorType, chunks },
        expected,
        name,
      );
      assert.deepEqual(png.encode(png.decode(bytes)), bytes, name);
    }
  },
);

Deno.test(
  "png: the program writes a file and reads it",
  { ignore: lacksRun },
  async () => {
    const file = await Deno.makeTempFile();
    try {
      const written = await runExample("png.ts", ["--write", file], undefined, [
        "-W",
      ]);
      assert.equal(written.code, 0, written.stderr);
      const [json, plain] = await Promise.all([
        runExample("png.ts", [file, "--json"]),
        runExample("png.ts", [file]),
      ]);
      assert.deepEqual(JSON.parse(json.stdout), {
        valid: true,
        width: 64,
        height: 64,
        bitDepth: 8,
        colorType: 2,
        chunks: ["IHDR", "tEXt", "IDAT", "IEND"],
      });
      assert.match(
        plain.stdout,
        /^64 x 64, 8-bit RGB.*Title: Gradient.*12352 bytes/s,
      );
      assert.deepEqual([json.code, plain.code], [0, 0]);
    } finally {
      await Deno.remove(file);
    }
  },
);

Deno.test("png: the program shows what it read of a bad file", {
  ignore: lacksRun,
}, async () => {
  const cut = (await gradient(8, 8)).subarray(0, 80);
  const runs = await Promise.all(
    [[], ["--json"], ["--explain"]].map((args) =>
      runExample("png.ts", args, cut)
    ),
  );
  for (const { code, stderr } of runs) {
    assert.equal(code, 1);
    assert.match(stderr, /^error: byte 59: .+\n$/);
  }
  const [plain, json, explained] = runs.map(({ stdout }) => stdout);
  assert.match(plain, /^8 x 8.*IHDR.*tEXt/s);
  assert.equal(JSON.parse(json).valid, false);
  assert.match(JSON.parse(json).why, /^byte 59: /);
  assert.match(explained, /00 00 00 08 +width: 8.*\^\^.*insufficient-bits/s);
});
