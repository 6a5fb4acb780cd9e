import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  type Outputs,
  pullStream,
  type Stage,
} from "../../stream/_pull_stream.ts";

/** Lets every promise that can settle do so. */
const settle = () => new Promise((resolve) => setTimeout(resolve));

/** The two kinds of outputs, each of which is read in its own way. */
const kinds: Record<string, (values: Iterable<number>) => Outputs<number>> = {
  "an array": (values) => [...values],
  *"a generator"(values) {
    yield* values;
  },
};

function* thenThrow<A>(values: A[], error: unknown): Iterable<A> {
  yield* values;
  throw error;
}

/** Gives `count` numbers from 0, and then neither ends nor fails. */
function openSource(count: number) {
  const source = {
    pulled: 0,
    cancelled: [] as unknown[],
    stream: new ReadableStream<number>({
      pull(controller): void {
        if (source.pulled < count) controller.enqueue(source.pulled++);
      },
      cancel(reason): void {
        source.cancelled.push(reason);
      },
    }, { highWaterMark: 0 }),
  };
  return source;
}

function through<I>(
  source: ReadableStream<I>,
  stage: Partial<Stage<I, number>>,
  perPull?: number,
): ReadableStream<number> {
  return source.pipeThrough(
    pullStream({ step: () => [], flush: () => [], ...stage }, perPull),
  );
}

/** What a slow sink is given, and then the error if there is one. */
async function pipeToLog(stream: ReadableStream<number>): Promise<unknown[]> {
  const log: unknown[] = [];
  const write = async (value: number) => void log.push(await value);
  await stream.pipeTo(new WritableStream({ write })).catch((e) => log.push(e));
  return log;
}

/** The same, for a reader that makes all its reads at once. */
async function readToLog(
  stream: ReadableStream<number>,
  count: number,
): Promise<unknown[]> {
  const reader = stream.getReader();
  const results = await Promise.allSettled(
    Array.from({ length: count }, () => reader.read()),
  );
  return results.flatMap((result) =>
    result.status === "rejected"
      ? [result.reason]
      : result.value.done
      ? []
      : [result.value.value]
  );
}

Deno.test("pullStream: the result is a TransformStream", () => {
  const stream = pullStream({ step: () => [], flush: () => [] });
  assert.ok(stream instanceof TransformStream);
});

for (const [kind, wrap] of Object.entries(kinds)) {
  Deno.test(`pullStream: every value of ${kind} comes before an error`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(fc.nat(), { maxLength: 6 }), { maxLength: 5 }),
        fc.constantFrom("none", "source", "step", "flush"),
        fc.constantFrom(1, 2, 256),
        fc.constantFrom(pipeToLog, readToLog),
        async (inputs, failing, perPull, toLog) => {
          const last = [-2, -3];
          const source = failing === "source"
            ? thenThrow(inputs, failing)
            : failing === "step"
            ? [...inputs, last, [99]]
            : inputs;
          const stream = through(ReadableStream.from(source), {
            start: () => wrap([-1]),
            step: (input) =>
              input === last ? thenThrow(last, "step") : wrap(input),
            flush(failed): Outputs<number> {
              assert.equal(failed, failing === "source");
              return failing === "flush"
                ? thenThrow(last, failing)
                : wrap(last);
            },
          }, perPull);

          const values = [-1, ...inputs.flat(), ...last];
          assert.deepEqual(
            await toLog(stream, values.length + 1),
            failing === "none" ? values : [...values, failing],
          );
        },
      ),
      { seed: 19, numRuns: 200 },
    ));

  Deno.test(`pullStream: a reader of ${kind} holds back, and cancels, the source`, async () => {
    const source = openSource(1_000);
    const calls: unknown[] = [];
    const reader = through(source.stream, {
      step: (n) => (calls.push(n), wrap([n, n])),
      flush: () => (calls.push("flush"), []),
      stop: () => calls.push("stop"),
    }).getReader();
    await settle();
    assert.deepEqual(calls, []);

    for (const n of [0, 0, 1]) assert.equal((await reader.read()).value, n);
    await settle();
    assert.ok(source.pulled <= 3, `${source.pulled} inputs were pulled`);

    await reader.cancel("enough");
    await settle();
    assert.deepEqual(calls, [0, 1, "stop"]);
    assert.deepEqual(source.cancelled, ["enough"]);
  });

  Deno.test(`pullStream: a stage that finishes with ${kind} leaves the source`, async () => {
    for (const wanted of [0, 2]) {
      const source = openSource(wanted);
      let steps = 0;
      const log = await pipeToLog(through(source.stream, {
        start: () => wrap([-1]),
        step: (n) => (steps++, wrap([n])),
        isFinished: () => steps === wanted,
      }));
      assert.deepEqual(log, [-1, 0, 1].slice(0, wanted + 1));
      await settle();
      assert.equal(source.cancelled.length, 1);
    }
  });
}

Deno.test("pullStream: a generator runs perPull ahead, and is closed on cancel", async () => {
  let made = 0;
  let isClosed = false;
  function* many(): Iterable<number> {
    try {
      while (made < 1_000) yield made++;
    } finally {
      isClosed = true;
    }
  }
  const stage = { step: many };
  const reader = through(openSource(1).stream, stage, 8).getReader();
  await reader.read();
  await settle();
  assert.deepEqual([made, isClosed], [8, false]);
  await reader.cancel();
  await settle();
  assert.deepEqual([made, isClosed], [8, true]);
});

Deno.test("pullStream: a failing step cancels the source with its error", async () => {
  const source = openSource(1);
  const log = await pipeToLog(through(source.stream, {
    step: () => thenThrow([1, 2, 3, 4, 5], "bad"),
  }));
  await settle();
  assert.deepEqual(log, [1, 2, 3, 4, 5, "bad"]);
  assert.deepEqual(source.cancelled, ["bad"]);
});

Deno.test("pullStream: cancelling reaches a source that is silent", async () => {
  const source = openSource(0);
  const reader = through(source.stream, {}).getReader();
  const read = reader.read();
  await settle();
  await reader.cancel("enough");
  await settle();
  assert.equal((await read).done, true);
  assert.deepEqual(source.cancelled, ["enough"]);
});

Deno.test("pullStream: the source's error wins over the flush's", async () => {
  const log = await pipeToLog(
    through(ReadableStream.from(thenThrow([], "source")), {
      flush: () => thenThrow([1], "flush"),
    }),
  );
  assert.deepEqual(log, [1, "source"]);
});

Deno.test("pullStream: a source's error after the finish is not heard", async () => {
  const stream = through(ReadableStream.from(thenThrow([], "source")), {
    start: () => [1],
    isFinished: () => true,
  });
  await settle();
  assert.deepEqual(await pipeToLog(stream), [1]);
});

Deno.test("pullStream: long arrays keep their order, and come before an error", async () => {
  const values = Array.from({ length: 3_000 }, (_, i) => i);
  const source = ReadableStream.from(thenThrow([values, values], "source"));
  const stream = through(source, {
    step: (input) => input,
    flush: () => values,
  });
  assert.deepEqual(
    await pipeToLog(stream),
    [...values, ...values, ...values, "source"],
  );
});
