import assert from "node:assert/strict";
import { hex } from "../../bits/mod.ts";
import { ArraySlice, Chunk, Queue, Singleton } from "../../chunk/mod.ts";

const forms = () => [
  Chunk.singleton(1),
  Chunk.of(1),
  new Queue(Chunk.of(1), Chunk.empty),
];

Deno.test("Chunk: each constructor gives its public form", () => {
  assert.ok(Chunk.singleton(1) instanceof Singleton);
  assert.ok(Chunk.of(1).concat(Chunk.of(2)) instanceof Queue);
  const array = [1, 2, 3, 4];
  const middle = Chunk.view(array).slice(1, 3).toArraySlice();
  assert.equal(middle.array, array);
  assert.deepEqual([middle.offset, middle.size], [1, 2]);
});

Deno.test("Chunk: from copies, and view shares", () => {
  for (const source of [[1, 2], Uint8Array.of(1, 2)]) {
    const [copy, view] = [Chunk.from(source), Chunk.view(source)];
    source[0] = 9;
    assert.deepEqual([copy.head(), view.head()], [1, 9]);
  }
});

Deno.test("Chunk: typed arrays of one class stay unboxed", () => {
  const longs = Chunk.from(BigInt64Array.of(1n, -2n));
  assert.deepEqual(
    longs.concat(longs).filter((n) => n < 0n).compact().array,
    BigInt64Array.of(-2n, -2n),
  );
  assert.deepEqual(
    Chunk.from(hex`01ff`).compact().array,
    Uint8Array.of(1, 255),
  );
});

Deno.test("Chunk: typed arrays of two classes lose nothing when joined", () => {
  const parts = [Uint8Array.of(255), Float32Array.of(-0.5)];
  const joined = Chunk.concat(parts.map((part) => Chunk.view(part)));
  assert.deepEqual(joined.array, [255, -0.5]);
});

Deno.test("Chunk: compact lets go of a larger buffer, and no other", () => {
  const large = new Uint8Array(1024);
  const { array } = Chunk.view(large.subarray(0, 4)).compact();
  assert.equal((array as Uint8Array).buffer.byteLength, 4);
  assert.equal(Chunk.view(large).compact().array, large);
});

Deno.test("Chunk: NaN and fractions are refused by every form", () => {
  const methods = [
    "get",
    "at",
    "slice",
    "take",
    "takeRight",
    "drop",
    "dropRight",
    "splitAt",
  ] as const;
  for (const chunk of forms()) {
    for (const bad of [NaN, 0.5]) {
      const refused = new RegExp(`^RangeError: Cannot use ${bad} as .* 0 to`);
      for (const name of methods) {
        assert.throws(() => chunk[name](bad), refused);
      }
      assert.throws(() => chunk.slice(0, bad), refused);
      assert.throws(() => chunk.copyToArray([0, 0], { offset: bad }), refused);
    }
  }
});

Deno.test("Chunk: infinite counts clamp", () => {
  for (const chunk of forms()) {
    assert.deepEqual([...chunk.slice(-Infinity, Infinity)], [1]);
    assert.deepEqual([...chunk.dropRight(Infinity)], []);
    assert.equal(chunk.at(Infinity), undefined);
  }
});

Deno.test("Chunk: an error gives the value and the range", () => {
  const errors: [() => unknown, string][] = [
    [
      () => Chunk.of(1, 2).get(2),
      "2 as an index: the range is the integers 0 to 1",
    ],
    [() => Chunk.empty.get(0), "0 as an index: the range is empty"],
    [
      () => new ArraySlice([1], 2),
      "2 as an offset: the range is the integers 0 to 1",
    ],
    [
      () => new ArraySlice([1], 1, 1),
      "1 as a size: the range is the integers 0 to 0",
    ],
    [
      () => Chunk.of(256).toUint8Array(),
      "256 as a byte: the range is the integers 0 to 255",
    ],
    [
      () => Chunk.view(Int8Array.of(-1)).toByteVector(),
      "-1 as a byte: the range is the integers 0 to 255",
    ],
  ];
  for (const [attempt, text] of errors) {
    assert.throws(attempt, new RangeError(`Cannot use ${text}`));
  }
});

Deno.test("Chunk: chunks of equal values share a hash", () => {
  const a = Chunk.of<unknown>(0, NaN, hex`abcd`, Chunk.singleton("x"));
  const b = Chunk.of<unknown>(-0, NaN, hex`ab`.append(0xcd), Chunk.of("x"));
  assert.ok(a.equals(b));
  assert.equal(a.hashCode(), b.hashCode());
  assert.notEqual(Chunk.of(1, 23).hashCode(), Chunk.of(12, 3).hashCode());
});

Deno.test("Chunk: traverse runs in turn and stops at a rejection", async () => {
  const log: string[] = [];
  const result = Chunk.of(1, 2, 3).traverse(async (n) => {
    log.push(`start ${n}`);
    if (await n === 2) throw new Error("two");
    log.push(`end ${n}`);
  });
  await assert.rejects(result, /two/);
  assert.deepEqual(log, ["start 1", "end 1", "start 2"]);
});

Deno.test("Chunk: a lookup in mid-iteration does not disturb it", () => {
  const model = Array.from({ length: 100 }, (_, n) => n);
  const queue = model.reduceRight<Chunk<number>>(
    (rest, n) => Chunk.singleton(n).concat(rest),
    Chunk.empty,
  );
  assert.deepEqual(Array.from(queue, (n) => n < 3 ? n : queue.get(n)), model);
});

Deno.test("Chunk: sizes are exact up to 2^53 - 1, and refused beyond", () => {
  let chunk = Chunk.of(0, 1, 2, 3);
  for (let i = 0; i < 50; i++) chunk = chunk.concat(chunk);
  assert.equal(chunk.size, 2 ** 52);
  assert.deepEqual([...chunk.drop(2 ** 51 + 3).take(3)], [3, 0, 1]);
  assert.equal(chunk.concat(chunk.drop(1)).last(), 3);
  assert.throws(() => chunk.concat(chunk), RangeError);
});

for (const side of ["appends", "prepends"]) {
  Deno.test(`Chunk: a million ${side} overflow no stack`, () => {
    const count = 1_000_000;
    let chunk: Chunk<number> = Chunk.empty;
    for (let n = 0; n < count; n++) {
      chunk = side === "appends"
        ? chunk.concat(Chunk.singleton(n))
        : Chunk.singleton(count - 1 - n).concat(chunk);
    }
    assert.ok(chunk.every((n, index) => n === index));
    assert.deepEqual([...chunk.drop(765_432).take(2)], [765_432, 765_433]);
  });
}

Deno.test("Chunk: structuredClone never loses the values in silence", () => {
  assert.deepEqual(structuredClone(Chunk.of(1).compact()).array, [1]);
  assert.throws(() => structuredClone(Chunk.of(1).concat(Chunk.of(2))), {
    name: "DataCloneError",
    message: /toArray/,
  });
});
