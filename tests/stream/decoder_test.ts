import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { assertStreams, drain } from "./_support.ts";

Deno.test("emit, emits, empty and raiseError read nothing", async () => {
  const error = new Error("stop");
  await assertStreams(
    D.emit(1).concat(D.empty).concat(D.emits([2, 3])).concat(D.once(c.uint8)),
    "04",
    [1, 2, 3, 4],
  );
  await assertStreams(D.emit(1).concat(D.raiseError(error)), "", [1], error);
});

Deno.test("flatMap runs its decoder between the values that choose it", () =>
  assertStreams(
    D.many(c.uint8).flatMap((size) => D.isolate(size * 8, D.many(c.uint(4))))
      .filter((n) => n > 0).map((n) => -n),
    "01 12 00 02 / 30 45",
    [-1, -2, -3, -4, -5],
  ));

Deno.test("the padding of byte input is not a record", async () => {
  await assertStreams(
    D.many(c.constant(c.uint(4), 7).dropLeft(c.uint8)),
    "7010",
    [1],
  );
  const { error } = await drain(D.many(c.uint(12)).decode(BitVector.low(13)));
  assert.equal(error?.bitOffset, 12);
});

Deno.test("ignore and isolate skip, and fail if the input ends first", async () => {
  const byte = D.once(c.uint8);
  const short = { kind: "insufficient-bits" };
  await assertStreams(D.ignore(12).concat(byte), "ff / f1 20", [0x12]);
  await assertStreams(D.isolate(24, byte).concat(byte), "01 02 / 03 04", [
    1,
    4,
  ]);
  await assertStreams(byte.concat(D.ignore(9)), "01 02", [1], {
    ...short,
    bitOffset: 8,
  });
  await assertStreams(D.isolate(24, D.many(c.uint8)), "01 02", [1, 2], short);
  await assertStreams(D.isolate(24, D.once(c.bytes())), "01 02", [], short);
  await assertStreams(D.isolate(8, D.once(c.uint16)), "01 02", [], short);
  await assertStreams(D.isolate(8, D.isolate(16, byte)), "01 02", [], short);
});

Deno.test("a handler resumes at the failing record, or after the failing isolate", async () => {
  const zeros = D.many(c.constant(0).dropLeft(c.uint8));
  await assertStreams(
    zeros.handleErrorWith(() => D.once(c.bytes())),
    "0001 0102",
    [1, hex`0102`],
  );
  const frames = D.many(c.uint8).flatMap((size) =>
    D.isolate(size * 8, zeros).handleErrorWith(() => D.emit("bad"))
  );
  await assertStreams(frames, "05 0001 ff / ffff 02 0002", [1, "bad", 2]);
});

Deno.test("a handler catches what is inside it, and nothing that comes after", async () => {
  const error = new Error("three");
  const check = (n: number) => {
    if (n === 3) throw error;
    return n;
  };
  const bytes = D.many(c.uint8);
  await assertStreams(
    bytes.map(check).handleErrorWith(() => D.once(c.uint16)),
    "01 03 0004",
    [1, 4],
  );
  await assertStreams(
    bytes.handleErrorWith(() => D.emit(0)).map(check),
    "01 03 04",
    [1],
    error,
  );
  await assertStreams(
    bytes.handleErrorWith(() => D.emit(0)).flatMap(() => D.raiseError(error)),
    "01",
    [],
    error,
  );
  const retry: D<void> = D.many(c.constant(0)).handleErrorWith(() => retry);
  await assertStreams(retry, "00 01", [undefined], {
    kind: "invalid-value",
    bitOffset: 8,
  });
});

Deno.test("recursion ends with the input, but not in the middle of a record", async () => {
  const loop: D<number> = D.once(c.uint16).concat(() => loop);
  await assertStreams(loop, "0001 0002", [1, 2]);
  await assertStreams(loop, "0001 02", [1], { kind: "insufficient-bits" });
  const lenient = (): D<number> => D.tryOnce(c.uint16).concat(lenient);
  await assertStreams(lenient(), "0001", [1]);
});

Deno.test("no depth of composition overflows the stack", () => {
  const count = 100_000;
  const input = new Uint8Array(count);
  const sum = (total: number): D<number> =>
    D.once(c.uint8).flatMap((n) =>
      D.emit(total + n + 1).concat(() => sum(total + n + 1))
    );
  assert.equal([...sum(0).decode(input)].at(-1), count);

  let [joined, mapped] = [D.empty as D<number>, D.once(c.uint8)];
  const one = mapped;
  for (let i = 0; i < count; i++) {
    [joined, mapped] = [
      joined.concat(one),
      mapped.map((n) => n + 1),
    ];
  }
  assert.equal([...joined.decode(input)].length, count);
  assert.deepEqual([...mapped.decode(input)], [count]);
});

Deno.test("strict makes a plain decoder", () => {
  const codec = c.struct({
    head: c.uint8,
    rest: D.tryMany(c.uint16).strict().decodeOnly(),
    tail: c.uint8,
  });
  assert.deepEqual(codec.decode(hex`09 0001 0002 03`), {
    head: 9,
    rest: [1, 2],
    tail: 3,
  });
  const failing = c.struct({
    head: c.uint8,
    rest: D.many(c.uint16).strict().decodeOnly(),
  });
  assert.throws(() => failing.decode(hex`09 0001 02`), {
    kind: "insufficient-bits",
    path: ["rest"],
    bitOffset: 24,
  });
});

