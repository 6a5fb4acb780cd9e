// The operations that both vectors share, against the array model.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { BinaryInput } from "../../../bits/mod.ts";
import {
  assertHolds,
  type Bits,
  check,
  groups,
  KINDS,
  pack,
  type Random,
  repeat,
  type Sample,
  seeded,
  seeds,
  unpack,
} from "../_model.ts";

const OPERATORS = {
  and: [0, 0, 0, 1],
  or: [0, 1, 1, 1],
  xor: [0, 1, 1, 0],
  nand: [1, 1, 1, 0],
  nor: [1, 0, 0, 0],
  iff: [1, 0, 0, 1],
  implies: [1, 1, 0, 1],
} as const;

function input(sample: Sample): BinaryInput {
  return sample.vector as BinaryInput;
}

function zip(table: Bits, a: Bits, b: Bits): Bits {
  return a.slice(0, b.length).map((bit, i) => table[bit * 2 + b[i]]);
}

function order(a: Bits, b: Bits): number {
  const [x, y] = [a.join(""), b.join("")];
  return x < y ? -1 : x > y ? 1 : 0;
}

function lastIndexOf(
  text: Bits,
  needle: Bits,
  from: number,
  unit: number,
): number {
  for (let at = Math.min(from * unit, text.length); at >= 0; at -= unit) {
    if (needle.every((bit, i) => bit === text[at + i])) return at / unit;
  }
  return -1;
}

function indexOf(text: Bits, needle: Bits, from: number, unit: number): number {
  for (let at = from * unit; at + needle.length <= text.length; at += unit) {
    if (needle.every((bit, i) => bit === text[at + i])) return at / unit;
  }
  return -1;
}

