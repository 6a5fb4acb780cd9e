import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { BinaryReader } from "../../../stream/mod.ts";
import { drain, settle } from "../_support.ts";
import { collect, content, recorded } from "./_support.ts";

const MiB = 2 ** 20;

Deno.test("seeking, skipping and the test for the end fetch nothing", async () => {
  const { source, log } = recorded(2 ** 45);
  const reader = BinaryReader.from(source);
  assert.equal(reader.size, 2 ** 45);
  await reader.skip(2 ** 40);
  await reader.stream(2 ** 40).cancel();
  assert(!await reader.isAtEnd());
  reader.seek(2 ** 45);
  assert(await reader.isAtEnd());
  assert.deepEqual(log.reads, []);
  reader.seek(2 ** 45 - 1);
  assert.equal(await reader.peek(c.uint8), content(2 ** 45 - 1, 1)[0]);
  await assert.rejects(reader.read(c.uint16), { bitOffset: 2 ** 48 - 8 });
});

Deno.test("reading in order asks for more and more, and a large record at once", async () => {
  const { source, log } = recorded(1e9);
  const reader = BinaryReader.from(source);
  while (reader.position < 4e6) await reader.read(c.bytes(1000));
  assert(log.reads.length <= 7);
  log.reads.length = 0;
  reader.seek(5e8);
  const record = await reader.read(c.bytes(3e6));
  assert.deepEqual(record.toUint8Array(), content(5e8, 3e6));
  assert.deepEqual(log.reads, [[5e8, 3e6 + 16384]]);
});

Deno.test("going back costs nothing while it is cached, and the cache is bounded", async () => {
  for (const [maxCacheBytes, reads] of [[MiB, 10], [50_000, 20]]) {
    const { source, log } = recorded(1e9);
    const reader = BinaryReader.from(source, { maxCacheBytes });
    for (let i = 0; i < 20; i++) {
      reader.seek(i % 10 * MiB);
      assert.equal(await reader.read(c.uint8), content(i % 10 * MiB, 1)[0]);
    }
    assert.equal(log.reads.length, reads);
  }
});

Deno.test("a large body comes in bounded reads, as it is pulled", async () => {
  const { source, log } = recorded(1e10);
  const body = BinaryReader.from(source).stream().getReader();
  await body.read();
  await body.read();
  await settle();
  assert.deepEqual(log.reads, [[0, 4 * MiB], [4 * MiB, 4 * MiB]]);
});

Deno.test("a source's own stream carries a large body, less what is cached", async () => {
  const { source } = recorded(1e9);
  const events: unknown[] = [];
  const reader = BinaryReader.from({
    ...source,
    stream(offset, length) {
      events.push([offset, length]);
      return new ReadableStream({
        // It ignores `length`, which must not matter.
        pull: (out) => out.enqueue(content((offset += 7777) - 7777, 7777)),
        cancel: () => void events.push("cancelled"),
      });
    },
  });
  reader.seek(999_000);
  await reader.peek(c.uint8);
  reader.seek(0);
  assert.deepEqual(await collect(reader.stream(1e6)), content(0, 1e6));
  for await (const _ of reader.stream()) if (reader.position > 2e6) break;
  await settle();
  assert.deepEqual(events, [
    [0, 999_000],
    "cancelled",
    [1_015_385, 1e9 - 1_015_385],
    "cancelled",
  ]);
});

Deno.test("a body can be cancelled while its bytes are on their way", async () => {
  for (const size of [10, 1e6]) {
    const gate = Promise.withResolvers<void>();
    const reader = BinaryReader.from({
      size: 1e9,
      read: (offset, length) =>
        gate.promise.then(() => content(offset, length)),
    });
    const body = reader.stream(size).getReader();
    body.read();
    await settle();
    await body.cancel();
    const next = reader.read(c.bytes(40_000));
    gate.resolve();
    assert.deepEqual((await next).toUint8Array(), content(size, 40_000));
  }
});

Deno.test("an over-long read is cut, unless it cannot be the right bytes", async () => {
  const bytes = content(0, 100_000);
  const toEnd = BinaryReader.from({
    size: bytes.length,
    read: (offset) => Promise.resolve(bytes.subarray(offset)),
  });
  toEnd.seek(7);
  assert.deepEqual(await collect(toEnd.stream(50_000)), content(7, 50_000));
  const whole = BinaryReader.from({
    size: bytes.length,
    read: () => Promise.resolve(bytes),
  });
  whole.seek(7);
  await assert.rejects(whole.read(c.uint8), /go past its size of 100000/);
});

Deno.test("a source that stops short of its size gives all that it has first", async () => {
  const bytes = content(0, 10);
  const reader = BinaryReader.from({
    size: 1e6,
    read: (offset) => Promise.resolve(bytes.subarray(offset)),
  });
  await reader.read(c.uint64);
  const cutShort = { kind: "insufficient-bits", bitOffset: 80 };
  await assert.rejects(reader.read(c.uint32), cutShort);
  reader.seek(0);
  const { values, error } = await drain(reader.stream(20));
  assert.deepEqual([values, error?.kind], [[bytes], cutShort.kind]);
});

Deno.test("a failure is passed on, and the read can be made again", async () => {
  const failure = new Error("timeout");
  const answers = [
    () => Promise.reject(failure),
    () => {
      throw failure;
    },
    () => Promise.resolve(null as never),
    () => Promise.resolve(Uint8Array.of(1, 2)),
  ];
  const reader = BinaryReader.from({ size: 2, read: () => answers.shift()!() });
  await assert.rejects(reader.read(c.uint16), (e) => e === failure);
  await assert.rejects(reader.read(c.uint16), (e) => e === failure);
  await assert.rejects(reader.read(c.uint16), /gave null, not a Uint8Array/);
  assert.equal(await reader.read(c.uint8), 1);
});

Deno.test("a value stays as it is when the source reuses its buffer", async () => {
  const buffer = new Uint8Array(100);
  const reader = BinaryReader.from({
    size: 1000,
    read(offset) {
      buffer.set(content(offset, 100));
      return Promise.resolve(buffer);
    },
  });
  const first = await reader.read(c.bytes(100));
  await reader.read(c.bytes(100));
  assert.deepEqual(first.toUint8Array(), content(0, 100));
});
