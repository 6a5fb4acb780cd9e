// What must hold for every codec in a stream.

import assert from "node:assert/strict";
import { BitVector } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { assertSame, builtWith, plain } from "../_support.ts";
import type { AnyCodec } from "./_format.ts";
import { cut, damaged } from "./_inputs.ts";
import { randomDecoder, withoutErrors } from "./_operators.ts";
import { collect, outcome, type summary } from "./_outcomes.ts";
import { limits, type Subject } from "./_subject.ts";

const unbounded = { ...limits, maxRecordBytes: Infinity };
/** A search through damage is quadratic. */
const MAX_SEARCH_BITS = 2400;

function recordsOf({ rng, format, paths }: Subject) {
  // The marker keeps a record from being empty, or short enough to pass for padding.
  const record = rng.pick(paths).dropRight(c.constant(0x5a));
  const values = rng.times(rng.below(5), () => format.value());
  const whole = BitVector.concat(
    values.map((value) => record.encodeBits(value)),
  );
  return { record, values, whole };
}

/** Whether a record of 8 bits or more could start at `offset`, or only padding is left. */
function hasMore(input: BitVector, offset: number) {
  return input.size - offset >= (input.size % 8 === 0 ? 8 : 1);
}

/** What `many` must give, from decoding in memory. */
function manyInMemory(record: AnyCodec, input: BitVector) {
  let offset = 0;
  const { seen, error } = collect(function* () {
    while (hasMore(input, offset)) {
      const { value, remainder } = record.decodePrefix(
        input.drop(offset),
        limits,
      );
      offset = input.size - remainder.size;
      yield value;
    }
  }());
  return {
    seen,
    place: error && [error.kind, error.path, error.bitOffset + offset],
  };
}

/** What `resync` must give, from trying each byte in memory. */
function resyncInMemory(record: AnyCodec, input: BitVector) {
  const items = [];
  let [offset, goodEnd] = [0, 0];
  const report = (end: number) => {
    if (end > goodEnd) {
      items.push({ bitOffset: goodEnd, bitLength: end - goodEnd });
    }
  };
  while (hasMore(input, offset)) {
    const result = record.tryDecodePrefix(input.drop(offset), limits);
    if (!result.ok) {
      if (result.error.kind === "callback-failed") return items;
      offset += 8;
      continue;
    }
    report(offset);
    items.push({ value: plain(result.value) });
    offset = goodEnd = input.size - result.remainder.size;
  }
  report(Math.min(offset, input.size));
  return items;
}

/** `many`, `strict` and `resync` give what decoding in memory does, under any cuts. */
export function checkRecords(subject: Subject) {
  const { rng } = subject;
  const { record, values, whole } = recordsOf(subject);
  const many = builtWith(
    rng.pick(["never", "eager"]),
    () => StreamDecoder.many(record),
  );
  assert.deepEqual(collect(many.decode(cut(rng, whole))), {
    seen: plain(values),
    error: undefined,
  });
  const prefix = BitVector.high(rng.below(8));
  const strict = c.constant(prefix).dropLeft(many.strict().decodeOnly());
  assertSame(strict.decode(prefix.concat(whole).toUint8Array()), values);

  const input = BitVector.view(damaged(rng, whole));
  const streamed = collect(many.decode(input, unbounded));
  assert.deepEqual(collect(many.decode(cut(rng, input), unbounded)), streamed);
  const { seen, error } = streamed;
  const place = error && [error.kind, error.path, error.bitOffset];
  assert.deepEqual({ seen, place }, manyInMemory(record, input));

  if (input.size > MAX_SEARCH_BITS) return;
  const found = StreamDecoder.resync(record).map(({ kind, value }) =>
    kind === "right"
      ? { value }
      : { bitOffset: value.bitOffset, bitLength: value.bitLength }
  );
  assert.deepEqual(
    collect(found.decode(cut(rng, input), unbounded)).seen,
    resyncInMemory(record, input),
  );
}

