import { ByteVector, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import { valuesOf } from "./_inputs.ts";
import type { Format, Job, Kind, Library, Value } from "./_types.ts";
import ours, { arrays, codecs } from "./ours.ts";

// With many more, the results outlive the young heap and the collector is what is timed.
const COUNT = 2000;

/** Every job goes through three formats, so that no call site sees only one. */
export function codecJob(
  library: Library,
  kind: Kind,
  action: keyof Format,
): Job {
  const formats = library[kind]!;
  const isBulk = action.endsWith("All");
  const values = valuesOf(kind, isBulk ? COUNT : 1000);
  const units = values.length * values[0].length;
  const inputs: Value[] = action.startsWith("encode")
    ? values
    : values.map((list, i) =>
      isBulk ? ours[kind][i].encodeAll!(list) : list.map(ours[kind][i].encode!)
    );
  const run = isBulk
    ? () => formats.map((format, i) => format[action]!(inputs[i], COUNT))
    : () => formats.map((format, i) => inputs[i].map(format[action]));
  return { units, run };
}

/** One long array of the first aligned format, whose records have 18 bytes. */
export function longEncodeJob(library: Library, count: number): Job {
  const [values] = valuesOf("aligned", count);
  const [format] = library.aligned!;
  return { units: count, run: () => format.encodeAll!(values) };
}

/** Makes our codecs run from a precompiled module, and from nothing else. */
export async function usePrecompiled(): Promise<void> {
  const source = c.precompile([...arrays, ...Object.values(codecs).flat()]);
  const module = await import(`data:text/javascript;base64,${btoa(source)}`);
  c.configure({
    specialise: "never",
    precompiled: module.default,
    onPrecompiledMiss({ codec }) {
      throw new Error(`The module lacks ${codec}`);
    },
  });
}

async function readAll<A>(
  stream: ReadableStream<A>,
  take: (value: A) => void,
): Promise<void> {
  const reader = stream.getReader();
  for (let next; !(next = await reader.read()).done;) take(next.value);
}

/** Decodes records from 64 KiB chunks, or from memory, and keeps each format's last. */
export function streamJob(
  how: "memory" | "chunks" | "values" | "bare",
  count: number,
): Job {
  const values = valuesOf("aligned", COUNT);
  const inputs = values.map((list, i) =>
    ByteVector.concat(
      Array(count / COUNT).fill(ours.aligned[i].encodeAll!(list)),
    ).toUint8Array()
  );
  const decoders = codecs.aligned.map((codec) => StreamDecoder.many(codec));

  async function consume(i: number): Promise<[number, Value]> {
    const bytes = inputs[i];
    let [seen, last]: [number, Value] = [0, undefined];
    if (how === "memory") {
      // In pieces of the same size, so that it holds no more values than the stream does.
      const size = bytes.length / count;
      const step = Math.floor(65536 / size) * size;
      for (let at = 0; at < bytes.length; at += step) {
        const all = ours.aligned[i].decodeAll!(
          bytes.subarray(at, at + step),
          count,
        );
        seen += all.length;
        last = all.at(-1);
      }
      return [seen, last];
    }
    const source = ReadableStream.from(
      Array.from(
        { length: Math.ceil(bytes.length / 65536) },
        (_, n) => bytes.subarray(n * 65536, (n + 1) * 65536),
      ),
    );

    if (how === "chunks") {
      await readAll(
        source.pipeThrough(decoders[i].toChunkStream()),
        (chunk) => {
          seen += chunk.size;
          last = chunk.last();
        },
      );
      return [seen, last];
    }
    let [sent, arrived] = [0, 0];
    const through = how === "values"
      ? decoders[i].toTransformStream()
      : new TransformStream<Uint8Array, Value>({
        transform(chunk, controller) {
          const due = Math.floor(
            (arrived += chunk.length) * count / bytes.length,
          );
          while (sent < due) controller.enqueue(values[i][sent++ % COUNT]);
        },
      });
    await readAll(source.pipeThrough(through), (value) => {
      seen++;
      last = value;
    });
    return [seen, last];
  }

  return {
    units: count * 3,
    run: async () => [await consume(0), await consume(1), await consume(2)],
  };
}
