import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Chunk } from "../../chunk/mod.ts";
import { Scan } from "../../stream/scan.ts";

type Numbers = Scan<number, number>;

/** The outputs, and the error that followed them. */
interface Outcome {
  values: number[];
  error?: unknown;
}

async function outcomeOf(
  outputs: Iterable<number> | AsyncIterable<number>,
): Promise<Outcome> {
  const values: number[] = [];
  try {
    for await (const value of outputs) values.push(value);
  } catch (error) {
    return { values, error };
  }
  return { values };
}

function* play({ values, error }: Outcome): Iterable<number> {
  yield* values;
  if (error) throw error;
}

/** A running sum that gives up to two outputs a step, and may fail. */
interface Spec {
  isLazy: boolean;
  failAt: number;
  failsInFlush: boolean;
}

const outputsFor = (sum: number) => [sum, sum + 1].slice(0, sum % 3);

function build(spec: Spec, name: string): Numbers {
  return new Scan(() => {
    let sum = 0;
    let steps = 0;
    function step(input: number): number[] {
      if (steps++ === spec.failAt) throw `step ${name}`;
      return outputsFor(sum += input);
    }
    function* lazyStep(input: number): Iterable<number> {
      yield* step(input);
    }
    return {
      step: spec.isLazy ? lazyStep : step,
      flush: () =>
        play({ values: [sum], error: spec.failsInFlush && `flush ${name}` }),
    };
  });
}

/** Runs one whole stage at a time, and lists every failure on the way. */
function model({ values, error }: Outcome, specs: Spec[]) {
  const errors = error ? [error] : [];
  for (const [name, { failAt, failsInFlush }] of specs.entries()) {
    if (failAt < values.length) errors.push(`step ${name}`);
    if (failsInFlush) errors.push(`flush ${name}`);
    let sum = 0;
    values = values.slice(0, failAt).flatMap((n) => outputsFor(sum += n));
    values.push(sum);
  }
  return { values, errors };
}

const rarely = fc.nat(5).map((n) => n === 5);
const specs = fc.array(
  fc.record({ isLazy: fc.boolean(), failAt: fc.nat(25), failsInFlush: rarely }),
  { minLength: 1, maxLength: 4 },
);
const sources = fc.tuple(fc.array(fc.nat(9)), rarely).map(
  ([values, fails]): Outcome =>
    fails ? { values, error: "source" } : { values },
);

const runners: Record<
  string,
  (scan: Numbers, inputs: Iterable<number>) => Promise<Outcome>
> = {
  run: (scan, inputs) => outcomeOf(scan.run(inputs)),
  runAsync: (scan, inputs) =>
    outcomeOf(scan.runAsync(ReadableStream.from(inputs))),
  toTransformStream: (scan, inputs) =>
    outcomeOf(
      ReadableStream.from(inputs).pipeThrough(scan.toTransformStream()),
    ),
  chunked(scan, inputs) {
    const flatten = new Scan<Chunk<number>, number>(() => ({
      step(chunk): Chunk<number> {
        assert.ok(chunk.size >= 1 && chunk.size <= 3);
        return chunk;
      },
    }));
    const batched = scan.chunked({ maxSize: 3 }).andThen(flatten);
    return outcomeOf(batched.run([[], inputs]));
  },
};

for (const [name, runner] of Object.entries(runners)) {
  Deno.test(`Scan: ${name} of a composition flushes, then fails, as a model does`, () =>
    fc.assert(
      fc.asyncProperty(specs, sources, async (specs, source) => {
        const scans = specs.map((spec, i) => build(spec, `${i}`));
        const expected = model(source, specs);
        const leftwards = scans.reduce((a, b) => a.andThen(b));
        const rightwards = scans.reduceRight((b, a) => a.andThen(b));
        for (const scan of [leftwards, rightwards]) {
          const { values, error } = await runner(scan, play(source));
          assert.deepEqual(values, expected.values);
          if (error) assert.ok(expected.errors.includes(error), `${error}`);
          else assert.deepEqual(expected.errors, []);
        }
      }),
      { seed: 17, numRuns: 300 },
    ));

  Deno.test(`Scan: ${name} reports the cause when the flush fails too`, async () => {
    for (const [failAt, error] of [[0, "step a"], [1, "source"]] as const) {
      const scan = build({ isLazy: false, failAt, failsInFlush: true }, "a");
      const source = play({ values: [0], error: "source" });
      assert.deepEqual(await runner(scan, source), { values: [0], error });
    }
  });
}

class Counter {
  #count = 0;
  step(input: string): string[] {
    return [`${input}${++this.#count}`];
  }
  flush(): string[] {
    return [`total ${this.#count}`];
  }
}

const counter = new Scan(() => new Counter());

Deno.test("Scan: runs that overlap share no state", () => {
  const twice = counter.andThen(counter);
  const [a, b] = [twice.start(), twice.start()];
  assert.deepEqual(
    [...a.step("a"), ...b.step("b"), ...a.step("a"), ...b.flush()],
    ["a11", "b11", "a22", "total 12", "total 2"],
  );
});

Deno.test("Scan: map and contramap wrap a scan, over a Chunk", () => {
  const scan = counter.contramap((n: number) => "x".repeat(n))
    .map((text) => text.toUpperCase());
  assert.deepEqual([...scan.run(Chunk.of(1, 2))], ["X1", "XX2", "TOTAL 2"]);
});

Deno.test("Scan: leaving early closes the source and does not flush", async () => {
  const log: string[] = [];
  function* source(): Iterable<number> {
    try {
      for (let n = 0; n < 9; n++) yield log.push("read");
    } finally {
      log.push("closed");
    }
  }
  const scan = new Scan<number, number>(() => ({
    step: (n) => [n],
    flush: () => [log.push("flushed")],
  }));
  for (const _ of scan.run(source())) break;
  for await (const _ of scan.runAsync(source())) break;
  assert.deepEqual(log, ["read", "closed", "read", "closed"]);
});

Deno.test("Scan: a batch holds what is ready and does not wait to fill", () => {
  const batches = counter.chunked({ maxSize: 2 }).run([["a"], [], "bcd"]);
  assert.deepEqual(Array.from(batches, (chunk) => [...chunk]), [
    ["a1"],
    ["b2", "c3"],
    ["d4"],
    ["total 4"],
  ]);
  for (const maxSize of [0, 1.5, NaN]) {
    assert.throws(() => counter.chunked({ maxSize }), RangeError);
  }
});

Deno.test("Scan: a string is an iterable of outputs like any other", async () => {
  const letters = new Scan<string, string>(() => ({
    step: (text) => text,
    flush: () => "yz",
  }));
  const stream = ReadableStream.from(["ab"])
    .pipeThrough(letters.toTransformStream());
  assert.deepEqual(await Array.fromAsync(stream), ["a", "b", "y", "z"]);
});
