import { pullStream } from "../../stream/_pull_stream.ts";
import { Scan } from "../../stream/scan.ts";

const COUNT = 10_000;

type Transform = TransformStream<number[], number>;

function* lazily(values: number[]): Iterable<number> {
  for (let i = 0; i < values.length; i++) yield values[i];
}

const contestants: Record<string, () => Transform> = {
  "bare TransformStream": () =>
    new TransformStream({
      transform(values, controller): void {
        for (const value of values) controller.enqueue(value);
      },
    }),
  "pullStream of arrays": () =>
    pullStream({ step: (values) => values, flush: () => [] }),
  "pullStream of generators": () =>
    pullStream({ step: lazily, flush: () => [] }),
  "Scan": () =>
    new Scan<number[], number>(() => ({ step: (values) => values }))
      .toTransformStream(),
};

for (const perInput of [1, 1_000]) {
  const batch = Array.from({ length: perInput }, (_, i) => i);
  const inputs = new Array<number[]>(COUNT / perInput).fill(batch);
  const group = `stream: 10,000 values, ${perInput} for each input`;

  for (const [name, make] of Object.entries(contestants)) {
    const baseline = name.startsWith("bare");
    Deno.bench(name, { group, baseline }, async () => {
      let count = 0;
      const values = ReadableStream.from(inputs).pipeThrough(make());
      for await (const _ of values) count++;
      if (count !== COUNT) throw new Error(`Wrong count: ${count}`);
    });
  }
}
