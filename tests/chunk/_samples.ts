import * as fc from "fast-check";
import { ArraySlice, Chunk, Queue } from "../../chunk/mod.ts";

export type Sample = [chunk: Chunk<number>, model: number[]];

const byte = fc.integer({ min: 0, max: 255 });
const bytes = fc.oneof(
  { weight: 9, arbitrary: fc.array(byte, { maxLength: 5 }) },
  // Long runs are copied in another way.
  { weight: 1, arbitrary: fc.array(byte, { minLength: 65, maxLength: 70 }) },
);

/** Foreign values lie on both sides, so a read out of bounds shows. */
function inset(model: number[], wrap: (all: number[]) => ArrayLike<number>) {
  return new ArraySlice(wrap([7, 7, ...model, 7]), 2, model.length);
}

const leaves = fc.oneof(
  byte.map((n): Sample => [Chunk.singleton(n), [n]]),
  ...[
    (ns: number[]) => Chunk.of(...ns),
    (ns: number[]) => Chunk.from(Int16Array.from(ns)),
    (ns: number[]) => Chunk.view(Uint8Array.from([7, ...ns]).subarray(1)),
    (ns: number[]) => inset(ns, (all) => all),
    (ns: number[]) => inset(ns, (all) => Uint8Array.from(all)),
  ].map((make) => bytes.map((ns): Sample => [make(ns), [...ns]])),
);

/** Chunks of every form and shape, balanced or not, beside their contents. */
export const samples = fc.letrec<{ tree: Sample }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    leaves,
    fc.array(tie("tree"), { maxLength: 4 }).map((all): Sample => [
      all.reduce<Chunk<number>>((sum, [a]) => sum.concat(a), Chunk.empty),
      all.flatMap(([, model]) => model),
    ]),
    fc.tuple(tie("tree"), tie("tree"))
      .map(([[a, x], [b, y]]): Sample => [new Queue(a, b), [...x, ...y]]),
    fc.tuple(tie("tree"), fc.nat(3), fc.nat(3)).map((
      [[a, x], i, j],
    ): Sample => [
      a.drop(i).dropRight(j),
      x.slice(i, Math.max(0, x.length - j)),
    ]),
  ),
})).tree;
