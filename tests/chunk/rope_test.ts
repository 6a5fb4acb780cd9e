import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  balance,
  branch,
  isBranch,
  type Rope,
  slice,
} from "../../chunk/_rope.ts";
import { Chunk } from "../../chunk/mod.ts";

type Tree = Rope<Chunk<number>>;

/** Checks the size, height and lean of every branch, and gives the height. */
function checkedHeight(rope: Tree): number {
  if (!isBranch(rope)) return 0;
  const [left, right] = [rope.left, rope.right].map(checkedHeight);
  assert.ok(Math.abs(left - right) <= 1, `heights ${left} and ${right}`);
  assert.equal(rope.height, Math.max(left, right) + 1);
  assert.equal(rope.size, rope.left.size + rope.right.size);
  return rope.height;
}

function contents(rope: Tree): number[] {
  return isBranch(rope) ? [rope.left, rope.right].flatMap(contents) : [...rope];
}

const balanced = (rope: Tree) => isBranch(rope) ? balance(rope) : rope;

Deno.test("rope: joins and cuts that share branches all balance", async () => {
  const edit = fc.tuple(fc.nat(4), fc.nat(99), fc.nat(99));
  await fc.assert(
    fc.property(fc.array(edit, { maxLength: 60, size: "max" }), (edits) => {
      const pool: [Tree, number[]][] = [[Chunk.of(-1, -2), [-1, -2]]];
      for (const [kind, i, j] of edits) {
        const [a, x] = pool.at(-1)!;
        const [b, y] = kind < 2 || x.length > 100
          ? [Chunk.singleton(j), [j]]
          : pool[i % pool.length];
        if (kind === 4) {
          const [start, end] = [i % x.length >> 2, x.length - j % 2];
          if (start >= end) continue;
          pool.push([slice(balanced(a), start, end), x.slice(start, end)]);
        } else if (kind % 2) pool.push([branch(a, b), [...x, ...y]]);
        else pool.push([branch(b, a), [...y, ...x]]);
      }
      for (const [rope, model] of pool.toReversed()) {
        checkedHeight(balanced(rope));
        assert.deepEqual(contents(rope), model);
      }
    }),
    { seed: 7, numRuns: 100 },
  );
});

Deno.test("rope: balancing after one join reuses all but one path", () => {
  const branches = (rope: Tree): Tree[] =>
    isBranch(rope) ? [rope, ...[rope.left, rope.right].flatMap(branches)] : [];
  let rope: Tree = Chunk.singleton(0);
  for (let n = 1; n < 5_000; n++) rope = branch(rope, Chunk.singleton(n));
  const height = checkedHeight(balanced(rope));
  const old = new Set(branches(rope));

  const grown = balance(branch(rope, Chunk.singleton(0)));
  const fresh = branches(grown).filter((each) => !old.has(each));
  assert.ok(fresh.length <= height + 2, `${fresh.length} new branches`);
});
