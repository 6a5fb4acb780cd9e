// The type checker runs these: `same` compiles only if its two types are identical.

import assert from "node:assert/strict";
import { type BitVector, type ByteVector, hex } from "../../bits/mod.ts";
import * as c from "../../codec/mod.ts";
import { StreamDecoder } from "../../stream/mod.ts";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  (<T>() => T extends B ? 1 : 2) ? true : false;

function infers<Expected>() {
  return <C extends c.AnyCodec>(
    codec: C,
    ..._: Same<c.Infer<C>, Expected> extends true ? [] : [never]
  ) => assert.ok(codec.sizeBound.lowerBound >= 0);
}

Deno.test("types: structs and tuples", () => {
  const header = c.struct({
    sync: c.constant(0x47),
    pad: c.byteAligned(c.ignore(3)),
    urgent: c.bool,
    id: c.uint64,
    note: c.optional(c.bool, c.cstring),
    inner: c.struct({ samples: c.arrayOfN(c.uint16L, c.int32L) }),
  });
  infers<
    {
      urgent: boolean;
      id: bigint;
      inner: { samples: number[] };
      note?: string | undefined;
    }
  >()(header);
  infers<[number, BitVector, boolean]>()(
    c.tuple(c.uint8, c.ignore(1), c.bits(3)).append(c.bool),
  );
  infers<{ a: boolean; b: string }>()(
    c.struct({ a: c.bool }).concat(c.struct({ b: c.utf8 })),
  );
  infers<{ a: unknown }>()(c.struct({ a: c.provide<unknown>(1) }));
  // @ts-expect-error: the check itself must be able to fail.
  infers<{ a: number }>()(c.struct({ a: c.bool }));
  // @ts-expect-error: a field is missing.
  assert.throws(() => header.encode({ urgent: true }));
  // @ts-expect-error: a decoder alone is not a field.
  c.struct({ a: c.uint8.map(String) });
});

Deno.test("types: dependent and derived fields", () => {
  const codec = c.struct({
    size: c.derived(c.uint8),
    flag: c.bool,
    sync: c.constant(1),
  }).append((refs) => {
    const _: Same<keyof typeof refs, "size" | "flag"> = true;
    // @ts-expect-error: a flag is not a size.
    c.bytes(refs.flag);
    return {
      data: c.bytes(refs.size),
      extra: c.conditional(refs.flag, c.float32),
    };
  });
  infers<{ flag: boolean; data: ByteVector; extra?: number | undefined }>()(
    codec,
  );
  infers<{ data: ByteVector; extra?: number | undefined }>()(
    codec.derive("flag", ({ extra }) => extra !== undefined),
  );
  infers<string>()(
    c.struct({ n: c.derived(c.uint8) }).append(({ n }) => ({ s: c.string(n) }))
      .unwrap(),
  );
  infers<[number, string]>()(
    c.tuple(c.uint8).append(([size]) => c.string(size)),
  );
});

Deno.test("types: unions and enums", () => {
  const codec = c.union("type", c.uint8, {
    stop: [0, c.constant(1)],
    move: [1, c.struct({ x: c.int8 })],
    beep: [[2, 3], c.struct({})],
  }, { fallback: ["other", c.struct({ data: c.bytes() })] });
  infers<
    | { type: "stop" }
    | { type: "move"; x: number }
    | { type: "beep"; tag: number }
    | { type: "other"; tag: number; data: ByteVector }
  >()(codec);
  // @ts-expect-error: the tag has the wrong type.
  c.union("type", c.uint8, { a: ["1", c.struct({})] });
  // @ts-expect-error: a case with a value has to give an object.
  const bare = c.union("type", c.uint8, { a: [1, c.uint8] });
  assert.throws(() => bare.decode(hex`0102`), c.CodecError);
  // @ts-expect-error: and not an array.
  c.union("type", c.uint8, { a: [1, c.array(c.uint8)] });
  const inner = c.union("sub", c.bool, {
    x: [false, c.struct({})],
    y: [true, c.struct({ n: c.uint8 })],
  });
  infers<{ type: "a"; sub: "x" } | { type: "a"; sub: "y"; n: number }>()(
    c.union("type", c.uint8, { a: [1, inner] }),
  );

  infers<"a" | "b">()(c.mappedEnum(c.uint8, { a: 1, b: 2 }));
  infers<"a" | number>()(
    c.mappedEnum(c.uint8, { a: 1 }, { keepUnknown: true }),
  );
  infers<number | string>()(c.choice(c.uint8, c.utf8));
  infers<Float32Array>()(c.typedArray(Float32Array));
  const tagged = c.discriminated<number, string>(c.cstring);
  const _: Same<c.TagOf<typeof tagged>, string> = true;
});

Deno.test("types: recursion, streams and the platform's own parameters", async () => {
  type Json = { is: "null" } | { is: "list"; items: Json[] };
  const json: c.Codec<Json> = c.union("is", c.uint8, {
    null: [0, c.struct({})],
    list: [1, c.struct({ items: c.arrayOfN(c.uint8, c.lazily(() => json)) })],
  });
  const bytes = json.encode({ is: "list", items: [{ is: "null" }] });
  assert.equal((await crypto.subtle.digest("SHA-1", bytes)).byteLength, 20);
  const values: ReadableStream<Json> = new Response(bytes).body!
    .pipeThrough(StreamDecoder.many(json).toTransformStream());
  assert.deepEqual(await Array.fromAsync(values), [json.decode(hex`01 01 00`)]);
});

Deno.test("types: helpers that are generic in their codec", () => {
  const boxed = <A>(value: c.Codec<A>): c.Codec<{ value: A }> =>
    c.structOf({ value });
  const numbered = <A>(value: c.Codec<A>): c.Codec<[number, A]> =>
    c.tupleOf(c.uint8, value);
  infers<{ value: string }>()(boxed(c.utf8));
  infers<[number, bigint]>()(numbered(c.int64));
  infers<{ a: boolean; b: void }>()(c.structOf({ a: c.bool, b: c.ignore(1) }));
  infers<[boolean, void]>()(c.tupleOf(c.bool, c.ignore(1)));
  // @ts-expect-error: the value has to be of the codec's type.
  const _ = <A>(k: c.Codec<A>): c.Codec<{ v: string }> => c.structOf({ v: k });
});

Deno.test("types: dependent elements, bit fields and C structs", () => {
  const table = c.array(c.struct({ size: c.uint8, isText: c.boolOf(8) }));
  infers<ByteVector[]>()(c.arrayFor(table, (entry) => {
    // @ts-expect-error: a flag is not a size.
    c.bytes(entry.member("isText"));
    // @ts-expect-error: there is no such member.
    entry.member("other");
    return c.bytes(entry.member("size"));
  }));
  infers<string[]>()(c.arrayOfN(2, (index) => c.string(index)));
  infers<{ id: bigint; flag: boolean; text: string }>()(
    c.struct({
      id: c.uint64,
      ...c.lsbFields({ flag: c.bool, size: c.derived(c.uint(7)) }),
    }).append(({ size }) => ({ text: c.string(size) })),
  );
  infers<{ a: number }>()(c.cStruct({ a: c.uint8, b: c.ignore(8) }));
  // @ts-expect-error: there is no such member.
  assert.throws(() => c.cStruct({ a: c.uint8 }, { align: { b: 2 } }));
  infers<{ n: number; body: string | number }>()(
    c.struct({ n: c.uint8 }).append(({ n }) => ({
      body: n.flatMap((n) => n ? c.uint8 : c.cstring),
    })),
  );
});
