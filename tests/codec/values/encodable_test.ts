import assert from "node:assert/strict";
import { bin, type BitVector, ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertUnencodable } from "../_support.ts";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  <T>() => T extends B ? 1 : 2 ? true
  : false;

const array = Uint8Array.of(1, 2);

Deno.test("bytes and bits encode any binary input", () => {
  const view = new DataView(Uint8Array.of(9, 1, 2).buffer, 1);
  const unaligned = hex`f0102f`.toBitVector().slice(4, 20);
  for (const input of [array, array.buffer, view, hex`0102`, unaligned]) {
    assert.equal(c.bytes(c.uint8).encodeBits(input).toHex(), "020102");
    assert.equal(c.bits(c.uint8).encodeBits(input).toHex(), "100102");
  }
  assertUnencodable(c.bytes(), bin`101`, { message: /not whole bytes/ });
  assertUnencodable(c.bits(), [1, 2]);
});

Deno.test("they do so inside other codecs, whose values keep their types", () => {
  const codec = c.struct({ size: c.derived(c.uint8) }).append(({ size }) => ({
    body: c.bytes(size),
    extra: c.optional(c.boolOf(8), c.bits(16)),
    pairs: c.array(c.tuple(c.uint8, c.bytes(2))),
  }));
  const isKept: Same<c.Infer<typeof codec>, {
    body: ByteVector;
    pairs: [number, ByteVector][];
    extra?: BitVector | undefined;
  }> = true;
  assert.ok(isKept);
  const bytes = codec.encode({
    body: array,
    extra: array,
    pairs: [[7, array]],
  });
  assert.equal(ByteVector.view(bytes).toHex(), "020102ff0102070102");
  // @ts-expect-error: a string is not binary input.
  assert.ok(!codec.tryEncode({ body: "ab", pairs: [] }).ok);
  // @ts-expect-error: the tuple keeps its length.
  assert.ok(!codec.tryEncode({ body: array, pairs: [[7]] }).ok);
});

Deno.test("they do so in recursive types, interfaces and generic functions", () => {
  type Tree = [ByteVector, Tree[]];
  const tree: c.Codec<Tree> = c.lazily(() =>
    c.tuple(c.bytes(2), c.arrayOfN(c.uint8, tree))
  );
  assert.equal(tree.encodeBits([array, [[array, []]]]).toHex(), "010201010200");

  interface Packet {
    data: ByteVector;
  }
  const packet: c.Codec<Packet> = c.struct({ data: c.bytes() });
  assert.deepEqual(packet.encode({ data: array }), array);

  const again = <A>(codec: c.Codec<A>) => codec.encode(codec.decode(array));
  assert.deepEqual(again(packet), array);
  const encoderOf = <A>(encoder: c.Encoder<A>) => encoder;
  const inferred = encoderOf(packet);
  const isInferred: Same<typeof inferred, c.Encoder<Packet>> = true;
  assert.ok(isInferred);
});