Deno.test("a sink can be pushed to from its own callback, and outlives one that throws", () => {
  const seen: number[] = [];
  const sink = D.many(c.uint8).toSink((n) => {
    seen.push(n);
    if (n === 1) sink.push(hex`03`);
    if (n === 4) throw new Error("mine");
  });
  sink.push(hex`01 02`);
  assert.throws(() => sink.push(hex`04 05`), /mine/);
  assert.equal(sink.isFinished, false);
  sink.end();
  assert.deepEqual([seen, sink.isFinished], [[1, 2, 3, 4, 5], true]);
  assert.throws(() => sink.push(hex`06`), TypeError);
});

Deno.test("a chunk that is not binary is a TypeError, after the values before it", async () => {
  const source = ReadableStream.from([Uint8Array.of(1), "text" as never]);
  const { values, error } = await drain(
    source.pipeThrough(D.many(c.uint8).toTransformStream()),
  );
  assert.deepEqual([values, error?.name], [[1], "TypeError"]);
});

Deno.test("only a recursion may end quietly, and only a recursion is stuck", async () => {
  const [byte, short] = [D.once(c.uint8), { kind: "insufficient-bits" }];
  await assertStreams(
    byte.concat(() => D.tryMany(c.constant(1))).concat(byte),
    "09",
    [9],
    short,
  );
  await assertStreams(
    byte.concat(D.once(c.uint16).handleErrorWith(() => byte)),
    "01",
    [1],
    short,
  );

  const checked = D.once(c.constant(1).dropLeft(c.uint8)).flatMap((n) =>
    n ? D.emit(n) : D.raiseError("zero")
  );
  const frame = D.isolate(16, checked).handleErrorWith(() => D.empty);
  await assertStreams(
    D.emits([1, 2, 3]).flatMap(() => frame),
    "0100 0909 0105",
    [5],
  );
  const first: D<number> = D.isolate(16, checked).handleErrorWith(() => first);
  await assertStreams(first, "0100 0909 0105", [5]);
  const nothing = () => D.empty;
  await assertStreams(
    D.emits([1, 2]).flatMap(() => D.empty.concat(nothing)),
    "00",
    [],
  );
});

Deno.test("a record cut by a chunk's end leaves no state behind", () => {
  const record = c.primitive<number>({
    name: "own",
    decode: (input) => input.uint(24),
    encode() {},
  });
  const chunks = Array.from({ length: 900 }, () => new Uint8Array(10));
  assert.equal(
    [...D.emit(0).flatMap(() => D.many(record)).decode(chunks)].length,
    3000,
  );
});

Deno.test("reading ahead does not multiply empty elements", () => {
  let made = 0;
  const decoder = D.many(
    c.arrayOfN(c.uint16, c.provide(0).xmap(() => made++, () => 0 as const)),
  );
  const input = new Uint8Array(120).fill(0xff);
  decoder.decode(input).next();
  assert.ok(made < 4 * 65536, `${made}`);
  assert.throws(() => decoder.strict().decode(input), {
    kind: "limit-exceeded",
  });
});

Deno.test("isolate is also a method", () =>
  assertStreams(D.many(c.uint8).isolate(16), "010203", [1, 2]));

Deno.test("with required, concat's function does not hide a missing value", async () => {
  const [head, next] = [D.once(c.uint8), () => D.once(c.uint32)];
  const required = head.concat(next, { required: true });
  await assertStreams(head.concat(next), "01", [1]);
  await assertStreams(required, "01 00000002", [1, 2]);
  await assertStreams(required, "01", [1], {
    kind: "insufficient-bits",
    bitOffset: 8,
  });
  // Only the round that has begun is required.
  const loop: D<number> = required.concat(() => loop);
  await assertStreams(loop, "01 00000002", [1, 2]);
  await assertStreams(loop, "01 00000002 03", [1, 2, 3], {
    kind: "insufficient-bits",
    bitOffset: 48,
  });
});

Deno.test("strict finds the end where array does", () => {
  const outcome = (
    codec: c.Decoder<unknown>,
    input: Uint8Array | BitVector,
  ) => {
    const result = codec.tryDecode(input);
    return result.ok ? result.value : result.error.kind;
  };
  const strict = (item: c.Codec<number>) => D.many(item).strict().decodeOnly();
  assert.deepEqual(c.tuple(c.uint(4), strict(c.uint8)).decode(hex`1ab0`), [1, [
    0xab,
  ]]);
  const items = [c.uint(3), c.uint8, c.uint(12), c.vint];
  for (const item of items) {
    for (let offset = 1; offset <= 8; offset++) {
      for (let length = 1; length < 5; length++) {
        const input = new Uint8Array(length).fill(0x11);
        assert.deepEqual(
          outcome(c.tuple(c.uint(offset), strict(item)), input),
          outcome(c.tuple(c.uint(offset), c.array(item)), input),
        );
      }
    }
  }
});

Deno.test("chunks may come from another realm", async () => {
  const [array, buffer, view] = runInNewContext(
    "[Uint8Array.of(0), Uint8Array.of(1, 0).buffer, new DataView(Uint8Array.of(2).buffer)]",
  );
  assert.ok(!(array instanceof Uint8Array));
  const words = D.many(c.uint16);
  assert.deepEqual([...words.decode([array, buffer, view])], [1, 2]);
  for (const whole of [array, view]) {
    assert.equal([...D.many(c.uint8).decode(whole as Uint8Array)].length, 1);
  }
  assert.deepEqual([...words.decode(buffer as ArrayBuffer)], [256]);
  const source = ReadableStream.from([array, buffer, view]);
  const values = source.pipeThrough(words.toTransformStream());
  assert.deepEqual(await Array.fromAsync(values), [1, 2]);
});
