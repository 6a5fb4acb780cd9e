// Git's pack files, from https://git-scm.com/docs/gitformat-pack.
import { BinaryReader, ByteVector, CodecError, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import recorded from "./git_pack_case.json" with { type: "json" };

/** Seven bits a byte, high first, where each further byte also adds one. */
const distance = c.arrayUntil(c.uint8, (byte) => byte < 0x80).xmap(
  (bytes) => bytes.reduce((sum, byte) => (sum + 1) * 128 + (byte & 0x7f), -1),
  (n) => {
    const bytes = [n % 128];
    while ((n = Math.floor(n / 128) - 1) >= 0) bytes.unshift(0x80 | (n % 128));
    return bytes;
  },
);

const type = c.mappedEnum(c.uint(3), {
  commit: 1,
  tree: 2,
  blob: 3,
  tag: 4,
  offsetDelta: 6,
  referenceDelta: 7,
});

// The type stands in the middle of the size.
const objectHeader = c.struct({ more: c.derived(c.bool), type, low: c.uint(4) })
  .append(({ more }) => ({ high: c.optional(more, c.uvint) }))
  .xmap(
    ({ type, low, high = 0 }) => ({ type, size: high * 16 + low }),
    ({ type, size }) => ({
      type,
      low: size % 16,
      high: size < 16 ? undefined : Math.floor(size / 16),
    }),
  );

const content = c.zlib(c.bytes(), { selfDelimiting: true });
const object = c.struct({ offset: c.position, header: objectHeader })
  .append(({ header }) => ({
    base: c.match(header.map(({ type }) => type), [
      ["offsetDelta", distance],
      ["referenceDelta", c.bytes(20)],
    ], { fallback: c.provide(null) }),
    content,
  }));
type PackedObject = c.Infer<typeof object>;

const signature = c.constant(c.ascii, "PACK").dropLeft(c.constant(c.uint32, 2));
const pack = c.fixedSizeSignature(
  20,
  signature.dropLeft(c.arrayOfN(c.uint32, object)),
  c.digestSigner("SHA-1"),
);

/** The objects as they arrive. A codec cannot check a stream's SHA-1. */
async function* objectsOf(source: Uint8Array[]): AsyncGenerator<PackedObject> {
  const hash = createHash("sha1");
  let unhashed = ByteVector.empty;
  const hashing = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      unhashed = unhashed.concat(chunk);
      hash.update(unhashed.dropRight(20).toUint8Array());
      unhashed = unhashed.takeRight(20);
      controller.enqueue(chunk);
    },
  });
  await using reader = BinaryReader.from(
    ReadableStream.from(source).pipeThrough(hashing),
  );
  const count = await reader.read(signature.dropLeft(c.uint32));
  for (let i = 0; i < count; i++) {
    // In a stream, `c.position` counts from the start of the record.
    const offset = reader.position;
    yield { ...await reader.read(object), offset };
  }
  const sum = await reader.read(c.bytes(20).complete());
  if (sum.toHex() !== hash.digest("hex")) throw new Error("The SHA-1 is wrong");
}

/** A little-endian number, of whose bytes only the flagged ones are stored. */
const sparse = (flags: c.Ref<number>, bytes: number) =>
  c.arrayOfN(
    bytes,
    (i) => c.conditional(flags.combine(i, (f, i) => (f >> i) % 2 > 0), c.uint8),
  ).map((parts) =>
    parts.reduce((sum: number, part = 0, i) => sum + part * 256 ** i, 0)
  ).decodeOnly();

const delta = c.struct({
  baseSize: c.uvint,
  size: c.uvint,
  steps: c.array(c.match(c.uint8, [
    [c.range(0x01, 0x7f), (length) => c.bytes(length)],
    [c.range(0x80, 0xff), (flags) =>
      c.struct({
        from: sparse(flags, 4),
        length: sparse(flags.map((f) => f >> 4), 3),
      })],
  ])),
});

function patch(base: ByteVector, instructions: ByteVector): ByteVector {
  const { baseSize, size, steps } = delta.decode(instructions);
  const result = ByteVector.concat(
    steps.map((step) =>
      step instanceof ByteVector
        ? step
        : base.drop(step.from).take(step.length || 0x10000)
    ),
  );
  assert.deepEqual([base.size, result.size], [baseSize, size]);
  return result;
}

