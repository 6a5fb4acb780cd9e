import { checkRange } from "../_check.ts";
import { BLOCK } from "../_kernels/blocks.ts";
import { concat, copy, EMPTY, type Rope, toBytes } from "../_rope.ts";
import type { FromStreamOptions } from "../options.ts";

/** `force` gives a rope with at least that many bits, if there are so many. */
export function toStream(
  force: (bits: number) => Rope,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      const rope = force(at + BLOCK);
      const count = Math.min(rope.size - at, BLOCK);
      if (count) controller.enqueue(toBytes(rope, at, count));
      else controller.close();
      at += count;
    },
  }, { highWaterMark: 0 });
}

/** `instanceof` would miss a `Blob` of another realm. */
function isBlob(source: object): source is Blob {
  return typeof (source as Blob).stream === "function";
}

export async function fromStream<T>(
  source: ReadableStream<T> | Blob,
  convert: (chunk: T | Uint8Array) => Rope,
  { limit = Infinity }: FromStreamOptions = {},
): Promise<Rope> {
  if (limit !== Infinity) checkRange("a limit", limit);
  const stream: ReadableStream<T | Uint8Array> = isBlob(source)
    ? source.stream()
    : source;
  const reader = stream.getReader();
  let rope: Rope = EMPTY;
  try {
    while (true) {
      const next = await reader.read();
      if (next.done) return rope;
      rope = concat(rope, copy(convert(next.value)));
      checkRange("the stream's size", Math.ceil(rope.size / 8), limit);
    }
  } catch (error) {
    // A source that is slow to cancel, or fails to, must not hide the error.
    reader.cancel(error).catch(() => {});
    throw error;
  } finally {
    reader.releaseLock();
  }
}
