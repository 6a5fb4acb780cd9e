import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import {
  alphabets,
  bin,
  BitVector,
  ByteVector,
  hex,
} from "../../../bits/mod.ts";

const SAMPLE = ByteVector.encodeAscii("Hello, hex dump!").concat(hex`00 0a ff`);

Deno.test("toString and console.log show the content, or a hash when it is long", () => {
  assert.equal(`${ByteVector.empty}`, "ByteVector(empty)");
  assert.equal(`${hex`ca`}`, "ByteVector(1 byte, 0xca)");
  assert.equal(`${bin`10101`}`, "BitVector(5 bits, 0xa8)");
  assert.equal(Deno.inspect([hex`cafe`]), "[ ByteVector(2 bytes, 0xcafe) ]");
  assert.match(`${ByteVector.low(64)}`, /^ByteVector\(64 bytes, 0x0{128}\)$/);
  assert.match(`${BitVector.low(513)}`, /^BitVector\(513 bits, #[\da-f]+\)$/);
});

Deno.test("deep equality tells vectors apart", () => {
  assert.deepEqual(hex`ca`.append(0xfe), hex`cafe`);
  assert.notDeepEqual(hex`cafe`, hex`babe`);
  assert.notDeepEqual(ByteVector.low(100), ByteVector.high(100));
});

Deno.test("the hex dump and its options", () => {
  assert.equal(
    SAMPLE.toHexDump(),
    "00000000  48 65 6c 6c 6f 2c 20 68  65 78 20 64 75 6d 70 21  |Hello, hex dump!|\n" +
      "00000010  00 0a ff                                          |...|\n",
  );
  assert.equal(
    SAMPLE.toHexDump({ columns: 3, columnWidth: 1, address: 0xfe, limit: 4 }),
    "000000fe  48  65  6c  |Hel|\n00000101  6c          |l|\n",
  );
  const bare = { address: false, ascii: false } as const;
  assert.equal(
    BitVector.fromHex("abc").toHexDump({
      ...bare,
      alphabet: alphabets.hexUppercase,
    }),
    "AB C\n",
  );
  assert.equal(ByteVector.empty.toHexDump(), "");
});

Deno.test("colour changes nothing but the colour", () => {
  const dump = SAMPLE.toHexDump({ color: true });
  assert.ok(dump.includes("\x1b[32m48\x1b[0m") && dump.includes("\x1b[33mff"));
  assert.equal(stripVTControlCharacters(dump), SAMPLE.toHexDump());
});

Deno.test("printHexDump logs the dump once", () => {
  const { log } = console;
  const lines: unknown[] = [];
  console.log = (line) => lines.push(line + "\n");
  try {
    SAMPLE.printHexDump({ columns: 1 });
  } finally {
    console.log = log;
  }
  assert.deepEqual(lines, [SAMPLE.toHexDump({ columns: 1 })]);
});

Deno.test("JSON keeps a vector's content", () => {
  const value = [ByteVector.of(0xca, 0xfe), BitVector.of(true, false, true)];
  assert.equal(JSON.stringify(value), '["cafe","101"]');
});
