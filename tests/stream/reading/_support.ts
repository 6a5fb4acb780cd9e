import { BitVector } from "../../../bits/mod.ts";
import type { BinaryReaderSource, RangedSource } from "../../../stream/mod.ts";

/** The content of a made-up file of any size. It does not repeat at a power of two. */
export function content(offset: number, length: number, version = 0) {
  const bytes = new Uint8Array(length);
  let small = offset % 251;
  let large = offset % 65521;
  for (let i = 0; i < length; i++) {
    bytes[i] = small + (large >> 3) + version;
    if (++small === 251) small = 0;
    if (++large === 65521) large = 0;
  }
  return bytes;
}

/** A ranged source of `content`, and a record of what is asked of it. */
export function recorded(size: number, mostPerRead = Infinity) {
  const log = { reads: [] as number[][], bytes: 0, mostAtOnce: 0 };
  let active = 0;
  const source: RangedSource = {
    size,
    async read(offset, length) {
      log.reads.push([offset, length]);
      log.mostAtOnce = Math.max(log.mostAtOnce, ++active);
      await Promise.resolve();
      active--;
      const bytes = content(offset, Math.min(length, mostPerRead));
      log.bytes += bytes.length;
      return bytes;
    },
  };
  return { source, log };
}

export function rangedOf(bytes: Uint8Array, mostPerRead = Infinity) {
  return {
    size: bytes.length,
    read: (offset: number, length: number) =>
      Promise.resolve(
        bytes.slice(offset, offset + Math.min(length, mostPerRead)),
      ),
  };
}

export function cut(bytes: Uint8Array, size: number) {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.slice(i * size, (i + 1) * size),
  );
}

export function seekable(
  bytes: Uint8Array<ArrayBuffer>,
): Record<string, BinaryReaderSource> {
  return {
    memory: bytes,
    "memory off the byte grid": BitVector.low(3).concat(BitVector.view(bytes))
      .copy().drop(3),
    blob: new Blob([bytes]),
    ranged: rangedOf(bytes),
    "ranged, in short reads": rangedOf(bytes, 3),
  };
}

/** `bytes` as each kind of source. */
export function sources(
  bytes: Uint8Array<ArrayBuffer>,
): Record<string, BinaryReaderSource> {
  return {
    ...seekable(bytes),
    "single bytes": cut(bytes, 1),
    "five bits at a time": BitVector.view(bytes).grouped(5),
    stream: ReadableStream.from(cut(bytes, 7)),
    "async iterable with empty chunks": (async function* () {
      for (const chunk of cut(bytes, 4)) yield* [new Uint8Array(), chunk];
    })(),
  };
}

export function collect(stream: ReadableStream<Uint8Array>) {
  return new Response(stream).bytes();
}