/** A value is out once its last bit is in, with the stream still open. */
export function checkPromptness(subject: Subject) {
  const { rng } = subject;
  const { record, values } = recordsOf(subject);
  const repeat = rng.pick<(codec: AnyCodec) => StreamDecoder<unknown>>([
    StreamDecoder.many,
    StreamDecoder.tryMany,
    StreamDecoder.resync,
  ]);
  let count = 0;
  const sink = repeat(record).toSink(() => count++);
  values.forEach((value, index) => {
    for (const chunk of cut(rng, record.encodeBits(value))) sink.push(chunk);
    assert.equal(count, index + 1);
  });
}

/** `message` with no count of what is left. That count also picks the unit, so sizes become bits. */
function withoutCountLeft(message: string) {
  return message.replace(
    /Cannot read (\d+) (bits|bytes): only \d+ (?:is|are) left/,
    (_, size, unit) => `Cannot read ${unit === "bytes" ? size * 8 : size} bits`,
  ).replace(/: its region has only \d+ (bit|byte)s?/, "");
}

/** One record, which may run to the end, is the same in a stream or an isolate as in memory. */
export function checkOneRecord({ rng, format, paths }: Subject) {
  const record = rng.pick(paths);
  const good = record.encodeBits(format.value());
  // A stream refuses a size past a limit at once, and counts what is left up to the limit.
  const isLimited = `${record}`.includes("limitedSize");
  const comparable = (error?: ReturnType<typeof summary>) =>
    isLimited && error?.kind === "insufficient-bits"
      ? { ...error, message: withoutCountLeft(error.message) }
      : error;
  for (const input of [good, BitVector.view(damaged(rng, good))]) {
    const once = StreamDecoder.once(record);
    const check = (
      decoder: typeof once,
      stream: BitVector,
      alone: Uint8Array | BitVector,
    ) => {
      const expected = outcome(() => record.decodePrefix(alone, limits).value);
      const { seen, error } = collect(
        decoder.decode(cut(rng, stream), unbounded),
      );
      assert.deepEqual(comparable(error), comparable(expected.error));
      assert.deepEqual(seen, error ? [] : [expected.value]);
    };
    check(once, input, input.size % 8 === 0 ? input.toUint8Array() : input);
    check(once.isolate(input.size), input.concat(rng.bytes(2)), input);
  }
}

/** A random tree of operators gives the same values, error and remainder under any cuts. */
export async function checkOperators(subject: Subject) {
  const { rng, generator } = subject;
  const { record, whole } = recordsOf(subject);
  const tail = generator.greedy(1);
  await generator.prepare();
  const greedy = tail.make();
  const good = whole.concat(greedy.encodeBits(tail.value()));
  const input = BitVector.view(rng.flip() ? good : damaged(rng, good)).take(
    MAX_SEARCH_BITS,
  );
  const hasPieces = rng.below(3) === 0;
  const ingredients = { record, greedy, bits: input.size, hasPieces };
  const decoder = randomDecoder(rng, ingredients, 3)
    .map(withoutErrors);
  const options = {
    ...limits,
    maxRecordBytes: rng.pick([rng.between(1, 40), 4096]),
  };

  const expected = collect(decoder.decode(input, options));
  assert.deepEqual(collect(decoder.decode(cut(rng, input), options)), expected);

  // The remainder follows a whole piece, however few of its bytes were taken.
  if (hasPieces) return;
  const count = rng.below(expected.seen.length + 1);
  const [first, second] = [[input], cut(rng, input)].map((chunks) => {
    const { values, remainder } = decoder.decodePrefix(chunks, options);
    const seen = rng.times(count, () => plain(values.next().value));
    assert.deepEqual(seen, expected.seen.slice(0, count));
    return BitVector.concat(remainder());
  });
  assert.ok(input.endsWith(first));
  assertSame(second, first);
}
