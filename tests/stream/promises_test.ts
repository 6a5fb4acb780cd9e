// The promises of docs/streams.md. The first is in tests/codec/laws/.

import assert from "node:assert/strict";
import { BitVector, type ByteVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { Machine } from "../../stream/_decoding/machine.ts";
import * as ops from "../../stream/_decoding/ops/mod.ts";
import { nodeOf } from "../../codec/_engine/codec.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { assertStreams, drain, openSource, settle } from "./_support.ts";

Deno.test("promise 2: a value is emitted at its last bit", () => {
  const codec = c.tuple(
    c.uint(3),
    c.arrayOfN(c.uint(2), c.cstring),
    c.optional(c.bool, c.vint),
  );
  const values: c.Infer<typeof codec>[] = [[1, ["ab", ""], 300], [
    2,
    [],
    undefined,
  ], [3, ["c".repeat(99)], 0]];
  let pushed = 0;
  const times: number[] = [];
  const sink = D.many(codec).toSink(() => times.push(pushed));
  for (const bit of c.array(codec).encodeBits(values).grouped(1)) {
    pushed++;
    sink.push(bit);
  }
  assert.deepEqual(
    times,
    values.map((_, i) =>
      c.array(codec).encodeBits(values.slice(0, i + 1)).size
    ),
  );
});

Deno.test("promise 2: a batch does not wait to fill, nor an isolate for its end", async () => {
  const { stream } = openSource((i) =>
    i ? undefined : Uint8Array.of(0, 1, 0, 2, 0)
  );
  const reader = stream.pipeThrough(
    D.isolate(8000, D.many(c.uint16)).toChunkStream(),
  ).getReader();
  assert.deepEqual((await reader.read()).value?.toArray(), [1, 2]);
  await reader.cancel();
});

Deno.test("promise 3: an error's offset is in the whole stream, after all the values", () =>
  assertStreams(
    D.many(c.struct({ a: c.uint8, b: c.string(1) })).map(({ a }) => a),
    "0161".repeat(600) + "/" + "0161".repeat(300) + "01/ff",
    Array(900).fill(1),
    { path: ["b"], bitOffset: 900 * 16 + 8 },
  ));

Deno.test("promise 3: values come before the source's own error", async () => {
  const error = new Error("connection reset");
  function* source() {
    yield new Uint8Array(2001);
    throw error;
  }
  const decoder = D.many(c.uint16).handleErrorWith(() => D.emit(-1));
  for (
    const run of [
      () => decoder.decode(source()),
      () => decoder.decode(ReadableStream.from(source())),
      () =>
        ReadableStream.from(source()).pipeThrough(decoder.toTransformStream()),
    ]
  ) {
    assert.deepEqual(await drain(run()), {
      values: Array(1000).fill(0),
      error,
    });
  }
});

Deno.test("promise 3: the try forms leave a cut record as the remainder", async () => {
  const rest = D.once(c.bytes());
  await assertStreams(D.tryMany(c.uint16).concat(rest), "0001 / 02", [
    1,
    hex`02`,
  ]);
  await assertStreams(D.tryOnce(c.uint16).concat(rest), "02", [hex`02`]);
  await assertStreams(D.once(c.uint16), "", [], { kind: "insufficient-bits" });
});

Deno.test("promise 4: a record past the limit is refused as soon as that is known", async () => {
  const error = { kind: "limit-exceeded", bitOffset: 0 };
  for (const codec of [c.bytes(c.uint32), c.arrayOfN(c.uint32, c.uint16)]) {
    assert.throws(
      () => D.tryMany<unknown>(codec).toSink(() => {}).push(hex`04000000`),
      error,
    );
  }
  for (const codec of [c.cstring, c.utf8]) {
    const sink = D.many(codec).toSink(() => {}, { maxRecordBytes: 3 });
    sink.push(hex`6161`);
    assert.throws(() => sink.push(hex`6161`), error);
  }
  await assertStreams(D.many(c.cstring), "616100 61616100", ["aa"], {
    ...error,
    bitOffset: 24,
  }, { maxRecordBytes: 3 });
});

Deno.test("promise 4: only the record in progress is held, and nothing that is ignored", () => {
  const record = ops.many(nodeOf(c.bytes(1000)), false);
  for (
    const op of [record, ops.ignore(2 ** 40), ops.isolate(2 ** 40, record)]
  ) {
    const m = new Machine(op, 256);
    for (let i = 0; i < 3000; i++) {
      m.input.push(new Uint8Array(777));
      while (m.next().length);
      assert.ok(m.input.r.bytes.length <= 4096);
    }
  }
});

Deno.test("promise 5: backpressure reaches the source, even inside one chunk", async () => {
  let decoded = 0;
  const decoder = D.many(c.uint8.map((n) => (decoded++, n)));
  for (
    const through of [
      decoder.toTransformStream(),
      decoder.toChunkStream({ maxSize: 100 }),
    ]
  ) {
    decoded = 0;
    const { stream, log } = openSource(() => new Uint8Array(100_000));
    const reader = stream.pipeThrough<unknown>(through).getReader();
    await reader.read();
    await settle();
    assert.ok(
      log.pulls <= 2 && decoded <= 2048,
      `${log.pulls} pulls, ${decoded} values`,
    );
    await reader.cancel("enough");
    assert.equal(await log.cancelled.promise, "enough");
  }
});

Deno.test("promise 5: finishing, failing or breaking cancels a source that is still open", async () => {
  const runs = [
    (source: ReadableStream<Uint8Array>) =>
      source.pipeThrough(D.once(c.uint8).toTransformStream()),
    (source: ReadableStream<Uint8Array>) => D.once(c.uint8).decode(source),
    (source: ReadableStream<Uint8Array>) =>
      D.many(c.uint8.downcast((n) => n < 2)).decode(source),
    async function* (source: ReadableStream<Uint8Array>) {
      for await (const value of D.many(c.uint8).decode(source)) {
        yield value;
        break;
      }
    },
  ];
  for (const run of runs) {
    const { stream, log } = openSource((i) =>
      i ? undefined : Uint8Array.of(1, 2)
    );
    assert.deepEqual((await drain(run(stream))).values, [1]);
    await log.cancelled.promise;
  }
});

Deno.test("decoded views stay right as later chunks arrive", () => {
  const data = Uint8Array.from({ length: 30_000 }, (_, i) => i % 251);
  for (const size of [7, 1001]) {
    const views: ByteVector[] = [
      ...D.many(c.bytes(300)).decode(BitVector.view(data).grouped(size * 8)),
    ];
    assert.ok(BitVector.concat(views).equals(data));
  }
});

Deno.test("a source may reuse its buffer for the next chunk", () => {
  function* source() {
    const buffer = new Uint8Array(3);
    for (let i = 0; i < 12; i += 3) {
      yield (buffer.set([i, i + 1, i + 2]), buffer);
    }
  }
  assert.deepEqual([...D.many(c.uint32).decode(source())], [
    0x010203,
    0x04050607,
    0x08090a0b,
  ]);
});

Deno.test("promise 5: a source that is slow to close, or fails to, does not hold up the outcome", async () => {
  const [branch, other] = openSource((i) => i ? undefined : Uint8Array.of(1))
    .stream.tee();
  assert.deepEqual(await Array.fromAsync(D.once(c.uint8).decode(branch)), [1]);
  assert.equal(branch.locked, false);
  await other.cancel();

  const failing = new ReadableStream({
    start: (controller) => controller.enqueue(Uint8Array.of(1)),
    cancel: () => Promise.reject(new Error("cannot close")),
  });
  assert.equal(
    (await drain(D.once(c.constant(0)).decode(failing))).error?.kind,
    "invalid-value",
  );
});

Deno.test("promise 5: return cancels the source before the first read, and during one", async () => {
  for (const isReading of [false, true]) {
    const { stream, log } = openSource((i) =>
      i ? undefined : Uint8Array.of(0x61)
    );
    const values = D.once(c.utf8).decode(stream);
    const pending = isReading && values.next();
    await settle();
    await values.return!();
    await log.cancelled.promise;
    if (pending) assert.equal((await pending).done, true);
  }
});
