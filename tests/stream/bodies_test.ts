// Bodies that pass through a stream without being held.

import assert from "node:assert/strict";
import { bin, BitVector, ByteVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { Machine } from "../../stream/_decoding/machine.ts";
import { StreamDecoder as D, StreamEncoder as E } from "../../stream/mod.ts";
import { opOf } from "../../stream/stream_decoder.ts";
import { assertStreams, chunksOf, drain, openSource } from "./_support.ts";

/** The pieces depend on the cuts, and their bytes do not. */
const bytesOf = (count?: number) => D.bytes(count).flatMap(D.emits);
const byte = D.once(c.uint8).map((n) => -n);
const short = (bitOffset: number) => ({ kind: "insufficient-bits", bitOffset });

Deno.test("bytes gives a count of bytes, or the rest", async () => {
  await assertStreams(bytesOf(3).concat(byte), "01 / 02 03 04", [1, 2, 3, -4]);
  await assertStreams(byte.concat(bytesOf()), "01 02 / / 03", [-1, 2, 3]);
  await assertStreams(D.bytes(0).concat(byte), "01", [-1]);
  await assertStreams(D.bytes(), "", []);
  for (const count of [-1, 1.5, NaN, Infinity, 2 ** 50, null as never]) {
    assert.throws(() => D.bytes(count), RangeError);
  }
});

Deno.test("bytes works at any bit offset, and leaves padding out", async () => {
  const data = Array.from({ length: 70 }, (_, i) => i * 7 % 256);
  for (const offset of [1, 7]) {
    const bits = BitVector.high(offset).concat(Uint8Array.from(data));
    const text = ByteVector.view(bits.toUint8Array()).toHex();
    const cut = `${text.slice(0, 6)}/${text.slice(6)}`;
    await assertStreams(D.ignore(offset).concat(bytesOf(70)), cut, data);
    await assertStreams(D.ignore(offset).concat(bytesOf()), cut, data);
  }
});

Deno.test("bytes and ignore stop at the end of an isolate", async () => {
  const input = "01 / 02 03";
  await assertStreams(bytesOf().isolate(16).concat(byte), input, [1, 2, -3]);
  await assertStreams(D.ignore().isolate(16).concat(byte), input, [-3]);
  await assertStreams(bytesOf(3).isolate(16), input, [], short(0));
  await assertStreams(bytesOf().isolate(12), input, [1], short(8));
});

Deno.test("input that ends inside a body gives what there was, and then the body's offset", async () => {
  const input = "01 02 / 03";
  await assertStreams(byte.concat(bytesOf(3)), input, [-1, 2, 3], {
    ...short(8),
    message: /up to byte 4: the input ends at byte 3/,
  });
  const isolated = byte.concat(bytesOf().isolate(24));
  await assertStreams(isolated, input, [-1, 2, 3], short(8));
  await assertStreams(D.ignore().isolate(32), input, [], short(0));
  const { values, error } = await drain(bytesOf().decode(bin`00000001 1`));
  assert.deepEqual([values, error?.bitOffset], [[1], 8]);
});

Deno.test("a source that fails inside a body passes on its own error, after the pieces", async () => {
  const error = new Error("reset");
  function* source() {
    yield* chunksOf("01 / 02");
    throw error;
  }
  const through = bytesOf(9).toTransformStream();
  const output = ReadableStream.from(source()).pipeThrough(through);
  assert.deepEqual(await drain(output), { values: [1, 2], error });
});

Deno.test("ignore with no size skips to the end, and waits for it", async () => {
  const decoder = byte.concat(D.ignore()).concat(D.emit(0));
  await assertStreams(decoder, "01 02 / 03", [-1, 0]);
  await assertStreams(decoder, "01", [-1, 0]);
  const sink = decoder.toSink(() => {});
  sink.push(hex`01 02`);
  assert.equal(sink.isFinished, false);
});

Deno.test("a body is not a record: its pieces are views, and nothing is kept", () => {
  const options = { maxRecordBytes: 4 };
  const chunks = [new Uint8Array(5000), new Uint8Array(5000)];
  const pieces = [...D.bytes(9000).decode(chunks, options)];
  assert.deepEqual(pieces.map((piece) => piece.length), [5000, 4000]);
  assert.ok(pieces.every((piece, i) => piece.buffer === chunks[i].buffer));

  const unaligned = D.ignore(3).concat(D.bytes(2 ** 40));
  for (const decoder of [D.bytes(), unaligned, D.ignore()]) {
    const m = new Machine(opOf(decoder), 256, options);
    for (let i = 0; i < 300; i++) {
      m.input.push(new Uint8Array(777));
      while (m.next().length > 0) continue;
      assert.ok(m.input.total - m.input.offset < 8);
      assert.ok(m.input.r.bytes.length <= 4096);
    }
  }
});

Deno.test("bytes counts past 2^32 bits", () => {
  const chunk = new Uint8Array(2 ** 24);
  let length = 0;
  const decoder = D.bytes(5 * 2 ** 30 - 1).concat(D.once(c.uint16));
  const sink = decoder.toSink((piece) =>
    length += (piece as Uint8Array).length
  );
  for (let i = 0; i < 320; i++) sink.push(chunk);
  assert.equal(length, 5 * 2 ** 30 - 1);
  assert.throws(() => sink.end(), short(length * 8));
});

function encoded<A>(encoder: E<A>, values: Iterable<A>) {
  return drain(
    ReadableStream.from(values).pipeThrough(encoder.toTransformStream()),
  );
}

const framed = (count?: number) =>
  E.emit(hex`aa`).concat(E.bytes(count)).concat(E.emit(hex`bb`));

Deno.test("an encoder passes a body on as it comes, with no copy", async () => {
  const chunk = new Uint8Array(1000);
  const { stream, log } = openSource(() => chunk);
  const through = framed(2 ** 40).toTransformStream();
  const reader = stream.pipeThrough(through).getReader();
  assert.deepEqual((await reader.read()).value, Uint8Array.of(0xaa));
  for (let i = 0; i < 5; i++) assert.ok((await reader.read()).value === chunk);
  assert.ok(log.pulls <= 7, `${log.pulls} pulls`);
  await reader.cancel();
});

Deno.test("an encoder's body may be any binary input, at any bit offset", async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(1)).fill(4);
  const pieces = [
    Uint8Array.of(1),
    hex`02`,
    new Uint8Array(0),
    Uint8Array.of(3).buffer,
    shared,
  ];
  for (
    const [prefix, expected] of [[bin``, "aa01020304bb"], [
      bin`1111`,
      "faa01020304bb0",
    ]] as const
  ) {
    const { values, error } = await encoded(
      E.emit(prefix).concat(framed(4)),
      pieces,
    );
    assert.deepEqual([BitVector.concat(values).toHex(), error], [
      expected,
      undefined,
    ]);
    assert.ok(values.every((value) => value.buffer instanceof ArrayBuffer));
  }
});

Deno.test("a body of the wrong size is an error, and gets no trailer", async () => {
  const cases = [
    [3, chunksOf("01 / 02"), "aa0102", /after 2 bytes: expected 3/],
    [2, chunksOf("01 / 02 / 03"), "aa0102", /more than 2 bytes/],
    [2, chunksOf("01 / 02 03"), "aa01", /more than 2 bytes/],
    [undefined, ["text" as never], "aa", /"text": expected bytes/],
  ] as const;
  for (const [count, pieces, written, message] of cases) {
    const { values, error } = await encoded(framed(count), pieces);
    assert.equal(BitVector.concat(values).toHex(), written);
    assert.equal(error?.bitOffset, written.length * 4);
    assert.match(error.message, message);
  }
});
