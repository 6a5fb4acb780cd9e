import assert from "node:assert/strict";
import { BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { assertStreams } from "./_support.ts";

const marked = c.constant(0x47).dropLeft(c.uint8);

function recovered(...args: Parameters<typeof D.resync>) {
  return D.resync(...args).map(({ kind, value }) =>
    kind === "right"
      ? value
      : `${value.bitOffset / 8}+${value.bitLength / 8} ${value.error.kind}`
  );
}

Deno.test("resync reports each stretch that it skips", async () => {
  const sync = c.constant(0x47);
  const record = sync.dropLeft(c.uint16);
  await assertStreams(
    recovered(record, { sync }),
    "ff 470001 ee / ee 470002 4700",
    [
      "0+1 invalid-value",
      1,
      "4+2 invalid-value",
      2,
      "9+2 insufficient-bits",
    ],
  );
  const decoy = "ff 47 470001 470002 470003 47";
  await assertStreams(recovered(record, { confirm: 2 }), decoy, [
    "0+2 invalid-value",
    1,
    2,
    3,
    "11+1 insufficient-bits",
  ]);
  await assertStreams(recovered(record, { confirm: 1 }), "ff 470001 47", [
    "0+1 invalid-value",
    1,
    "4+1 insufficient-bits",
  ]);
  await assertStreams(
    recovered(c.string(c.uint8)),
    "ff 0161",
    ["0+1 limit-exceeded", "a"],
    undefined,
    { maxRecordBytes: 9 },
  );
});

Deno.test("maxRecordBytes bounds each record that confirms a find, not their sum", async () => {
  const record = c.constant(0x47).dropLeft(c.uint24);
  const numbers = Array.from({ length: 11 }, (_, i) => i);
  const hexOf = (values: number[]) =>
    c.array(record).encodeBits(values).toHex();
  const [before, after] = [numbers.slice(0, 5), numbers.slice(5)];
  for (const confirm of [1, 2, 9]) {
    await assertStreams(
      recovered(record, { confirm, sync: c.constant(0x47) }),
      `${hexOf(before)} ff ${hexOf(after)}`,
      [...before, "20+1 invalid-value", ...after],
      undefined,
      { maxRecordBytes: 4 },
    );
  }
  await assertStreams(
    recovered(c.constant(0x47).dropLeft(c.string(c.uint8)), { confirm: 1 }),
    "ff 4700 4703616161 470162 4700",
    ["0+8 invalid-value", "b", ""],
    undefined,
    { maxRecordBytes: 4 },
  );
});

Deno.test("a whole record that is bad does not confirm a find, even at the end", async () => {
  const framed = c.variableSizeBytes(c.uint8, c.uint16);
  const decoder = recovered(c.constant(0x47).dropLeft(framed), { confirm: 1 });
  const input = "ff 47020001 470100";
  await assertStreams(decoder, input, ["0+8 invalid-value"]);
  // A long false start makes the search wait for the end before it gets to these.
  await assertStreams(decoder, `47f0 ${input}`, ["0+10 insufficient-bits"]);
});

Deno.test("resync does not step past the end of an isolate", () =>
  assertStreams(
    recovered(marked, { stepBits: 16 }).isolate(24).concat(D.once(c.uint8)),
    "ffffff 09 0a",
    ["0+3 invalid-value", 9],
  ));

Deno.test("a find is confirmed by the end, with or without padding", () => {
  const record = c.constant(c.uint(4), 7).dropLeft(c.uint8);
  const decoder = recovered(record, { confirm: 1 });
  for (const input of [hex`ff 7010`, BitVector.fromHex("ff 701")]) {
    assert.deepEqual([...decoder.decode(input)], ["0+1 invalid-value", 1]);
  }
});
