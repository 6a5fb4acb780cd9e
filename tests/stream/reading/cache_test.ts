import assert from "node:assert/strict";
import { RangeCache } from "../../../stream/_reading/cache.ts";
import type { ByteRange } from "../../../stream/_reading/pieces.ts";
import type { RangedSource } from "../../../stream/mod.ts";
import { Random } from "../../codec/_random.ts";
import { content, recorded } from "./_support.ts";

const MiB = 2 ** 20;

function cacheOf(source: RangedSource, maxBytes = 16 * MiB) {
  return new RangeCache(source, maxBytes, new AbortController().signal);
}

function assertHolds(cache: RangeCache, ranges: ByteRange[]) {
  for (const { start, end } of ranges) {
    const piece = cache.held(start)!;
    assert.deepEqual(
      piece.bytes.subarray(start - piece.start, end - piece.start),
      content(start, end - start),
    );
  }
}

function spaced(count: number, step: number, first = 0) {
  return Array.from({ length: count }, (_, i) => {
    const start = first + i * step;
    return { start, end: start + 8 };
  });
}

Deno.test("every range that was loaded stays contiguous, and nothing is fetched twice", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = new Random(seed);
    const { source, log } = recorded(MiB);
    const cache = cacheOf(source);
    const all: ByteRange[] = [];
    for (let round = 0; round < 8; round++) {
      const ranges = Array.from({ length: 1 + random.below(5) }, () => {
        const start = random.below(MiB);
        const length = 1 + random.below(2 ** random.below(18));
        return { start, end: Math.min(start + length, MiB) };
      });
      await cache.load(ranges);
      all.push(...ranges);
    }
    assertHolds(cache, all);
    let reach = 0;
    for (const [offset, length] of log.reads.sort((a, b) => a[0] - b[0])) {
      assert(offset >= reach, `seed ${seed}: byte ${offset} came twice`);
      reach = offset + length;
    }
  }
});

Deno.test("10,000 near ranges are one request", async () => {
  const { source, log } = recorded(1e9);
  const cache = cacheOf(source);
  const ranges = spaced(10_000, 100, 5e8).reverse();
  await cache.load(ranges);
  assertHolds(cache, ranges);
  assert.equal(log.reads.length, 1);
  assert(log.bytes < 1.1e6);
});

Deno.test("10,000 ranges over more than the cache holds share requests, and the gaps are dropped", async () => {
  const { source, log } = recorded(1e9, 1e6);
  const cache = cacheOf(source, 8 * MiB);
  const ranges = spaced(10_000, 2000);
  await cache.load(ranges);
  cache.release();
  assertHolds(cache, ranges);
  assert(log.reads.length <= 30);
  assert.equal(cache.held(1000), undefined);
});

Deno.test("far ranges are fetched alone, six at a time", async () => {
  const { source, log } = recorded(2 ** 40);
  const cache = cacheOf(source);
  const ranges = spaced(1000, 2 ** 30);
  await cache.load(ranges);
  assertHolds(cache, ranges);
  assert.equal(log.mostAtOnce, 6);
  assert(log.bytes < 1.1e6);
});

Deno.test("a read keeps what it loads, and afterwards the oldest goes", async () => {
  const cache = cacheOf(recorded(1e9).source, 100_000);
  const ranges = spaced(20, MiB);
  for (const range of ranges) await cache.load([range]);
  assertHolds(cache, ranges);
  const { bytes } = cache.held(MiB)!;
  cache.held(0);
  cache.release();
  const kept = ranges.flatMap(({ start }, i) => cache.held(start) ? [i] : []);
  assert.deepEqual(kept, [0, 1, 18, 19]);
  await cache.load(spaced(20, MiB, 500_000));
  cache.release();
  assert.equal(cache.held(MiB), undefined);
  assert.deepEqual(bytes, content(MiB, bytes.length));
});

Deno.test("a range that keeps growing is copied only a few times", async () => {
  const { source } = recorded(4 * MiB);
  const cache = cacheOf(source);
  for (let start = 4 * MiB - 32768; start >= 0; start -= 32768) {
    await cache.load([{ start, end: start + 32768 }]);
  }
  const copies = new Set();
  for (let end = 1; end < 4 * MiB; end += 10_000) {
    await cache.load([{ start: 0, end }]);
    copies.add(cache.held(0)!.bytes);
  }
  assert(copies.size <= 10);
});

Deno.test("ranges that are empty or past the end fetch nothing", async () => {
  const { source, log } = recorded(100);
  const cache = cacheOf(source);
  await cache.load([{ start: 5, end: 5 }, { start: 100, end: 200 }]);
  await cache.load([{ start: 90, end: Infinity }]);
  assert.deepEqual(log.reads, [[90, 10]]);
});

Deno.test("a failure stops the requests that have not started", async () => {
  const failure = new Error("disk");
  let calls = 0;
  const cache = cacheOf({
    size: 2 ** 40,
    read: (offset, length) =>
      ++calls === 1
        ? Promise.reject(failure)
        : Promise.resolve(content(offset, length)),
  });
  await assert.rejects(cache.load(spaced(100, 2 ** 30)), (e) => e === failure);
  await new Promise((resolve) => setTimeout(resolve));
  assert(calls <= 12);
  assert.equal(cache.held(0), undefined);
});
