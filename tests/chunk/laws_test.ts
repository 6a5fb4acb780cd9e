import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ArraySlice, Chunk, Queue } from "../../chunk/mod.ts";
import { type Sample, samples } from "./_samples.ts";

/** Reads by iteration and by index, which take different paths. */
function holds<A>(chunk: Chunk<A>, model: A[]): void {
  assert.equal(chunk.size, model.length);
  assert.deepEqual([...chunk], model);
  assert.deepEqual(model.map((_, index) => chunk.get(index)), model);
}

/** Each law is followed by a check that it left both chunks as they were. */
function law(
  name: string,
  check: (sample: Sample, n: number, other: Sample) => void | Promise<void>,
): void {
  Deno.test(`Chunk: ${name}`, () =>
    fc.assert(
      fc.asyncProperty(samples, fc.nat(999), samples, async (a, seed, b) => {
        // From a little below the range to a little above it.
        await check(a, seed % (a[1].length + 5) - 2, b);
        holds(...a);
        holds(...b);
      }),
      { seed: 5, numRuns: 100 },
    ));
}

law("reads agree with an array's", ([chunk, model], n) => {
  assert.deepEqual([...chunk.reverseIterator()], model.toReversed());
  assert.equal(chunk.isEmpty, model.length === 0);
  assert.equal(chunk.at(n), model.at(n));
  assert.equal(chunk.at(-n), model.at(-n));
  assert.equal(chunk.head(), model[0]);
  assert.equal(chunk.last(), model.at(-1));
  assert.equal(chunk.toString(), `Chunk(${model.join(", ")})`);
  assert.throws(() => chunk.get(model.length), RangeError);
  assert.throws(() => chunk.get(-1), RangeError);
});

law("callbacks see what an array's would", ([chunk, model], n) => {
  const methods = ["find", "findIndex", "some", "every", "forEach"] as const;
  for (const method of methods) {
    const [ours, theirs] = [chunk, model].map((sequence) => {
      const calls: number[][] = [];
      const result = (sequence as number[])[method]((value, index) =>
        calls.push([value, index]) && value % 8 > n % 8
      );
      return { result, calls };
    });
    assert.deepEqual(ours, theirs);
  }
});

law("cuts clamp their counts", ([chunk, model], n, [, other]) => {
  const at = Math.max(0, n);
  const fromEnd = Math.max(0, model.length - at);
  holds(chunk.take(n), model.slice(0, at));
  holds(chunk.drop(n), model.slice(at));
  holds(chunk.takeRight(n), model.slice(fromEnd));
  holds(chunk.dropRight(n), model.slice(0, fromEnd));
  holds(chunk.slice(n, other.length), model.slice(at, other.length));
  const [before, after] = chunk.splitAt(n);
  holds(before, model.slice(0, at));
  holds(after, model.slice(at));
});

law("joins and cuts copy no array", ([chunk, model], n, [other, more]) => {
  const arrays = (of: Chunk<number>) =>
    Array.from(of.parts(), ({ array }) => array)
      // A singleton has no array to share.
      .filter(({ length }) => length > 1);
  const shared = new Set([...arrays(chunk), ...arrays(other)]);
  const joined = chunk.concat(other);
  holds(joined, [...model, ...more]);
  for (const result of [joined, ...joined.splitAt(n)]) {
    assert.ok(arrays(result).every((array) => shared.has(array)));
  }
});

law("maps and filters agree with an array's", ([chunk, model], n) => {
  const mix = (value: number, index: number) => value * n + index;
  const isOdd = (value: number, index: number) => (value + index) % 2;
  const repeat = (value: number, index: number) => Array(value % 3).fill(index);
  holds(chunk.map(mix), model.map(mix));
  holds(chunk.filter(isOdd), model.filter(isOdd));
  holds(chunk.flatMap(repeat), model.flatMap(repeat));
});

