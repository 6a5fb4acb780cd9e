import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Chain } from "../../chain/mod.ts";

const SEEDED = { seed: 3, numRuns: 200 };

type Sample = [chain: Chain<number>, model: number[]];

const value = fc.integer({ min: 0, max: 9 });
const values = fc.array(value, { maxLength: 4 });

/** Chains of any shape, made by every constructor, beside their contents. */
const samples = fc.letrec<{ tree: Sample }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 6, depthSize: "large" },
    fc.oneof(
      fc.constant<Sample>([Chain.empty, []]),
      value.map((n): Sample => [Chain.single(n), [n]]),
      values.map((ns): Sample => [Chain.of(...ns), [...ns]]),
      values.map((ns): Sample => [Chain.from(Uint8Array.from(ns)), [...ns]]),
      values.map((ns): Sample => [Chain.from(new Set(ns)), [...new Set(ns)]]),
      fc.array(values, { maxLength: 3 })
        .map((all): Sample => [Chain.all(...all), all.flat()]),
    ),
    fc.tuple(tie("tree"), tie("tree"))
      .map(([[a, x], [b, y]]): Sample => [a.concat(b), [...x, ...y]]),
    fc.tuple(tie("tree"), value)
      .map(([[a, x], n]): Sample => [a.append(n), [...x, n]]),
    fc.tuple(tie("tree"), value)
      .map(([[a, x], n]): Sample => [a.prepend(n), [n, ...x]]),
  ),
})).tree;

/** Each law is followed by a check that it left the chain as it was. */
function law(name: string, check: (sample: Sample, n: number) => void): void {
  Deno.test(`Chain: ${name}`, async () => {
    await fc.assert(
      fc.property(samples, value, ([chain, model], n) => {
        check([chain, model], n);
        assert.deepEqual([...chain], model);
      }),
      SEEDED,
    );
  });
}

law("every way of reading gives the values in order", ([chain, model]) => {
  const seen: number[] = [];
  chain.forEach((n) => seen.push(n));
  assert.deepEqual(seen, model);
  assert.deepEqual(chain.compress().toArray(), model);
  assert.equal(
    chain.foldLeft("^", (text, n) => text + n),
    "^" + model.join(""),
  );
  assert.equal(chain.toString(), `Chain(${model.join(", ")})`);
  assert.deepEqual(chain.toArray().fill(-1), model.map(() => -1));
});

law("searches answer, and stop, as an array's do", ([chain, model], limit) => {
  for (const method of ["find", "some", "every"] as const) {
    const [ours, theirs] = [chain, model].map((sequence) => {
      const seen: number[] = [];
      const result = (sequence as number[])[method](
        (n) => seen.push(n) && n >= limit,
      );
      return { result, seen };
    });
    assert.deepEqual(ours, theirs);
  }
});

law("map, filter and flatMap agree with an array's", ([chain, model], k) => {
  const shift = (n: number) => n + k;
  const isSmall = (n: number) => n < k;
  const repeat = (n: number) => new Array<number>(n % 3).fill(n);
  assert.deepEqual([...chain.map(shift)], model.map(shift));
  assert.deepEqual([...chain.filter(isSmall)], model.filter(isSmall));
  assert.deepEqual([...chain.flatMap(repeat)], model.flatMap(repeat));
});

law("two chains may grow from one", ([chain, model], n) => {
  const grown = [chain.append(n), chain.prepend(n), chain.concat(chain)];
  assert.deepEqual(grown.map((each) => [...each]), [
    [...model, n],
    [n, ...model],
    [...model, ...model],
  ]);
});

law("equals looks at the values and not the shape", ([chain, model], n) => {
  assert.ok(chain.equals(Chain.from(model)));
  assert.ok(!chain.equals(chain.append(n)));
  assert.ok(!chain.append(n).equals(chain));
  assert.ok(!chain.append(n).equals(chain.append(n + 1)));
  assert.ok(!chain.equals(model));
});

Deno.test("Chain: values are equal as in a Set, or by their own equals", () => {
  assert.ok(Chain.of(NaN, 0, null).equals(Chain.of(NaN, -0, null)));
  assert.ok(Chain.of(Chain.of(1)).equals(Chain.of(Chain.single(1))));
  assert.ok(!Chain.of({}).equals(Chain.of({})));
  assert.ok(!Chain.of(undefined).equals(Chain.empty));
});

Deno.test("Chain: a value that is a chain stays one value", () => {
  const inner = Chain.of(1, 2);
  const outer = Chain.single(inner).append(inner).prepend(inner);
  assert.deepEqual([...outer].map((each) => each === inner), [
    true,
    true,
    true,
  ]);
});

Deno.test("Chain: a collection is read only when iteration reaches it", () => {
  let reads = 0;
  const counted = {
    *[Symbol.iterator]() {
      yield ++reads;
    },
  };
  const chain = Chain.all([0], counted).append(9).prepend(-1);
  assert.equal(chain.find((n) => n === 0), 0);
  assert.equal(reads, 0);

  const compressed = chain.compress();
  assert.deepEqual([...compressed, ...compressed], [-1, 0, 1, 9, -1, 0, 1, 9]);
});

Deno.test("Chain: what cannot be read twice is refused", () => {
  const refused = { name: "TypeError", message: /iterable more than once/ };
  assert.throws(() => Chain.from([1].values()), refused);
  assert.throws(() => Chain.of(1).concat((function* () {})()), refused);
  assert.throws(() => Chain.from(5 as never), refused);
  assert.throws(() => Chain.from(null as never), refused);
  assert.deepEqual([...Chain.all("", "ab")], ["a", "b"]);
});

for (const method of ["append", "prepend"] as const) {
  Deno.test(`Chain: a million calls of ${method} overflow no stack`, () => {
    const count = 1_000_000;
    let chain: Chain<number> = Chain.empty;
    for (let n = 0; n < count; n++) {
      chain = chain[method](method === "append" ? n : count - 1 - n);
    }
    let next = 0;
    assert.ok(chain.every((n) => n === next++));
    assert.equal(next, count);
  });
}

Deno.test("Chain: compressing again gives the same chain", () => {
  const values = [1, 2];
  const wrapped = Chain.from(values);
  const compressed = wrapped.compress();
  assert.equal(compressed.compress(), compressed);
  assert.deepEqual(compressed.append(3).compress().toArray(), [1, 2, 3]);
  // The first time, even one array is let go of.
  values[0] = 9;
  assert.deepEqual(compressed.toArray(), [1, 2]);
});

Deno.test("Chain: structuredClone refuses it, and names the remedy", () => {
  assert.throws(() => structuredClone({ values: Chain.of(1) }), {
    name: "DataCloneError",
    message: /toArray/,
  });
});
