// What must hold for every codec. Each check takes only a seed.

import assert from "node:assert/strict";
import { BitVector } from "../../../bits/mod.ts";
import { policy } from "../../../codec/_specialise/policy.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { FormatGenerator } from "./_generate.ts";
import { Random } from "../_random.ts";
import { assertSame, builtWith, plain } from "../_support.ts";

const limits = { maxEmptyElements: 300 };

function summary(error: unknown) {
  if (!(error instanceof c.CodecError)) throw error;
  const { kind, path, bitOffset, message } = error;
  return { kind, path, bitOffset, message };
}

/** A value or a CodecError. Anything else is thrown. */
function outcome(run: () => unknown) {
  try {
    return { value: plain(run()) };
  } catch (error) {
    return { error: summary(error) };
  }
}

function damaged(rng: Random, bits: BitVector) {
  const at = rng.below(bits.size);
  const noise = BitVector.view(rng.bytes(3)).take(rng.between(1, 24));
  const result = bits.isEmpty ? noise : rng.pick([
    () => bits.take(at),
    () => bits.update(at, !bits.get(at)),
    () => bits.update(at, !bits.get(at)),
    () => bits.splice(at, noise),
    () => bits.take(at).concat(noise).concat(bits.drop(at + noise.size)),
  ])();
  return rng.flip() ? result : result.toUint8Array();
}

/** `value` with one part, at any depth, replaced by something that may not fit. */
function spoiled(rng: Random, value: unknown): unknown {
  const isContainer = Array.isArray(value) ||
    value && Object.getPrototypeOf(value) === Object.prototype;
  const keys = isContainer ? Object.keys(value as object) : [];
  if (!keys.length || !rng.below(6)) {
    return rng.pick([
      undefined,
      null,
      -1,
      1.5,
      2 ** 32,
      2 ** 60,
      1e40,
      NaN,
      1n << 70n,
      "a",
      "\ud800",
      true,
      [],
      {},
      [1],
      Symbol.iterator,
    ]);
  }
  const key = rng.pick(keys);
  const entries = Object.entries(value as object).map((
    [k, v],
  ) => [k, k === key ? spoiled(rng, v) : v]);
  return Array.isArray(value)
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
}

async function subject(seed: number) {
  const rng = new Random(seed);
  const generator = new FormatGenerator(rng);
  const format = generator.any(rng.between(1, 4));
  await generator.prepare();
  const offset = BitVector.high(rng.flip() ? 0 : rng.below(8));
  const build = () => c.constant(offset).dropLeft(format.make());
  const paths = [builtWith("never", build), builtWith("eager", build)];
  assert.equal(policy.isRefused, false);
  return { rng, format, paths };
}

export async function checkCodec(seed: number) {
  const { rng, format, paths: [closures, specialised] } = await subject(seed);
  const agree = (run: (codec: typeof closures) => unknown) => {
    const expected = outcome(() => run(closures));
    assert.deepEqual(outcome(() => run(specialised)), expected);
    return expected;
  };

  for (let round = 0; round < 3; round++) {
    const value = format.value();
    const bits = closures.encodeBits(value);
    assertSame(specialised.encodeBits(value), bits);
    const { lowerBound, upperBound = Infinity } = closures.sizeBound;
    assert.ok(
      lowerBound <= bits.size && bits.size <= upperBound,
      "within sizeBound",
    );
    for (const codec of [closures, specialised]) {
      assertSame(codec.decode(bits), value);
      assertSame(codec.decode(codec.encode(value)), value);
    }

    for (let i = 0; i < 4; i++) {
      const input = damaged(rng, bits);
      agree((codec) => codec.decodePrefix(input, limits));
      const { error } = agree((codec) => codec.decode(input, limits));
      const explanation = c.explain(specialised, input, limits);
      assert.deepEqual(explanation.error && summary(explanation.error), error);
      assert.ok(`${explanation}`.includes(error?.message ?? ""));

      const bad = spoiled(rng, value);
      agree((codec) => codec.encodeBits(bad));
    }
  }
}

function collect(values: Iterable<unknown>) {
  const seen: unknown[] = [];
  const { error } = outcome(() => {
    for (const value of values) seen.push(plain(value));
  });
  return { seen, error };
}

/** Cuts anywhere, down to single bits, with empty chunks among them. */
function cut(rng: Random, bits: BitVector) {
  const most = rng.pick([1, 3, 9, 40, 700]);
  const unit = rng.pick([1, 8]);
  const chunks = [];
  for (let at = 0; at < bits.size;) {
    const chunk = bits.slice(at, at += rng.below(most + 1) * unit);
    chunks.push(chunk.size & 7 || rng.flip() ? chunk : chunk.toUint8Array());
  }
  return chunks;
}

export async function checkStream(seed: number) {
  const { rng, format, paths } = await subject(seed);
  // The marker keeps a record from being empty, or short enough to pass for padding.
  const record = rng.pick(paths).dropRight(c.constant(0x5a));
  const values = rng.times(rng.below(5), format.value);
  const whole = c.array(record).encodeBits(values);
  const decoder = builtWith(
    rng.pick(["never", "eager"]),
    () => StreamDecoder.many(record),
  );
  assert.deepEqual(collect(decoder.decode(cut(rng, whole))), {
    seen: plain(values),
    error: undefined,
  });

  const input = BitVector.view(damaged(rng, whole));
  const options = { ...limits, maxRecordBytes: Infinity };
  const streamed = collect(decoder.decode(input, options));
  assert.deepEqual(collect(decoder.decode(cut(rng, input), options)), streamed);

  let rest = input;
  const inMemory = collect(function* () {
    while (rest.size >= (input.size & 7 ? 1 : 8)) {
      const { value, remainder } = record.decodePrefix(rest, limits);
      rest = remainder;
      yield value;
    }
  }());
  assert.deepEqual(streamed.seen, inMemory.seen);
  const place = (error: typeof streamed.error, start: number) =>
    error && [error.kind, error.path, error.bitOffset + start];
  assert.deepEqual(
    place(streamed.error, 0),
    place(inMemory.error, input.size - rest.size),
  );

  const composite = rng.pick<StreamDecoder<unknown>>([
    StreamDecoder.isolate(rng.below(input.size + 9), decoder).concat(
      StreamDecoder.once(c.bits()),
    ),
    StreamDecoder.tryMany(record).concat(StreamDecoder.once(c.bits())),
    decoder.handleErrorWith(() => StreamDecoder.once(c.bits())),
    StreamDecoder.resync(record, { confirm: rng.below(2) }).map((item) =>
      item.kind === "left"
        ? { ...item.value, error: item.value.error.message }
        : item
    ),
    decoder.flatMap((value) =>
      StreamDecoder.ignore(1).concat(StreamDecoder.emit(value))
    ),
  ]);
  const tight = {
    ...limits,
    maxRecordBytes: rng.pick([rng.between(1, 40), 4096]),
  };
  assert.deepEqual(
    collect(composite.decode(cut(rng, input), tight)),
    collect(composite.decode(input, tight)),
  );
}

export async function forSeeds(
  check: (seed: number) => Promise<void>,
  from: number,
  count: number,
) {
  for (let seed = from; seed < from + count; seed++) {
    try {
      await check(seed);
    } catch (cause) {
      throw new Error(
        `${check.name} failed on seed ${seed}: ${
          (await subject(seed)).paths[0]
        }`,
        { cause },
      );
    }
  }
}
