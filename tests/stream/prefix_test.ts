import assert from "node:assert/strict";
import { BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { chunksOf, drain, openSource, settle } from "./_support.ts";

const marked = c.constant(0x47).dropLeft(c.uint8);

/** The remainder after each value, whether the input is whole or in single bytes. */
function assertRemainders(decoder: D<unknown>, text: string, rests: string[]) {
  const whole = BitVector.fromHex(text);
  for (const chunks of [[whole], [...whole.grouped(8)]]) {
    rests.forEach((rest, index) => {
      const { values, remainder } = decoder.decodePrefix(chunks);
      for (let i = 0; i <= index; i++) assert.ok(!values.next().done);
      assert.equal(BitVector.concat(remainder()).toHex(), rest);
    });
  }
}

Deno.test("decodePrefix hands back exactly what was not read", async () => {
  const chunks = chunksOf("01 / 02 03 / 04");
  const first = D.once(c.uint(12)).decodePrefix(chunks);
  assert.deepEqual([...first.values], [0x010]);
  assert.equal(BitVector.concat(first.remainder()).toHex(), "20304");

  const second = D.many(c.uint8).decodePrefix(ReadableStream.from(chunks));
  for await (const value of second.values) if (value === 2) break;
  assert.deepEqual(
    await Array.fromAsync(D.many(c.uint8).decode(second.remainder())),
    [3, 4],
  );

  const { stream, log } = openSource(() => Uint8Array.of(1));
  const third = D.once(c.constant(0)).decodePrefix(stream);
  assert.equal((await drain(third.values)).error?.kind, "invalid-value");
  assert.deepEqual(
    await Array.fromAsync(D.once(c.uint16).decode(third.remainder())),
    [257],
  );
  await log.cancelled.promise;
});

Deno.test("resync has not read on when it reports damage", () => {
  for (const confirm of [0, 1, 2]) {
    assertRemainders(D.resync(marked, { confirm }), "ff 4701 4702", [
      "47014702",
      "4702",
      "",
    ]);
  }
});

Deno.test("no operator reads past the value that it gives", () => {
  const bytes = D.many(c.uint8);
  const input = "01 02 03";
  assertRemainders(bytes, input, ["0203", "03", ""]);
  assertRemainders(bytes.map(String), input, ["0203", "03"]);
  assertRemainders(bytes.filter((n) => n === 2), input, ["03"]);
  assertRemainders(bytes.isolate(16), input, ["0203", "03"]);
  assertRemainders(bytes.flatMap(() => D.once(c.uint8)), input, ["03"]);
  assertRemainders(bytes.flatMap((n) => D.emits([n, n])), input, [
    "0203",
    "0203",
    "03",
  ]);
  assertRemainders(D.emits([1, 2]).concat(bytes), input, [
    "010203",
    "010203",
    "0203",
  ]);
  assertRemainders(D.bytes(1).concat(bytes), input, ["0203", "03"]);
  assertRemainders(D.many(marked).handleErrorWith(() => D.emit(0)), "4701 02", [
    "02",
    "02",
  ]);
});

Deno.test("a chunk that was being waited for goes to the remainder", async () => {
  const { readable, writable } = new TransformStream<Uint8Array>();
  const writer = writable.getWriter();
  const { values, remainder } = D.once(c.uint32).decodePrefix(readable);
  const pending = values.next();
  await writer.write(Uint8Array.of(1));
  await settle();
  const rest = Array.fromAsync(remainder());
  for (const byte of [2, 3]) await writer.write(Uint8Array.of(byte));
  await writer.close();
  assert.equal(BitVector.concat(await rest).toHex(), "010203");
  assert.equal((await pending).done, true);
});

Deno.test("a chain of prefixes does not deepen", async () => {
  const count = 20_000;
  const chunks = Array.from({ length: count / 2 }, () => hex`0001 0001`);
  const one = D.once(c.uint16);
  let sum = 0;

  let rest: Iterable<Uint8Array | BitVector> = [BitVector.concat(chunks)];
  for (let i = 0; i < count; i++) {
    const prefix = one.decodePrefix(rest);
    sum += prefix.values.next().value;
    rest = prefix.remainder() as typeof rest;
  }
  assert.deepEqual([sum, [...rest]], [count, []]);

  let later = D.empty.decodePrefix(ReadableStream.from(chunks)).remainder();
  for (let i = 0; i < count; i++) {
    const prefix = one.decodePrefix(later);
    sum -= (await prefix.values.next()).value;
    later = prefix.remainder();
  }
  assert.deepEqual([sum, await Array.fromAsync(later)], [0, []]);
});

Deno.test("a stream that has been drained, or has failed, is unlocked", async () => {
  const drained = ReadableStream.from(chunksOf("01 / 02"));
  const first = D.once(c.uint8).decodePrefix(drained);
  await drain(first.values);
  assert.equal(drained.locked, true);
  await drain(first.remainder());
  assert.equal(drained.locked, false);

  const usedUp = ReadableStream.from(chunksOf("0001 02"));
  const second = D.tryMany(c.uint16).decodePrefix(usedUp);
  await drain(second.values);
  assert.equal(usedUp.locked, false);
  const rest = await Array.fromAsync(second.remainder());
  assert.equal(BitVector.concat(rest).toHex(), "02");

  const error = new Error("reset");
  const failing = new ReadableStream({ pull: (source) => source.error(error) });
  const third = D.many(c.uint8).decodePrefix(failing);
  assert.equal((await drain(third.values)).error, error);
  assert.equal(failing.locked, false);
  assert.equal((await drain(third.remainder())).error, error);

  const { stream, log } = openSource(() => Uint8Array.of(1));
  await D.empty.decodePrefix(stream).remainder().return!();
  await log.cancelled.promise;
  assert.equal(stream.locked, false);
});
