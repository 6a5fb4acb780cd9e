import assert from "node:assert/strict";
import { bin, BitVector, ByteVector, hex } from "../../../bits/mod.ts";
import { randomBytes } from "../_model.ts";

const BYTES = randomBytes(100_000);

Deno.test("a vector goes to a stream and comes back from a stream or Blob", async () => {
  const unaligned = bin`1`.concat(BYTES).drop(1).toByteVector();
  const body = await new Response(unaligned.toReadableStream()).bytes();
  assert.deepEqual(body, BYTES);
  for (const type of [ByteVector, BitVector]) {
    for (const source of [unaligned.toReadableStream(), new Blob([BYTES])]) {
      assert.deepEqual((await type.fromStream(source)).toUint8Array(), BYTES);
    }
  }
  assert.deepEqual(await Array.fromAsync(bin`101`.toReadableStream()), [
    Uint8Array.of(0xa0),
  ]);
  assert.deepEqual(await Array.fromAsync(hex``.toReadableStream()), []);
});

Deno.test("chunks are copied in both directions", async () => {
  const reused = new Uint8Array(1);
  const source = new ReadableStream({
    pull: (controller) =>
      ++reused[0] > 3 ? controller.close() : controller.enqueue(reused),
  }, { highWaterMark: 0 });
  const vector = await ByteVector.fromStream(source);
  for await (const chunk of vector.toReadableStream()) chunk.fill(0);
  assert.equal(vector.toHex(), "010203");
});

Deno.test("fromStream cancels a source that passes the limit", async () => {
  let reason;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(4)),
    cancel: (error) => void (reason = error),
  });
  await assert.rejects(
    ByteVector.fromStream(endless, { limit: 10 }),
    /12.*0 to 10/,
  );
  assert.ok(reason! instanceof RangeError);
  assert.equal(endless.locked, false);
  assert.equal(
    (await ByteVector.fromStream(new Blob(["ab"]), { limit: 2 })).size,
    2,
  );
});

Deno.test("fromStream passes on the source's error", async () => {
  const broken = new ReadableStream({
    pull: (c) => c.error(new Error("lost")),
  });
  await assert.rejects(ByteVector.fromStream(broken), /lost/);
});

Deno.test("an endless vector streams as it is read", async () => {
  const endless = BitVector.unfold(0, () => [BYTES, 0]);
  const reader = endless.toReadableStream().getReader();
  const { value } = await reader.read();
  assert.deepEqual(value!.slice(0, 100), BYTES.slice(0, 100));
  await reader.cancel();
});

Deno.test("copyToStream leaves the target open", async () => {
  const written: number[] = [];
  const target = new WritableStream<Uint8Array>({
    write: (chunk) => void written.push(...chunk),
  });
  await hex`0102`.copyToStream(target);
  await hex`03`.copyToStream(target);
  assert.deepEqual(written, [1, 2, 3]);
});
