// Time and memory are measured in bench/. These count the work that they would follow.

import assert from "node:assert/strict";
import { ByteVector } from "../../bits/mod.ts";

import { compiledSoFar } from "../../codec/_specialise/compile.ts";
import * as c from "../../codec/mod.ts";
import { Journal } from "../../stream/_decoding/journal.ts";
import { StreamDecoder as D } from "../../stream/mod.ts";
import { builtWith } from "../codec/_support.ts";

const marked = c.constant(0x47).dropLeft(c.uint8);

Deno.test("promise 4: one huge record in small chunks is not started over", () => {
  let reads = 0;
  const counted = c.uint8.xmap((n) => (reads++, n), Number);
  const item = c.struct({ a: counted, text: c.cstring });
  const items = Array.from(
    { length: 20_000 },
    () => ({ a: 1, text: "abcdef" }),
  );
  const shapes = [
    c.variableSizeBytes(c.uint32, c.array(item)),
    c.arrayOfN(c.uint32, item),
    c.arrayUntil(item, c.constant(0)),
    c.variableSizeDelimited(0xff, c.array(item)),
    c.choice(
      c.checksummed(
        c.lazily(() => c.arrayOfN(c.uint32, item)),
        c.checksums.xor,
      ),
    ),
  ];
  for (const shape of shapes) {
    const codec = c.tuple(shape, shape);
    const chunks = codec.encodeBits([items, items]).toByteVector().grouped(
      1024,
    );
    reads = 0;
    const [[first, second]] = D.once(codec).decode(chunks);
    assert.deepEqual([first.length, second.length], [20_000, 20_000]);
    assert.ok(reads < 40_000 * 2.2, `${reads} reads for ${shape}`);
  }
});

Deno.test("a 16 MiB record in 1 KiB chunks decodes, size-prefixed, counted or delimited", () => {
  const size = 2 ** 24;
  const text = "a".repeat(size);
  const pieces = Array(size / 256).fill(text.slice(0, 255));
  const check = <A>(codec: c.Codec<A>, value: A) =>
    assert.deepEqual([
      ...D.many(codec).decode(codec.encodeBits(value).grouped(8192)),
    ], [value]);
  check(c.string(c.uint32), text);
  check(c.arrayOfN(c.uint32, c.string(c.uint8)), pieces);
  check(c.cstring, text);
});

/** How many children are read through the journal, and so slowly, during `run`. */
function journalReads(run: () => void) {
  const { read } = Journal.prototype;
  let count = 0;
  Journal.prototype.read = function (node) {
    count++;
    return read.call(this, node);
  };
  try {
    run();
  } finally {
    Journal.prototype.read = read;
  }
  return count;
}

Deno.test("a part that waits for its size or for the end runs at full speed, whatever came before", () => {
  const samples = new Array(50_000).fill(7);
  const arrays = [
    c.array(c.uint8),
    c.arrayOfN(c.uint32, c.uint8),
    c.variableSizeBytes(c.uint32, c.array(c.uint8)),
    c.checksummed(c.array(c.uint8), c.checksums.xor),
  ];
  for (const array of arrays) {
    const codec = c.struct({ name: c.cstring, samples: array });
    for (const name of ["abcdef", "a".repeat(60_000)]) {
      const bytes = ByteVector.view(codec.encode({ name, samples }));
      const chunks = [
        ...bytes.take(4).grouped(2),
        ...bytes.drop(4).grouped(4096),
      ];
      const reads = journalReads(() =>
        assert.deepEqual([...D.once(codec).decode(chunks)], [{ name, samples }])
      );
      assert.ok(reads < 200, `${reads} reads for ${array}`);
    }
  }
});

Deno.test("a deep record decodes in chunks as it does whole", () => {
  type List = { head: number; tail?: List | undefined };
  const list: c.Codec<List> = builtWith(
    "eager",
    () =>
      c.struct({
        head: c.uint8,
        tail: c.optional(c.boolOf(8), c.lazily(() => list)),
      }),
  );
  const bytes = ByteVector.view(new Uint8Array(3000).fill(1, 0, 2999));
  const lengthOf = (list?: List) => {
    let length = 0;
    for (; list; list = list.tail) length++;
    return length;
  };
  const decoder = D.once(list).map(lengthOf);
  const cuts = [
    [bytes],
    [...bytes.grouped(100)],
    // The journal starts when the stack is already deep.
    [bytes.take(2990), ...bytes.drop(2990).grouped(1)],
  ];
  for (const chunks of cuts) {
    const reads = journalReads(() =>
      assert.deepEqual([...decoder.decode(chunks, { maxDepth: 2000 })], [1500])
    );
    assert.ok(reads < 15_000, `${reads} reads`);
  }
});

Deno.test("a decoder or a codec that is built for each request does not go on generating code", () => {
  const build = () => c.struct({ kind: c.uint8, size: c.uint16 });
  const body = new Uint8Array(250 * 3);
  for (const mode of ["auto", "eager"] as const) {
    builtWith(mode, () => {
      const header = build();
      function serve(requests: number) {
        for (let i = 0; i < requests; i++) {
          for (const codec of [header, build()]) {
            assert.equal([...D.many(codec).decode(body)].length, 250);
            assert.equal([...D.resync(codec).decode(body)].length, 250);
          }
        }
        return compiledSoFar();
      }
      const warm = serve(12);
      assert.equal(serve(12), warm);
    });
  }
});

/** How many elements `new Array(length)` makes room for during `run`. */
function roomMade(run: () => void) {
  const original = Array;
  let room = 0;
  globalThis.Array = new Proxy(original, {
    construct(_, args) {
      room += args[0];
      return new original(...args);
    },
  });
  try {
    run();
  } finally {
    globalThis.Array = original;
  }
  return room;
}

Deno.test("room is not made for elements or records that do not decode", () => {
  const input = new Uint8Array(140_000).fill(0xff);
  const tries = 1000;
  const counted = D.resync(c.arrayOfN(c.uint16, marked));
  const eachByte = D.tryMany(marked).concat(D.ignore(8));
  const decoders: D<unknown>[] = [
    // The first 9,000 tries have a count whose elements could all be there.
    counted,
    D.emits(new Array(tries)).flatMap(() => eachByte),
  ];
  const [forCounts, forBatches] = decoders.map((decoder) =>
    roomMade(() => decoder.strict().decodePrefix(input))
  );
  assert.ok(forCounts <= 64 * input.length, `${forCounts}`);
  assert.ok(forBatches > 0 && forBatches <= 64 * tries, `${forBatches}`);
});
