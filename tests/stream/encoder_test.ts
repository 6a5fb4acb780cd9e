import assert from "node:assert/strict";
import { bin, BitVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamEncoder as E } from "../../stream/mod.ts";
import { Random } from "../codec/_random.ts";
import { drain } from "./_support.ts";

async function encoded<A>(encoder: E<A>, values: Iterable<A>) {
  const output = await drain(
    ReadableStream.from(values).pipeThrough(encoder.toTransformStream()),
  );
  return { hex: BitVector.concat(output.values).toHex(), error: output.error };
}

async function assertEncodes<A>(encoder: E<A>, values: A[], hex: string) {
  assert.deepEqual(await encoded(encoder, values), { hex, error: undefined });
}

Deno.test("values are packed with no gaps, as an array is", async () => {
  const rng = new Random(3);
  for (let bits = 1; bits < 20; bits++) {
    const codec = c.arrayOfN(c.vint, c.uint(bits));
    const values = rng.times(
      rng.below(9),
      () => rng.times(rng.below(900), () => rng.below(2 ** bits)),
    );
    await assertEncodes(
      E.many(codec),
      values,
      c.array(codec).encode(values).toHex(),
    );
  }
});

Deno.test("once, emit, concat and repeat take turns", async () => {
  const row = E.emit(bin`1111`).concat(E.once(c.uint(4))).concat(
    E.once(c.uint8),
  );
  const file = E.emit(hex`aa`).concat(row.repeat()).concat(E.emit(hex`bb`));
  await assertEncodes(file, [1, 2, 3, 4], "aaf102f304bb");
  await assertEncodes(file, [], "aabb");
  await assertEncodes(E.once(c.uint(4)), [1, 2], "10");
  await assertEncodes(
    E.emit(hex`01`).repeat().concat(E.many(c.uint8)),
    [2],
    "0102",
  );
});

Deno.test("the try forms leave a value for the next encoder", async () => {
  await assertEncodes(
    E.tryMany(c.uint8).concat(E.many(c.uint16)),
    [1, 256, 2],
    "0101000002",
  );
  await assertEncodes(E.tryOnce(c.uint8).concat(E.tryOnce(c.uint16)).repeat(), [
    1,
    2,
    256,
    3,
  ], "010002010003");
});

Deno.test("everything before an error is delivered, and no trailer", async () => {
  const file = E.many(c.struct({ a: c.uint(4), b: c.uint8 })).concat(
    E.emit(hex`bb`),
  );
  const good = { a: 1, b: 0x23 };
  const { hex: written, error } = await encoded(file, [good, good, good, {
    a: 15,
    b: 256,
  }]);
  assert.deepEqual([written, error?.path, error?.bitOffset], ["1231231230", [
    "b",
  ], 40]);

  const failure = new Error("source");
  const source = function* () {
    yield good;
    throw failure;
  }();
  assert.deepEqual(await encoded(file, source), {
    hex: "1230",
    error: failure,
  });
});

Deno.test("a value that fails leaves no bit order or depth to the next", async () => {
  const small = c.lsbFirst(c.lazily(() => c.uint(3)));
  const encoder = E.tryOnce(small).concat(E.once(c.lazily(() => c.uint8)));
  const through = encoder.repeat().toTransformStream({ maxDepth: 1 });
  const output = ReadableStream.from([0x12, 0x34]).pipeThrough(through);
  const bytes = BitVector.concat(await Array.fromAsync(output));
  assert.equal(bytes.toHex(), "1234");
});

Deno.test("no part of a value is delivered if reading it throws", async () => {
  const failure = new Error("getter");
  const broken = {
    a: 3,
    get b(): number {
      throw failure;
    },
  };
  const encoder = E.many(c.struct({ a: c.uint8, b: c.uint(4) }));
  const output = await encoded(encoder, [{ a: 1, b: 2 }, broken]);
  assert.deepEqual(output, { hex: "0120", error: failure });
});
