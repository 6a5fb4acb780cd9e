import assert from "node:assert/strict";
import { ByteVector, hex } from "@x/bits";
import {
  Extension,
  msgpack,
  Timestamp,
  type Value,
} from "../../examples/formats/msgpack.ts";
import { lacksData } from "../examples/_data.ts";

/** A row of Yusuke Kawasaki's msgpack-test-suite: a value under its kind, and its encodings. */
interface Row {
  msgpack: string[];
  nil?: null;
  bool?: boolean;
  number?: number;
  bignum?: string;
  string?: string;
  binary?: string;
  array?: Value[];
  map?: Value;
  timestamp?: [number, number];
  ext?: [number, string];
}

function bytesOf(text: string): Uint8Array {
  return ByteVector.fromHex(text.replaceAll("-", "")).toUint8Array();
}

function valueOf(row: Row): Value {
  if (row.timestamp) return new Timestamp(...row.timestamp);
  if (row.ext) return new Extension(row.ext[0], bytesOf(row.ext[1]));
  if (row.binary !== undefined) return bytesOf(row.binary);
  if (row.bignum) return row.number ?? BigInt(row.bignum);
  return row.bool ?? row.number ?? row.string ?? row.array ?? row.map ?? null;
}

Deno.test("MessagePack's test suite, in both directions", {
  ignore: lacksData,
}, () => {
  const file = "../../../shared/data/msgpack/msgpack-test-suite.json";
  const groups: Record<string, Row[]> = JSON.parse(
    Deno.readTextFileSync(new URL(file, import.meta.url)),
  );
  const rows = Object.values(groups).flat();
  assert.equal(rows.length, 85);
  for (const row of rows) {
    const value = valueOf(row);
    const encodings = row.msgpack.map(bytesOf);
    for (const bytes of encodings) {
      assert.deepEqual(msgpack.decode(bytes), value);
    }
    const written = ByteVector.view(msgpack.encode(value));
    assert.ok(
      encodings.some((bytes) => written.equals(ByteVector.view(bytes))),
      `${written.toHex()} is not among ${row.msgpack}`,
    );
    assert.equal(written.size, encodings[0].length);
  }
});

Deno.test("each size of string, array and map takes its shortest form", () => {
  const table = (size: number) =>
    Object.fromEntries(Array.from({ length: size }, (_, i) => [`k${i}`, i]));
  const forms: [Value, number][] = [
    ["é".repeat(15) + "a", 0xbf],
    ["é".repeat(16), 0xd9],
    ["a".repeat(256), 0xda],
    ["a".repeat(65536), 0xdb],
    [Array(15).fill(null), 0x9f],
    [Array(16).fill(null), 0xdc],
    [Array(65536).fill(null), 0xdd],
    [table(15), 0x8f],
    [table(16), 0xde],
    [new Uint8Array(256), 0xc5],
    [new Timestamp(2 ** 32, 0), 0xd7],
    [new Extension(5, new Uint8Array(3)), 0xc7],
    [-0, 0xca],
    [0.1, 0xcb],
    [2 ** 60, 0xca],
    [2n ** 60n, 0xcf],
  ];
  for (const [value, tag] of forms) {
    const bytes = msgpack.encode(value);
    assert.equal(bytes[0], tag);
    assert.deepEqual(msgpack.decode(bytes), value);
  }
});

Deno.test("a key named __proto__ is an ordinary key", () => {
  const value: Value = JSON.parse('{ "__proto__": { "a": 1 } }');
  assert.deepEqual(msgpack.decode(msgpack.encode(value)), value);
});

Deno.test("bad MessagePack is an error with a path", () => {
  assert.throws(() => msgpack.decode(hex`92 01 c1`), {
    kind: "unknown-discriminator",
    path: [1],
  });
  assert.throws(() => msgpack.decode(hex`dd ffffffff`), {
    kind: "insufficient-bits",
  });
  assert.throws(() => msgpack.decode(new Uint8Array(999).fill(0x91)), {
    kind: "limit-exceeded",
  });
  assert.throws(() => msgpack.encode([0, [2n ** 64n]]), { path: [1, 0] });
  assert.throws(() => msgpack.encode(new Extension(-1, new Uint8Array(4))));
});
