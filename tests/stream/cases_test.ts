// Faults that users have reported against incremental decoders.

import assert from "node:assert/strict";
import { type BinaryInput, BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { assertStreams } from "./_support.ts";

Deno.test("a chunk may end between elements", () =>
  assertStreams(
    D.many(c.arrayOfN(c.uint16, c.uint16)),
    "0003 0001 / 0002 0003",
    [[1, 2, 3]],
  ));

Deno.test("partial filler is not accepted", () =>
  assertStreams(
    D.many(c.uint32L.dropRight(c.ignore(16))),
    "0a000000 ca / fe / 0a000000 cafe",
    [10, 10],
  ));

Deno.test("a choice is not made too early", async () => {
  const word = (text: string, ...bytes: [number, ...number[]]) =>
    c.constant(...bytes).dropLeft(c.provide(text));
  await assertStreams(
    D.many(c.choice(word("a", 0xca, 0xfe), word("b", 0xba, 0xbe))),
    "ca / fe ba / be",
    ["a", "b"],
  );
  await assertStreams(
    D.many(c.choice(word("long", 1, 2), word("short", 1))),
    "01 / 02 01 / 01",
    ["long", "short", "short"],
  );
});

Deno.test("a shortfall inside a whole frame fails at once, with the stream still open", () => {
  const codec = c.variableSizeBytes(c.uint8, c.bytes(c.uint8));
  const sink = D.many(codec).toSink(() => assert.fail("no value is due"));
  assert.throws(() => sink.push(hex`02 05 aa`), { kind: "insufficient-bits" });
});

Deno.test("a greedy codec does not see a chunk's end", async () => {
  await assertStreams(D.once(c.utf8), "61 / 62", ["ab"]);
  await assertStreams(
    D.once(c.tuple(c.uint8, c.optional(c.bitsRemaining, c.uint8))),
    "01 / 02",
    [[1, 2]],
  );
});

Deno.test("a last empty value is not lost", () =>
  assertStreams(
    D.isolate(16, D.once(c.constant(0, 0)).flatMap(() => D.once(c.bytes()))),
    "0000",
    [hex``],
  ));

Deno.test("truncation is not ignored", () =>
  assertStreams(D.many(c.uint16), "0001 02", [1], {
    kind: "insufficient-bits",
    bitOffset: 16,
  }));

Deno.test("good values are not lost with a bad one", () =>
  assertStreams(
    D.many(c.struct({ n: c.uint8, sync: c.constant(0x47) })).map(({ n }) => n),
    "0147 0247 0347 0447 0547 0600",
    [1, 2, 3, 4, 5],
    { kind: "invalid-value", path: ["sync"], bitOffset: 88 },
  ));

Deno.test("a record that takes no bits is an error", async () => {
  const error = { kind: "invalid-value", message: /takes no bits/ };
  await assertStreams(D.many(c.provide(1)), "00", [], error);
  await assertStreams(D.resync(c.provide(1)), "00", [], error);
  const loop: D<void> = D.tryOnce(c.constant(1)).concat(() => loop);
  await assertStreams(loop, "01 00", [undefined], error);
});

/** The values that are out once `input` has been pushed, with the stream still open. */
function valuesSoFar(decoder: D<unknown>, input: BinaryInput) {
  const seen: unknown[] = [];
  const sink = decoder.toSink((value) => seen.push(value));
  for (const bit of BitVector.view(input).grouped(1)) sink.push(bit);
  return seen;
}

const marked = c.constant(0x47).dropLeft(c.uint8);

Deno.test("a size limit ends the input in a stream as it does in memory", async () => {
  const codec = c.limitedSizeBytes(
    1,
    c.struct({ a: c.uint(4), b: c.optional(c.bitsRemaining, c.uint(4)) }),
  );
  await assertStreams(D.once(codec), "10", [codec.decode(hex`10`)]);
  const greedy = c.limitedSizeBytes(2, c.array(c.uint8));
  assert.deepEqual(valuesSoFar(D.once(greedy), hex`0102`), [[1, 2]]);
});

Deno.test("a false count does not hold up whatever goes on after it", async () => {
  const hello = new TextEncoder().encode("hello!");
  const either = c.choice(c.arrayOfN(c.uint32, marked), c.string(6));
  assert.deepEqual(valuesSoFar(D.once(either), hello), ["hello!"]);

  const counted = c.arrayOfN(c.uint16, marked);
  const text = D.once(c.string(6));
  const decoders = [
    D.tryOnce(counted).concat(text),
    D.tryMany(counted).concat(text),
    D.once(counted).map(String).handleErrorWith(() => text),
    D.many(counted).handleErrorWith(() => text),
  ];
  for (const decoder of decoders) {
    assert.deepEqual(valuesSoFar(decoder, hello), ["hello!"]);
    await assertStreams(decoder, "6865 / 6c6c6f21", ["hello!"]);
  }
  const found = D.resync(counted).map(({ kind }) => kind);
  assert.deepEqual(valuesSoFar(found, hex`ff 0001 4709`), ["left", "right"]);
});