/** The id, type, stored size and offset of each object. Bases come first. */
async function list(objects: PackedObject[]): Promise<string[]> {
  const known = new Map<number | string, { type: string; data: ByteVector }>();
  const lines = [];
  for (const { offset, header, base, content } of objects) {
    let whole = { type: `${header.type}`, data: await content.open() };
    assert.equal(whole.data.size, header.size);
    if (base !== null) {
      const key = typeof base === "number" ? offset - base : base.toHex();
      const { type, data } = known.get(key)!;
      whole = { type, data: patch(data, whole.data) };
    }
    const prefix = c.cstring.encode(`${whole.type} ${whole.data.size}`);
    const id = (await ByteVector.concat([prefix, whole.data]).sha1()).toHex();
    known.set(offset, whole).set(id, whole);
    lines.push(`${id} ${whole.type} ${header.size} ${offset}`);
  }
  return lines;
}

function cut(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.subarray(i * size, (i + 1) * size),
  );
}

for (const deltas of ["offset", "reference"] as const) {
  const bytes = ByteVector.fromBase64(recorded[deltas].pack).toUint8Array();
  const expected = recorded[deltas].objects.map((line) => {
    const [id, type, size, , offset] = line.split(" ");
    return `${id} ${type} ${size} ${offset}`;
  });

  Deno.test(`Git pack, ${deltas} deltas: the objects are git's`, async () => {
    const objects = await pack.decode(bytes).open();
    assert.ok(objects.some(({ header }) => header.type === `${deltas}Delta`));
    assert.deepEqual(await list(objects), expected);
  });

  Deno.test(`Git pack, ${deltas} deltas: a stream gives the same`, async () => {
    for (const size of [1, 7, bytes.length]) {
      const objects = await Array.fromAsync(objectsOf(cut(bytes, size)));
      assert.deepEqual(await list(objects), expected);
    }
    const wrongSum = objectsOf([bytes.with(-1, bytes.at(-1)! ^ 1)]);
    await assert.rejects(Array.fromAsync(wrongSum), /The SHA-1 is wrong/);
  });

  Deno.test(`Git pack, ${deltas} deltas: a cut loses no whole object`, () => {
    const decoder = StreamDecoder.once(signature.dropLeft(c.uint32))
      .flatMap(() => StreamDecoder.many(object));
    let count = 0;
    const sink = decoder.toSink(() => count++);
    for (const chunk of cut(bytes.subarray(0, -21), 3)) sink.push(chunk);
    assert.throws(() => sink.end(), { kind: "insufficient-bits" });
    assert.equal(count, expected.length - 1);
  });

  Deno.test(`Git pack, ${deltas} deltas: it is written as git wrote it`, async () => {
    const objects = await pack.decode(bytes).open();
    assert.deepEqual(pack.encode(await pack.seal(objects)), bytes);
  });

  Deno.test(`Git pack, ${deltas} deltas: an object can be added`, async () => {
    const added: PackedObject = {
      offset: 0,
      header: { type: "blob", size: 6 },
      base: null,
      content: await content.seal(c.ascii.encode("hello\n")),
    };
    const objects = [added, ...await pack.decode(bytes).open()];
    const output = pack.encode(await pack.seal(objects));
    const [first, ...rest] = await list(await pack.decode(output).open());
    assert.equal(first, "ce013625030ba8dba906f756967f9e9ca394464a blob 6 12");
    const idOf = (line: string) => line.slice(0, 40);
    assert.deepEqual(rest.map(idOf), expected.map(idOf));
  });

  Deno.test(`Git pack, ${deltas} deltas: damage is refused`, async () => {
    for (let at = 0; at < bytes.length; at += 11) {
      const changed = bytes.with(at, bytes[at] ^ 0x10);
      const read = async () => await pack.decode(changed).open();
      await assert.rejects(read, CodecError);
      assert.throws(() => pack.decode(bytes.subarray(0, at)), {
        kind: "insufficient-bits",
      });
    }
  });
}
