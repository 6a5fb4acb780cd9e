import { ByteVector, hex, StreamDecoder, StreamEncoder } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, equal, fails } from "./assert.ts";
import { drain, streamOf } from "./stream_helpers.ts";

export function streamCases(): Cases {
  const record = c.struct({ tag: c.constant(0xaa), id: c.uint16 });
  const decoder = StreamDecoder.many(record).map(({ id }) => id);
  const encoder = StreamEncoder.many(c.uint(4));
  const ids = Array.from({ length: 1000 }, (_, id) => id);
  const wire = ByteVector.concat(ids.map((id) => record.encode({ id })));
  const decode = (source: ReadableStream<ByteVector>, into?: number[]) =>
    drain(source.pipeThrough(decoder.toTransformStream()), into);

  return {
    async "the cuts between chunks do not matter"() {
      for (const size of [1, 7, wire.size]) {
        equal(await decode(streamOf(wire.grouped(size))), ids);
      }
    },

    async "values arrive before the error of a bad or a cut record"() {
      for (
        const [tail, kind, bitOffset] of [
          [hex`bb 0000`, "invalid-value", 24_000],
          [hex`aa 00`, "insufficient-bits", 24_008],
        ] as const
      ) {
        const seen: number[] = [];
        const source = streamOf([wire.concat(tail)]);
        await fails(() => decode(source, seen), { kind, bitOffset });
        equal(seen, ids);
      }
    },

    async "values arrive before the error of the source"() {
      const seen: number[] = [];
      const source = streamOf([wire], new Error("unplugged"));
      await fails(() => decode(source, seen), { message: "unplugged" });
      equal(seen, ids);
    },

    async "batches arrive before an error"() {
      const seen: Iterable<number>[] = [];
      const batches = streamOf([wire.concat(hex`bb 0000`)])
        .pipeThrough(decoder.toChunkStream({ maxSize: 300 }));
      await fails(() => drain(batches, seen), { kind: "invalid-value" });
      equal(seen.flatMap((batch) => [...batch]), ids);
    },

    async "encoded bytes arrive before an error"() {
      const seen: Uint8Array[] = [];
      const bytes = streamOf([1, 2, 3, 4, 16])
        .pipeThrough(encoder.toTransformStream());
      await fails(() => drain(bytes, seen), { kind: "invalid-value" });
      equal(ByteVector.concat(seen).toHex(), "1234");
    },

    async "a Response is a source and a sink"() {
      const seen = [];
      const { body } = new Response(wire.toUint8Array());
      for await (const id of decoder.decode(body!)) seen.push(id);
      equal(seen, ids);
      const piped = new Response(wire.toUint8Array()).body!
        .pipeThrough(decoder.toTransformStream());
      equal(await drain(piped), ids);
      const bytes = streamOf([1, 2, 3]).pipeThrough(
        encoder.toTransformStream(),
      );
      const encoded = await new Response(bytes).arrayBuffer();
      equal(ByteVector.view(encoded).toHex(), "1230");
    },

    async "cancelling reaches the source"() {
      const reason = await new Promise((cancel, reject) => {
        const reader = new ReadableStream<ByteVector>({
          pull: (controller) => controller.enqueue(wire),
          cancel,
        }).pipeThrough(decoder.toTransformStream()).getReader();
        reader.read().then(() => reader.cancel("enough")).catch(reject);
      });
      equal(reason, "enough");
    },
  };
}
