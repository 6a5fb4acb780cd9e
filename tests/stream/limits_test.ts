// A limit or an end falls on the same bit however the input is cut.

import assert from "node:assert/strict";
import { ByteVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { assertStreams } from "./_support.ts";

const exceeded = { kind: "limit-exceeded" };

Deno.test("a record of exactly maxRecordBytes is read, and one byte more is not", async () => {
  const cases = [
    [c.string(c.uint8), "02 6161", "aa"],
    [c.cstring, "6161 00", "aa"],
    [c.utf8, "616161", "aaa"],
  ] as const;
  for (const [codec, input, value] of cases) {
    // After another record, its first try may already have all of it.
    for (const before of ["", "00"]) {
      const decoder = D.ignore(before.length * 4).concat(D.once(codec));
      const text = before + input;
      await assertStreams(decoder, text, [value], undefined, {
        maxRecordBytes: 3,
      });
      await assertStreams(decoder, text, [], exceeded, { maxRecordBytes: 2 });
    }
  }
});

Deno.test("empty elements are counted once, however often a record waits", async () => {
  const empties = c.arrayOfN(c.uint8, c.provide(0));
  const record = c.arrayOfN(3, c.tuple(empties, c.cstring));
  const decoder = D.once(record).map((items) => items.length);
  const input = "02 616100 02 616100 02 616100";
  await assertStreams(decoder, input, [3], undefined, { maxEmptyElements: 6 });
  await assertStreams(decoder, input, [], exceeded, { maxEmptyElements: 5 });
});

Deno.test("a record at the limit of empty elements is not started over", () => {
  let reads = 0;
  const counted = c.uint8.xmap((n) => (reads++, n), Number);
  const head = c.tuple(c.arrayOfN(c.uint8, c.provide(0)), c.cstring);
  const record = c.tuple(head, c.arrayUntil(counted, (n) => n === 0));
  const input = hex`02 61616100`.concat(ByteVector.high(99)).append(0);
  const chunks = input.grouped(1);
  const [[, items]] = D.once(record).decode(chunks, { maxEmptyElements: 2 });
  assert.equal(items.length, 100);
  assert.ok(reads < 300, `${reads} reads`);
});

Deno.test("in an isolate, a body that would run into its checksum fails at once", async () => {
  const body = c.tuple(c.bytes(c.uint8), c.bytes());
  const decoder = D.once(c.checksummed(body, c.checksums.xor)).isolate(48);
  const error = { kind: "insufficient-bits", message: /only 4 are left/ };
  await assertStreams(decoder, "05 00 / 00 00 00 05", [], error);
  assert.throws(() => decoder.toSink(() => {}).push(hex`05 00`), error);
});
