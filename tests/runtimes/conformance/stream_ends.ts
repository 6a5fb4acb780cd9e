// What the writer and the reader of a transform are told, and when.

import { Scan, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, equal, fails } from "./assert.ts";
import {
  atOnce,
  drain,
  openSource,
  settle,
  streamOf,
} from "./stream_helpers.ts";

export function streamEndCases(): Cases {
  const many = StreamDecoder.many(c.uint16);
  const once = StreamDecoder.once(c.uint16);

  return {
    async "a write settles with one read waiting"() {
      for (const records of [1, 3, 1024]) {
        const { readable, writable } = many.toTransformStream();
        const read = readable.getReader().read();
        await atOnce(writable.getWriter().write(new Uint8Array(records * 2)));
        equal((await read).value, 0);
      }
    },

    async "a large write settles with no read beyond its last value"() {
      for (const records of [2048, 2049, 5000]) {
        const { readable, writable } = many.toTransformStream();
        const write = writable.getWriter().write(new Uint8Array(records * 2));
        const reader = readable.getReader();
        for (let i = 0; i < records; i++) await reader.read();
        await atOnce(write);
      }
    },

    async "a finished decoder cancels its source with no further read"() {
      const { stream, cancelled } = openSource(Uint8Array.of(0, 1, 2));
      const reader = stream.pipeThrough(once.toTransformStream()).getReader();
      equal((await reader.read()).value, 1);
      await atOnce(Promise.all([cancelled, reader.closed]));
    },

    async "the write that finishes a decoder succeeds, and the next fails"() {
      const { readable, writable } = once.toTransformStream();
      const [values, writer] = [drain(readable), writable.getWriter()];
      await writer.write(Uint8Array.of(0, 1));
      await fails(() => writer.write(Uint8Array.of(2)), { name: "TypeError" });
      equal(await values, [1]);
    },

    async "a pipe into a decoder fails on cut input"() {
      const { readable, writable } = many.toTransformStream();
      const error = { kind: "insufficient-bits", bitOffset: 16 };
      const reader = readable.getReader();
      const read = reader.read();
      const source = streamOf([Uint8Array.of(0, 1, 0)]);
      await fails(() => atOnce(source.pipeTo(writable)), error);
      equal((await read).value, 1);
      await fails(() => atOnce(reader.closed), error);
    },

    async "a slow sink is given every value before an error"() {
      const seen: number[] = [];
      const sink = new WritableStream<number>({
        write: (value) => settle().then(() => void seen.push(value)),
      });
      const values = streamOf([Uint8Array.of(0, 1, 0, 2, 0, 3, 0)])
        .pipeThrough(many.toTransformStream())
        .pipeThrough(Scan.lift((n: number) => -n).toTransformStream());
      await fails(() => values.pipeTo(sink), { kind: "insufficient-bits" });
      equal(seen, [-1, -2, -3]);
    },

    async "an abort does not wait for a large write to be read"() {
      const { readable, writable } = many.toTransformStream();
      const [reader, writer] = [readable.getReader(), writable.getWriter()];
      const write = writer.write(new Uint8Array(10_000));
      await reader.read();
      await atOnce(Promise.all([write, writer.abort(new Error("enough"))]));
      reader.releaseLock();

      const seen: number[] = [];
      await fails(() => drain(readable, seen), { message: "enough" });
      equal(seen.length, 4999);
    },

    async "a value for an abandoned read still comes before the error"() {
      const { readable, writable } = many.toTransformStream();
      const [reader, writer] = [readable.getReader(), writable.getWriter()];
      const read = reader.read();
      await settle();
      reader.releaseLock();
      await fails(() => read, { name: "TypeError" });
      await writer.write(Uint8Array.of(0, 1));
      await writer.abort(new Error("enough"));

      const seen: number[] = [];
      await fails(() => drain(readable, seen), { message: "enough" });
      equal(seen, [1]);
    },

    async "a transferred transform decodes, or else the transfer is refused"() {
      const stream = many.toTransformStream();
      let moved;
      try {
        moved = structuredClone(stream, { transfer: [stream] });
      } catch (error) {
        return equal((error as Error).name, "DataCloneError");
      }
      equal(await drain(streamOf([Uint8Array.of(1, 2)]).pipeThrough(moved)), [
        258,
      ]);
    },
  };
}
