import assert from "node:assert/strict";
import { BitVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { BinaryReader, StreamDecoder } from "../../../stream/mod.ts";
import { Random } from "../../codec/_random.ts";
import { chunksOf, drain, openSource, settle } from "../_support.ts";
import { collect, content, cut, seekable, sources } from "./_support.ts";

/** Runs `check` on a reader of each kind of source. */
async function onEach(
  text: string,
  check: (reader: BinaryReader) => Promise<void>,
) {
  for (const [name, source] of Object.entries(sources(chunksOf(text)[0]))) {
    await using reader = BinaryReader.from(source);
    await check(reader).catch((cause) => {
      throw new Error(`Failed on ${name}`, { cause });
    });
  }
}

const short = (bitOffset: number) => ({ kind: "insufficient-bits", bitOffset });

Deno.test("random overlapping calls agree with a slice of bits, on every source", async () => {
  const bytes = content(0, 400);
  const bits = BitVector.view(bytes);
  const canSeek = Object.keys(seekable(bytes));
  for (let seed = 0; seed < 15; seed++) {
    for (const [name, source] of Object.entries(sources(bytes))) {
      const random = new Random(seed);
      const reader = BinaryReader.from(source);
      const actual: unknown[] = [];
      const expected: unknown[] = [];
      let at = 0;
      for (let step = 0; step < 25; step++) {
        const size = random.below(14);
        const width = seed % 2 ? random.between(1, 40) : 16;
        const number = c.uint(width).decode(bits.slice(at, at + width));
        const kind = random.below(canSeek.includes(name) ? 7 : 6);
        if (kind < 3) expected.push(number);
        if (kind === 0) actual.push(reader.peek(c.uint(width)));
        else if (kind === 1) actual.push(reader.read(c.uint(width)));
        else if (kind === 2) {
          const values = reader.decode(StreamDecoder.many(c.uint(width)));
          actual.push(values.next().then(({ value }) => value));
        } else if (kind === 3) reader.skip(size);
        else if (kind === 4) reader.stream(size).cancel();
        else if (kind === 5) {
          actual.push(collect(reader.stream(size)));
          expected.push(bits.slice(at, at + size * 8).toUint8Array());
        } else reader.seek((at = random.below(400)) / 8);
        at += [0, width, width, size * 8, size * 8, size * 8, 0][kind];
        if (random.flip()) await actual.at(-1);
      }
      assert.deepEqual(await Promise.all(actual), expected, `${seed} ${name}`);
      assert(!await reader.isAtEnd());
      assert.equal(reader.position, at / 8);
    }
  }
});

Deno.test("a failed read consumes nothing, and has its offset in the source", () =>
  onEach("0000 01 0203", async (reader) => {
    await reader.skip(2);
    const record = c.struct({ a: c.uint8, b: c.uint32 });
    await assert.rejects(reader.read(record), { ...short(24), path: ["b"] });
    await assert.rejects(reader.peek(c.constant(9)), { bitOffset: 16 });
    assert.equal(reader.position, 2);
    assert.equal(await reader.read(c.uint24), 0x010203);
    assert(await reader.isAtEnd());
    await assert.rejects(reader.read(c.uint8), short(40));
  }));

Deno.test("a codec that runs to the end reads all that is left", () =>
  onEach("00 616263646566676869", async (reader) => {
    await reader.skip(1);
    assert.equal(await reader.peek(c.utf8), "abcdefghi");
    assert.equal(await reader.read(c.utf8), "abcdefghi");
    assert.equal(await reader.read(c.utf8), "");
  }));

Deno.test("a source that ends inside a body gives what there is, and then an error", async () => {
  await onEach("00 010203", async (reader) => {
    await reader.skip(1);
    const { values, error } = await drain(reader.stream(4));
    assert.deepEqual(values.flatMap((piece) => [...piece]), [1, 2, 3]);
    assert.deepEqual([error?.kind, error?.bitOffset], ["insufficient-bits", 8]);
    assert(await reader.isAtEnd());
  });
  await onEach("00 010203", async (reader) => {
    await reader.skip(1);
    await assert.rejects(reader.skip(4), short(8));
    assert(await reader.isAtEnd());
  });
  await onEach("00 010203", async (reader) => {
    await reader.skip(1);
    await reader.stream(4).cancel();
    await assert.rejects(reader.isAtEnd(), short(8));
  });
});

Deno.test("the rest is a body too", async () => {
  await onEach("12345678", async (reader) => {
    await reader.read(c.uint(4));
    assert.equal(reader.position, 0.5);
    assert.deepEqual(
      await collect(reader.stream()),
      hex`234567`.toUint8Array(),
    );
    assert(await reader.isAtEnd());
    assert.equal((await collect(reader.stream())).length, 0);
  });
  await onEach("12345678", async (reader) => {
    await reader.stream().cancel();
    assert(await reader.isAtEnd());
  });
  const bits = BinaryReader.from(BitVector.high(12));
  assert.equal(bits.size, 1.5);
  await assert.rejects(collect(bits.stream()), short(8));
  assert.equal(await bits.read(c.uint(4)), 15);
});

Deno.test("only zero bits in a last byte are padding", async () => {
  for (const [text, isAtEnd] of [["abc0", true], ["abc1", false]] as const) {
    await onEach(text, async (reader) => {
      await reader.read(c.uint(12));
      assert.equal(await reader.isAtEnd(), isAtEnd);
    });
  }
  await onEach("", async (reader) => assert(await reader.isAtEnd()));
});

Deno.test("a source's failure comes after all that was whole, and stays", async () => {
  const failure = new Error("reset");
  const reader = BinaryReader.from(async function* () {
    yield* chunksOf("0001 00 / 02 03 / 04 / 05");
    throw failure;
  }());
  assert.equal(await reader.read(c.uint16), 1);
  assert.equal(await reader.read(c.uint16), 2);
  await assert.rejects(reader.read(c.cstring), (e) => e === failure);
  assert.equal(await reader.read(c.uint8), 3);
  const { values, error } = await drain(reader.stream(3));
  assert.deepEqual(values.flatMap((piece) => [...piece]), [4, 5]);
  assert.equal(error, failure);
  await assert.rejects(reader.isAtEnd(), (e) => e === failure);
});

Deno.test("nothing is asked of the source until a call needs it", async () => {
  const { stream, log } = openSource((i) => chunksOf("00/01/0203")[i]);
  const reader = BinaryReader.from(stream);
  await settle();
  assert.equal(log.pulls, 0);
  assert.equal(await reader.read(c.uint16), 1);
  const body = reader.stream(2).getReader();
  await settle();
  assert.equal(log.pulls, 2);
  await body.read();
  assert((await body.read()).done);
  await reader.skip(0);
  assert.equal((await collect(reader.stream(0))).length, 0);
  assert.equal(log.pulls, 3);
});

Deno.test("a read waits for an open body, and a cancel does not wait for the source", async () => {
  const { readable, writable } = new TransformStream<Uint8Array>();
  const writer = writable.getWriter();
  const reader = BinaryReader.from(readable);
  const body = reader.stream(4).getReader();
  const next = reader.read(c.uint8);
  writer.write(Uint8Array.of(1));
  assert.deepEqual((await body.read()).value, Uint8Array.of(1));
  const waiting = body.read();
  await settle();
  await body.cancel();
  assert((await waiting).done);
  assert.equal(reader.position, 4);
  writer.write(Uint8Array.of(2, 3));
  writer.write(Uint8Array.of(4, 5));
  assert.equal(await next, 5);
});

Deno.test("a source may reuse its buffer", async () => {
  const reader = BinaryReader.from(function* () {
    const buffer = new Uint8Array(3);
    for (const chunk of cut(content(0, 3000), 3)) {
      buffer.set(chunk);
      yield buffer;
    }
  }());
  for (let at = 0; at < 3000; at += 20) {
    const bytes = await reader.read(c.bytes(20).compact());
    assert.deepEqual(bytes.toUint8Array(), content(at, 20));
  }
});

Deno.test("a large record in small chunks is not started over for each", async () => {
  let decoded = 0;
  const item = c.uint8.xmap((n) => (decoded++, n), (n) => n);
  const record = c.arrayUntil(item, c.constant(0));
  const chunks = cut(new Uint8Array(20_001).fill(1, 0, 20_000), 10);
  assert.equal((await BinaryReader.from(chunks).read(record)).length, 20_000);
  assert(decoded < 60_000);
});

Deno.test("maxRecordBytes refuses a record at once, but not a body or a skip", async () => {
  const { stream } = openSource((i) => chunksOf("ff 0102030405060708")[i]);
  const reader = BinaryReader.from(stream, { maxRecordBytes: 2 });
  await assert.rejects(reader.read(c.string(c.uint8)), {
    kind: "limit-exceeded",
  });
  await reader.skip(4);
  assert.equal((await collect(reader.stream(5))).length, 5);
});

Deno.test("a StreamDecoder leaves the reader just after what it gave", async () => {
  const marked = c.constant(0x47).dropLeft(c.uint8);
  await onEach("4701 4702 4703 ff 4704 05", async (reader) => {
    for await (const value of reader.decode(StreamDecoder.many(marked))) {
      if (value === 1) break;
    }
    assert.equal(reader.position, 2);
    const rest = reader.decode(StreamDecoder.tryMany(marked));
    assert.deepEqual(await Array.fromAsync(rest), [2, 3]);
    assert.equal(await reader.read(c.uint8), 255);
    const { values, error } = await drain(
      reader.decode(StreamDecoder.many(marked)),
    );
    assert.deepEqual([values, error?.bitOffset], [[4], 72]);
    assert.equal(await reader.read(c.uint8), 5);
  });
});

Deno.test("calls can be made between a decoder's values", async () => {
  await onEach("02 6869 01 21", async (reader) => {
    const texts = [];
    for await (const size of reader.decode(StreamDecoder.many(c.uint8))) {
      texts.push(await new Response(reader.stream(size)).text());
    }
    assert.deepEqual(texts, ["hi", "!"]);
  });
  await onEach("01 02 03 04", async (reader) => {
    const two = StreamDecoder.isolate(16, StreamDecoder.many(c.uint8));
    const values = reader.decode(two);
    await values.next();
    assert.equal(await reader.read(c.uint16), 0x0203);
    await assert.rejects(values.next(), /isolate ends at bit 16/);
    assert.equal(await reader.read(c.uint8), 4);
  });
});

Deno.test("close cancels and unlocks the source, and fails every call", async () => {
  const closed = { name: "TypeError", message: /the reader is closed/ };
  const firsts = [
    (reader: BinaryReader) => reader.read(c.uint32),
    (reader: BinaryReader) => reader.skip(9),
    (reader: BinaryReader) => collect(reader.stream()),
    (reader: BinaryReader) => reader.stream(9).getReader().closed,
  ];
  for (const first of firsts) {
    const { stream, log } = openSource((i) => chunksOf("01")[i]);
    const reader = BinaryReader.from(stream);
    const calls = [first(reader), reader.isAtEnd(), collect(reader.stream(1))];
    const failures = calls.map((call) => assert.rejects(call, closed));
    await settle();
    await reader.close();
    await Promise.all([...failures, log.cancelled.promise, reader.close()]);
    assert(!stream.locked);
    await assert.rejects(reader.read(c.uint8), closed);
  }
});

Deno.test("close waits for a generator to finish, unless it is stuck", async () => {
  let isReleased = false;
  async function* source() {
    try {
      yield Uint8Array.of(1);
      await new Promise(() => {});
    } finally {
      await settle();
      isReleased = true;
    }
  }
  {
    await using reader = BinaryReader.from(source());
    await reader.read(c.uint8);
  }
  assert(isReleased);
  const stuck = BinaryReader.from(source());
  const read = assert.rejects(stuck.read(c.uint16), /closed/);
  await settle();
  await stuck.close();
  await read;
});

Deno.test("a stream is unlocked once it has ended, failed or been given up", async () => {
  const drained = ReadableStream.from(chunksOf("01"));
  await collect(BinaryReader.from(drained).stream());
  const failed = new ReadableStream({ pull: (c) => c.error(new Error("x")) });
  await assert.rejects(BinaryReader.from(failed).isAtEnd());
  const { stream, log } = openSource(() => Uint8Array.of(1));
  await BinaryReader.from(stream).stream().cancel();
  await log.cancelled.promise;
  assert(!drained.locked && !failed.locked && !stream.locked);
});

Deno.test("without Symbol.asyncDispose, the registered symbol closes it", async () => {
  const real = Symbol;
  let reader;
  Reflect.set(globalThis, "Symbol", { for: real.for, iterator: real.iterator });
  try {
    reader = BinaryReader.from(hex`01`);
  } finally {
    globalThis.Symbol = real;
  }
  await Reflect.get(reader, Symbol.for("Symbol.asyncDispose")).call(reader);
  await assert.rejects(reader.read(c.uint8), /closed/);
});

Deno.test("mistakes in a call are named, and leave the reader usable", async () => {
  for (const source of ["text", 42, null, {}, { size: -1, read() {} }]) {
    assert.throws(
      () => BinaryReader.from(source as never),
      /Cannot (read|use)/,
    );
  }
  const reader = BinaryReader.from([hex`01`]);
  assert.equal(reader.size, undefined);
  assert.throws(() => reader.seek(0), /Cannot seek in a stream/);
  assert.throws(() => reader.stream(-1), RangeError);
  await assert.rejects(reader.skip(0.5), RangeError);
  await assert.rejects(reader.read(7 as never), TypeError);
  assert.throws(() => reader.decode(c.uint8 as never), TypeError);
  assert.equal(await reader.read(c.uint8), 1);
  for (const position of [-1, 2, 0.1, NaN, 1n as never]) {
    assert.throws(() => BinaryReader.from(hex`01`).seek(position), RangeError);
  }
});