law("only undefined is dropped from results", async ([chunk, model]) => {
  const pick = (value: number, index: number) =>
    [undefined, null, 0, index][value % 4];
  const later = (value: number, index: number) =>
    Promise.resolve(pick(value, index));
  const kept = model.map(pick).filter((result) => result !== undefined);
  holds(chunk.mapFilter(pick), kept);
  holds(await chunk.traverseFilter(later), kept);
  holds(await chunk.traverse(later), model.map(pick));
});

law("folds and scans carry their state leftwards", ([chunk, model], n) => {
  const step = (state: number, value: number) => (state * 31 + value) % 1009;
  const states = [n];
  for (const value of model) states.push(step(states.at(-1)!, value));

  assert.equal(chunk.foldLeft(n, step), states.at(-1));
  holds(chunk.scanLeft(n, step), states);
  const [scanned, carry] = chunk.scanLeftCarry(n, step);
  holds(scanned, states.slice(1));
  const [last, previous] = chunk.mapAccumulate(n, (s, a) => [step(s, a), s]);
  holds(previous, states.slice(0, -1));
  assert.deepEqual([carry, last], [states.at(-1), states.at(-1)]);
});

law("zips stop with the shorter chunk", ([chunk, model], _, [other, more]) => {
  const pairs = model.slice(0, more.length).map((a, i) => [a, more[i]]);
  holds<number[]>(chunk.zip(other), pairs);
  holds(chunk.zipWith(other, (a, b) => a - b), pairs.map(([a, b]) => a - b));
  holds<number[]>(chunk.zipWithIndex(), model.map((a, i) => [a, i]));
});

law("comparison ignores the form", ([chunk, model], n, [other, more]) => {
  const flat = Chunk.view(model);
  assert.ok(chunk.equals(flat) && flat.equals(chunk));
  assert.equal(chunk.hashCode(), flat.hashCode());
  assert.equal(chunk.equals(other), model.join() === more.join());
  assert.ok(!chunk.equals(model));

  const [a, b] = [n, n + 1].map((last) => chunk.concat(Chunk.of(last)));
  assert.ok(!a.equals(b));
  assert.notEqual(a.hashCode(), b.hashCode());
  assert.ok(a.startsWith(model) && chunk.startsWith(chunk.take(n)));
  assert.ok(!chunk.startsWith(a) && !a.startsWith(b));
});

law("flat forms hold the same values", ([chunk, model], _, [other, more]) => {
  holds(Chunk.from(chunk), model);
  holds(Chunk.from(chunk.toChain()), model);
  holds(Chunk.concat([chunk, other]), [...model, ...more]);
  assert.deepEqual(Array.from(chunk.compact().array), model);
  holds(chunk.toIndexedChunk(), model);
  assert.ok(!(chunk.toIndexedChunk() instanceof Queue));
  holds(chunk.toArraySlice(), model);
  assert.ok(chunk.toArraySlice() instanceof ArraySlice);
});

law("conversions give memory of their own", ([chunk, model]) => {
  assert.deepEqual(chunk.to((values) => new Set(values)), new Set(model));
  assert.deepEqual(chunk.toNonEmptyArray(), model.length ? model : undefined);
  const [array, bytes] = [chunk.toArray(), chunk.toUint8Array()];
  assert.deepEqual([array, bytes], [model, Uint8Array.from(model)]);
  assert.deepEqual(chunk.toBitVector().toUint8Array(), bytes);
  holds(Chunk.from(chunk.toByteVector()), model);
  array.fill(1);
  bytes.fill(1);
});

law("copyToArray writes its range or nothing", ([chunk, model]) => {
  const blank = new Array<number>(model.length + 3).fill(-1);
  for (const target of [[...blank], Int32Array.from(blank)]) {
    assert.throws(() => chunk.copyToArray(target, { offset: 4 }), RangeError);
    assert.deepEqual([...target], blank);
    chunk.copyToArray(target, { offset: 2 });
    assert.deepEqual([...target], [-1, -1, ...model, -1]);
  }
});
