// WebSocket frames (RFC 6455, section 5), from the public API alone.
import assert from "node:assert/strict";
import { ByteVector, hex, StreamDecoder, StreamEncoder } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "../codec/_support.ts";

const atLeast = (min: number, codec: c.Codec<number>) =>
  codec.downcast((n) => n >= min, { expected: `a length of ${min} or more` });

// 126 and 127 stand for a longer field, and only the shortest form is valid.
const length16 = atLeast(126, c.uint16);
const length64 = atLeast(0x10000, c.asNumber(c.uint64));
const payloadLength = c.uint(7).consume(
  (n) => n === 127 ? length64 : n === 126 ? length16 : c.provide(n),
  (length) => length > 0xffff ? 127 : Math.min(length, 126),
);

/** Masking is its own inverse. */
function applyMask<F extends { key?: ByteVector; payload: ByteVector }>(
  frame: F,
): F {
  if (!frame.key) return frame;
  const key = frame.key.toUint8Array();
  const bytes = frame.payload.toUint8Array().map((b, i) => b ^ key[i % 4]);
  return { ...frame, payload: ByteVector.view(bytes) };
}

const controls = new Set(["close", "ping", "pong"]);

const frame = c.struct({
  fin: c.bool,
  reserved: c.constant(c.uint(3), 0),
  opcode: c.mappedEnum(c.uint(4), {
    continuation: 0,
    text: 1,
    binary: 2,
    close: 8,
    ping: 9,
    pong: 10,
  }),
  masked: c.derived(c.bool),
  length: c.derived(payloadLength),
}).append(({ masked, length }) => ({
  key: c.optional(masked, c.bytes(4)),
  payload: c.bytes(length),
})).downcast(
  ({ fin, opcode, payload }) =>
    !controls.has(opcode) || (fin && payload.size <= 125),
  { expected: "a whole control frame of at most 125 bytes" },
).xmap(applyMask, applyMask);
type Frame = c.Infer<typeof frame>;

const text = ByteVector.encodeUtf8;
const key = hex`37fa213d`;
const binary = (size: number): Frame => ({
  fin: true,
  opcode: "binary",
  payload: ByteVector.view(new Uint8Array(size).map((_, i) => i)),
});

/** The short examples of section 5.7. */
const examples: [Frame, string][] = [
  [{ fin: true, opcode: "text", payload: text("Hello") }, "8105 48656c6c6f"],
  [
    { fin: true, opcode: "text", key, payload: text("Hello") },
    "8185 37fa213d 7f9f4d5158",
  ],
  [{ fin: false, opcode: "text", payload: text("Hel") }, "0103 48656c"],
  [{ fin: true, opcode: "continuation", payload: text("lo") }, "8002 6c6f"],
  [{ fin: true, opcode: "ping", payload: text("Hello") }, "8905 48656c6c6f"],
  [
    { fin: true, opcode: "pong", key, payload: text("Hello") },
    "8a85 37fa213d 7f9f4d5158",
  ],
];
const frames = [...examples.map(([value]) => value), binary(256), binary(0)];
const wire = ByteVector.view(c.array(frame).encode(frames));

/** An absent key may be missing or `undefined`. */
const full = (value: Frame) => ({ key: undefined, ...value });

Deno.test("WebSocket: the examples of RFC 6455", () => {
  for (const [value, bytes] of examples) assertCodes(frame, full(value), bytes);
});

Deno.test("WebSocket: a length takes its shortest form", () => {
  for (
    const [size, header] of [
      [0, hex`8200`],
      [125, hex`827d`],
      [126, hex`827e 007e`],
      [256, hex`827e 0100`],
      [65535, hex`827e ffff`],
      [65536, hex`827f 0000000000010000`],
    ] as const
  ) {
    const value = binary(size);
    const bytes = header.concat(value.payload);
    assert.ok(bytes.equals(frame.encode(value)), `${size}`);
    assert.ok(frame.decode(bytes).payload.equals(value.payload), `${size}`);
  }
});

Deno.test("WebSocket: frames that break the protocol are refused", () => {
  const length = { kind: "invalid-value", path: ["length"], bitOffset: 9 };
  assertUndecodable(frame, "827e 007d", length);
  assertUndecodable(frame, "827f 000000000000ffff", length);
  assertUndecodable(frame, "827f 8000000000000000", length);
  assertUndecodable(frame, "c100", { path: ["reserved"] });
  assertUndecodable(frame, "8300", { kind: "unknown-discriminator", tag: 3 });
  assertUndecodable(frame, "0900", { kind: "invalid-value" });
  assertUnencodable(frame, { ...binary(126), opcode: "ping" });
  assertUnencodable(frame, { ...binary(1), key: hex`01` }, { path: ["key"] });
});

Deno.test("WebSocket: a stream does not depend on its chunks", async () => {
  const decoder = StreamDecoder.many(frame);
  for (const size of [1, 2, 3, 5, 7, 64, wire.size]) {
    assertSame([...decoder.decode(wire.grouped(size))], frames.map(full));
  }
  for (let at = 0; at <= 60; at++) {
    assertSame([...decoder.decode(wire.splitAt(at))], frames.map(full));
  }
  const echoed = ReadableStream.from(wire.grouped(3))
    .pipeThrough(decoder.toTransformStream())
    .pipeThrough(StreamEncoder.many(frame).toTransformStream());
  assert.ok(wire.equals(await ByteVector.fromStream(echoed)));
});

Deno.test("WebSocket: a sink delivers a frame with its last byte", () => {
  const seen: Frame[] = [];
  const sink = StreamDecoder.many(frame).toSink((value) => seen.push(value));
  for (const [index, value] of frames.entries()) {
    for (const byte of frame.encode(value)) {
      assert.equal(seen.length, index);
      sink.push(Uint8Array.of(byte));
    }
  }
  assertSame(seen, frames.map(full));
  sink.push(hex`8105 48`);
  assert.throws(() => sink.end(), { kind: "insufficient-bits" });
});

Deno.test("WebSocket: a huge frame is refused at its header", () => {
  const seen: string[] = [];
  const sink = StreamDecoder.many(frame)
    .toSink(({ opcode }) => seen.push(opcode), { maxRecordBytes: 1024 });
  assert.throws(() => sink.push(hex`8900 827f 0000010000000000`), {
    kind: "limit-exceeded",
  });
  assert.deepEqual(seen, ["ping"]);
});
