import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { BinaryReader, type BinaryReaderOptions } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";

const { uint8, uint32, cstring, pointer } = c;

/** A reader of `bytes`. `rounds` counts the reads that began while no other was under way. */
function counted(bytes: Uint8Array, options?: BinaryReaderOptions) {
  const totals = { reads: 0, rounds: 0, bytes: 0 };
  let open = 0;
  const reader = BinaryReader.from({
    size: bytes.length,
    async read(offset, length) {
      totals.reads++;
      totals.bytes += length;
      if (open++ === 0) totals.rounds++;
      await null;
      open--;
      return bytes.slice(offset, offset + length);
    },
  }, options);
  return { reader, totals };
}

const MB = 2 ** 20;

Deno.test("a reader that can seek counts offsets from the start of its source", async () => {
  const bytes = hex`6100 00 04 07 01 08`.toUint8Array();
  for (const reader of [BinaryReader.from(bytes), counted(bytes).reader]) {
    reader.seek(2);
    const record = c.tuple(
      c.position,
      pointer(uint8, cstring),
      pointer(uint8, uint8),
    );
    assert.deepEqual(await reader.peek(record), [2, "a", 7]);
    assert.deepEqual(await reader.read(record), [2, "a", 7]);
    assert.equal(await reader.read(uint8), 7);
    await assert.rejects(
      reader.read(c.struct({ a: uint8, b: pointer(uint8, uint8) })),
      {
        path: ["b"],
        bitOffset: 48,
        message: /offset 8: its region has only 7 bytes/,
      },
    );
    assert.equal(await reader.read(c.region(pointer(uint8, uint8))), 8);
    assert.ok(await reader.isAtEnd());
  }
});

Deno.test("in a reader that cannot seek, each value is a region", async () => {
  const reader = BinaryReader.from([hex`01`, hex`07 02 00`, hex`08`]);
  assert.equal(await reader.read(pointer(uint8, uint8)), 7);
  assert.equal(await reader.read(pointer(uint8, uint8)), 8);
});

Deno.test("only what is touched is fetched, in a region too", async () => {
  const bytes = new Uint8Array(8 * MB);
  bytes.set(c.array(uint32).encode([7 * MB, 3 * MB]));
  bytes.set([0x61], 7 * MB);
  const codec = c.tuple(pointer(uint32, cstring), pointer(uint32, uint8));
  for (
    const [form, end] of [[codec, 8], [c.region(codec), 7 * MB + 2]] as const
  ) {
    const { reader, totals } = counted(bytes);
    assert.deepEqual(await reader.read(form), ["a", 0]);
    assert.equal(reader.position, end);
    assert.ok(
      totals.bytes < 100_000 && totals.rounds === 2,
      JSON.stringify(totals),
    );
  }
});

Deno.test("10,000 scattered pointers take a few rounds, and callbacks see only real values", async () => {
  const rng = new Random(1);
  let calls = 0;
  const upper = cstring.xmap(
    (text) => (calls++, text.toUpperCase()),
    (text) => text,
  );
  const entry = c.struct({
    label: c.string(uint8),
    name: pointer(uint32, pointer(uint32, upper)),
  })
    .xmap(({ label, name }) => label + name.length, () => assert.fail());
  const bytes = new Uint8Array(8 * MB);
  const cells = rng.times(
    20_000,
    (i) => [rng.below(2 ** 30), 200_000 + i * 400],
  )
    .sort(([a], [b]) => a - b).map(([, place]) => place);
  const row = c.tuple(c.string(uint8), uint32);
  bytes.set(c.array(row).encode(rng.times(10_000, (i) => [`${i}`, cells[i]])));
  const expected = rng.times(10_000, (i) => {
    bytes.set(uint32.encode(cells[10_000 + i]), cells[i]);
    bytes.set(cstring.encode("x".repeat(i % 7)), cells[10_000 + i]);
    return `${i}${i % 7}`;
  });

  const { reader, totals } = counted(bytes);
  assert.deepEqual(await reader.read(c.arrayOfN(10_000, entry)), expected);
  assert.ok(
    totals.reads <= 30 && calls <= 60_000,
    JSON.stringify({ ...totals, calls }),
  );
});

Deno.test("a chain, whose every link decides on the next, takes few rounds in either direction", async () => {
  for (const step of [400, -400]) {
    const bytes = new Uint8Array(5 * MB);
    const first = step > 0 ? 100_000 : 4_200_000;
    const places = Array.from({ length: 10_000 }, (_, i) => first + i * step);
    bytes.set(c.array(uint32).encode(places));
    bytes[places[9999]] = 1;
    const { reader, totals } = counted(bytes);
    const values = await reader.read(
      c.arrayUntil(pointer(uint32, uint8), (value) => value === 1),
    );
    assert.equal(values.length, 10_000);
    assert.ok(totals.reads <= 40, JSON.stringify(totals));
  }
});

Deno.test("a lazy target is fetched when it is loaded", async () => {
  const bytes = new Uint8Array(2 * MB);
  bytes.set(uint32.encode(MB));
  bytes.set([0x61], MB);
  const { reader, totals } = counted(bytes);
  const lazy = await reader.read(c.lazyPointer(uint32, cstring));
  assert.deepEqual([lazy.position, totals.reads], [MB, 1]);
  assert.throws(() => lazy.get(), { name: "TypeError", message: /load\(\)/ });
  assert.deepEqual([
    await lazy.load(),
    lazy.get(),
    totals.reads,
    reader.position,
  ], ["a", "a", 2, 4]);
});

Deno.test("what one read may fetch is limited, and a source's failure is passed on", async () => {
  const bytes = new Uint8Array(MB);
  const { reader, totals } = counted(bytes, { maxRecordBytes: 1000 });
  await assert.rejects(reader.read(pointer(uint8, c.bytes())), {
    kind: "limit-exceeded",
  });
  assert.ok(totals.bytes < 100_000);

  const error = new Error("gone");
  const failing = BinaryReader.from({
    size: MB,
    read: (offset, length) =>
      offset > 0
        ? Promise.reject(error)
        : Promise.resolve(new Uint8Array(length)),
  });
  await assert.rejects(
    failing.read(pointer(MB / 2, uint8)),
    (thrown) => thrown === error,
  );
  assert.equal(await failing.read(uint8), 0);
});
