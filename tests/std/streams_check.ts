import { assertEquals, assertRejects } from "@std/assert";
import {
  ByteSliceStream,
  concatReadableStreams,
  LimitedTransformStream,
  TextLineStream,
  toArrayBuffer,
} from "@std/streams";
import {
  ByteVector,
  CodecError,
  hex,
  StreamDecoder,
  StreamEncoder,
} from "@x/bits";
import * as c from "@x/bits/codec";

const numbers = StreamDecoder.many(c.uint16);

Deno.test("a record may span concatenated streams", async () => {
  const parts = [hex`0001 00`, hex`02 0003`].map((v) => v.toReadableStream());
  const values = concatReadableStreams(...parts)
    .pipeThrough(numbers.toTransformStream());
  assertEquals(await Array.fromAsync(values), [1, 2, 3]);
});

Deno.test("a slice that cuts a record gives the values before the error", async () => {
  const values = hex`ff 0001 0002 0003`.toReadableStream()
    .pipeThrough(new ByteSliceStream(1, 5))
    .pipeThrough(numbers.toTransformStream());
  const seen: number[] = [];
  const error = await assertRejects(async () => {
    for await (const value of values) seen.push(value);
  }, CodecError);
  assertEquals([seen, error.bitOffset], [[1, 2], 32]);
});

Deno.test("a limit on the values cancels an endless source", async () => {
  const cancelled = Promise.withResolvers<void>();
  const values = new ReadableStream<ByteVector>({
    pull: (controller) => controller.enqueue(hex`0007 0008`),
    cancel: () => cancelled.resolve(),
  }).pipeThrough(numbers.toTransformStream())
    .pipeThrough(new LimitedTransformStream(3));
  assertEquals(await Array.fromAsync(values), [7, 8, 7]);
  await cancelled.promise;
});

Deno.test("lines of text become framed records", async () => {
  const frames = StreamEncoder.many(c.variableSizeBytes(c.uint8, c.utf8));
  const bytes = ReadableStream.from(["a\nb", "c\n"])
    .pipeThrough(new TextLineStream())
    .pipeThrough(frames.toTransformStream());
  assertEquals(
    ByteVector.view(await toArrayBuffer(bytes)).toHex(),
    "0161026263",
  );
});