for (const { name, unit, vectors, shape, element } of KINDS) {
  /** Operations that give a vector, each with what the model says it holds. */
  const steps: Record<
    string,
    (a: Sample, b: Sample, random: Random) => [Sample["vector"], Bits]
  > = {};
  const add = (key: string, step: typeof steps[string]) => steps[key] = step;
  const count = (bits: Bits) => bits.length / unit;
  /** A count that may be out of range, and the bit offset that it clamps to. */
  const anyCount = (bits: Bits, random: Random) => {
    const n = random(count(bits) + 5) - 2;
    return [n, Math.min(Math.max(n * unit, 0), bits.length)];
  };
  const anyElement = (random: Random) => unpack([random(256)], unit);
  const edit = (bits: Bits, index: number, removed: number, added: Bits) =>
    bits.slice(0, index * unit)
      .concat(added, bits.slice(index * unit + removed));

  add("concat", (a, b) => [a.vector.concat(input(b)), a.bits.concat(b.bits)]);
  add("append", ({ vector, bits }, _, random) => {
    const one = anyElement(random);
    return [vector.append(element(one)), bits.concat(one)];
  });
  add("prepend", ({ vector, bits }, _, random) => {
    const one = anyElement(random);
    return [vector.prepend(element(one)), one.concat(bits)];
  });
  add("take", ({ vector, bits }, _, random) => {
    const [n, at] = anyCount(bits, random);
    return [vector.take(n), bits.slice(0, at)];
  });
  add("drop", ({ vector, bits }, _, random) => {
    const [n, at] = anyCount(bits, random);
    return [vector.drop(n), bits.slice(at)];
  });
  add("takeRight", ({ vector, bits }, _, random) => {
    const [n, at] = anyCount(bits, random);
    return [vector.takeRight(n), bits.slice(bits.length - at)];
  });
  add("dropRight", ({ vector, bits }, _, random) => {
    const [n, at] = anyCount(bits, random);
    return [vector.dropRight(n), bits.slice(0, bits.length - at)];
  });
  add("slice", ({ vector, bits }, _, random) => {
    const [from, start] = anyCount(bits, random);
    const [to, end] = anyCount(bits, random);
    return [vector.slice(from, to), bits.slice(start, end)];
  });
  add("splitAt", ({ vector, bits }, _, random) => {
    const [n, at] = anyCount(bits, random);
    const side = random(2);
    return [vector.splitAt(n)[side], side ? bits.slice(at) : bits.slice(0, at)];
  });
  add("tail", ({ vector, bits }) => [vector.tail(), bits.slice(unit)]);
  add("init", ({ vector, bits }) => [vector.init(), bits.slice(0, -unit)]);
  add("acquire", ({ vector, bits }, _, random) => {
    const n = random(count(bits) + 1);
    return [vector.acquire(n), bits.slice(0, n * unit)];
  });
  add("consume", ({ vector, bits }, _, random) => {
    const n = random(count(bits) + 1);
    const { value, remainder } = vector.consume(n, (taken) => taken.toBin());
    assert.equal(value, bits.slice(0, n * unit).join(""));
    return [remainder, bits.slice(n * unit)];
  });
  add("update", ({ vector, bits }, _, random) => {
    if (!bits.length) return [vector, bits];
    const [i, one] = [random(count(bits)), anyElement(random)];
    return [vector.update(i, element(one)), edit(bits, i, unit, one)];
  });
  add("insert", ({ vector, bits }, _, random) => {
    const [i, one] = [random(count(bits) + 1), anyElement(random)];
    return [vector.insert(i, element(one)), edit(bits, i, 0, one)];
  });
  add("splice", ({ vector, bits }, b, random) => {
    const i = random(count(bits) + 1);
    return [vector.splice(i, input(b)), edit(bits, i, 0, b.bits)];
  });
  add("patch", ({ vector, bits }, b, random) => {
    const i = random(count(bits) + 1);
    return [vector.patch(i, input(b)), edit(bits, i, b.bits.length, b.bits)];
  });
  add("padLeft", ({ vector, bits }, _, random) => {
    const n = random(40);
    return [vector.padLeft(count(bits) + n), repeat(n * unit, 0).concat(bits)];
  });
  add("padRight", ({ vector, bits }, _, random) => {
    const n = random(40);
    return [vector.padRight(count(bits) + n), bits.concat(repeat(n * unit, 0))];
  });
  add("reverse", ({ vector, bits }) => [
    (vector as ReturnType<typeof shape>).reverse(),
    groups(bits, unit).reverse().flat(),
  ]);
  add("compact", ({ vector, bits }) => [vector.compact(), bits]);
  add("copy", ({ vector, bits }) => [vector.copy(), bits]);
  add("not", ({ vector, bits }) => [vector.not(), bits.map((bit) => 1 - bit)]);
  for (const key of Object.keys(OPERATORS) as (keyof typeof OPERATORS)[]) {
    add(key, (a, b) => [
      a.vector[key](input(b)),
      zip(OPERATORS[key], a.bits, b.bits),
    ]);
  }
  add("shiftLeft", ({ vector, bits }, _, random) => {
    const n = random(bits.length + 9);
    return [vector.shiftLeft(n), bits.map((_, i) => bits[i + n] ?? 0)];
  });
  add("shiftRight", ({ vector, bits }, _, random) => {
    const [n, signed] = [random(bits.length + 9), random(2) > 0];
    return [
      vector.shiftRight(n, { signed }),
      bits.map((_, i) => i >= n ? bits[i - n] : signed ? bits[0] : 0),
    ];
  });
  add("rotateLeft", ({ vector, bits }, _, random) => {
    const n = random(bits.length * 3 + 2);
    return [
      vector.rotateLeft(n),
      bits.map((_, i) => bits[(i + n) % bits.length]),
    ];
  });
  add("rotateRight", ({ vector, bits }, _, random) => {
    const n = random(bits.length * 3 + 2);
    return [
      vector.rotateRight(n),
      bits.map((_, i) => bits[(i + 4 * bits.length - n) % bits.length]),
    ];
  });

  for (const [key, step] of Object.entries(steps)) {
    Deno.test(`${name}.${key} agrees with the model`, async () => {
      await check(
        fc.property(vectors(), vectors(), seeds, (a, b, seed) => {
          const [vector, bits] = step(a, b, seeded(seed));
          assert.equal(vector.constructor.name, name);
          assertHolds(vector, bits);
          assertHolds(a.vector, a.bits);
          assertHolds(b.vector, b.bits);
        }),
        50,
      );
    });
  }

  Deno.test(`${name}: no run of operations changes an earlier value`, async () => {
    // Extra appends make siblings compete for one scratch array.
    const choices = Object.values(steps)
      .concat(new Array(15).fill([steps.append, steps.concat]).flat());
    const starts = fc.array(vectors(fc.nat(300)), {
      minLength: 2,
      maxLength: 4,
    });
    await check(
      fc.property(starts, seeds, (start, seed) => {
        const random = seeded(seed);
        const pool = [...start];
        for (let i = 0; i < 120; i++) {
          const a = pool[Math.max(pool.length - 1 - random(3), 0)];
          const b = random(4) ? start[1] : pool[random(pool.length)];
          const [vector, bits] = choices[random(choices.length)](a, b, random);
          if (bits.length < 8000) pool.push({ vector, bits });
        }
        for (const { vector, bits } of pool) assertHolds(vector, bits);
      }),
      40,
    );
  });

  Deno.test(`${name}: reading agrees with the model`, async () => {
    await check(fc.property(vectors(), ({ vector, bits }) => {
      const elements = groups(bits, unit).map(element);
      assert.equal(vector.isEmpty, !bits.length);
      assert.deepEqual([...vector as unknown as Iterable<unknown>], elements);
      assert.deepEqual(elements.map((_, i) => vector.get(i)), elements);
      const { length } = elements;
      for (const i of [0, 1, -1, length - 1, length, -length, -length - 1]) {
        assert.equal(vector.at(i), elements.at(i));
      }
      if (length) {
        assert.equal(vector.head(), elements[0]);
        assert.equal(vector.last(), elements.at(-1));
      }
      assert.deepEqual(new Uint8Array(vector.toDataView().buffer), pack(bits));
    }));
  });

  Deno.test(`${name}: grouped and sliding agree with the model`, async () => {
    const sizes = fc.integer({ min: 1, max: 12 });
    await check(
      fc.property(vectors(fc.nat(200)), sizes, sizes, (a, size, step) => {
        const text = a.bits.join("");
        assert.deepEqual(
          [...a.vector.grouped(size)].map((group) => group.toBin()),
          groups(a.bits, size * unit).map((group) => group.join("")),
        );
        const windows = [];
        for (let at = 0; at + size <= count(a.bits); at += step) {
          windows.push(text.slice(at * unit, (at + size) * unit));
        }
        assert.deepEqual(
          [...a.vector.sliding(size, { step })].map((window) => window.toBin()),
          windows,
        );
      }),
    );
  });

  Deno.test(`${name}: search agrees with the model on repetitive data`, async () => {
    await check(
      fc.property(fc.nat(5000), seeds, (size, seed) => {
        const random = seeded(seed);
        const rarity = 2 + random(200);
        const bits = repeat(size - size % unit, 0).map(() => +!random(rarity));
        const start = random(count(bits) + 1) * unit;
        const needle = bits.slice(start, start + random(400 / unit) * unit);
        if (needle.length && !random(3)) needle[random(needle.length)] ^= 1;
        const [text, part] = [shape(bits, seed), shape(needle, seed + 1)];
        const from = random(count(bits) + 2);
        const first = indexOf(bits, needle, 0, unit);
        assert.equal(text.indexOfSlice(part), first);
        assert.equal(text.containsSlice(part), first >= 0);
        assert.equal(
          text.indexOfSlice(part, from),
          indexOf(bits, needle, from, unit),
        );
        const [whole, piece] = [bits.join(""), needle.join("")];
        assert.equal(
          text.lastIndexOfSlice(part),
          lastIndexOf(bits, needle, count(bits), unit),
        );
        assert.equal(
          text.lastIndexOfSlice(part, from),
          lastIndexOf(bits, needle, from, unit),
        );
        assert.equal(text.startsWith(part), whole.startsWith(piece));
        assert.equal(text.endsWith(part), whole.endsWith(piece));
        assert.equal(part.endsWith(text), piece.endsWith(whole));
      }),
      200,
    );
  });

  Deno.test(`${name}: comparison sees the content and not the shape`, async () => {
    await check(fc.property(vectors(), seeds, ({ vector, bits }, seed) => {
      const random = seeded(seed);
      const twin = shape(bits, seed);
      assert.equal(vector.hashCode(), twin.hashCode());
      assert.equal(vector.toString(), twin.toString());

      const flipped = random(bits.length);
      for (
        const other of [
          bits,
          bits.map((bit, i) => i === flipped ? 1 - bit : bit),
          bits.slice(0, random(count(bits)) * unit),
          bits.concat(repeat(unit, 0)),
        ]
      ) {
        const [rival, expected] = [shape(other, seed), order(bits, other)];
        assert.equal(vector.equals(rival), expected === 0);
        assert.equal(vector.equalsConstantTime(rival), expected === 0);
        assert.equal(vector.compare(rival), expected);
        assert.equal(vector.hashCode() === rival.hashCode(), expected === 0);
      }
    }));
  });

  Deno.test(`${name}: bulk operations hold across block boundaries`, async () => {
    const large = vectors(fc.integer({ min: 300_000, max: 330_000 }));
    await check(
      fc.property(large, large, seeds, (a, b, seed) => {
        for (const key of ["xor", "implies", "not"]) {
          assertHolds(...steps[key](a, b, seeded(seed)));
        }
        const last = count(a.bits) - 1;
        const end = a.bits.slice(-unit).map((bit) => 1 - bit);
        const changed = a.vector.update(last, element(end)) as BinaryInput;
        assert.equal(a.vector.compare(changed), end[0] ? -1 : 1);
        const needle = shape(a.bits.slice(-80), seed);
        assert.equal(a.vector.indexOfSlice(needle), last + 1 - 80 / unit);
      }),
      3,
    );
  });
}
