// Each operation at one size and at ten times that, to show how its cost grows.

import { BitVector, ByteVector } from "../../bits/mod.ts";
import { compare, noise, repeat } from "./_data.ts";

const PIECE = noise(64);

function scale(group: string, prepare: (count: number) => () => unknown): void {
  compare(group, { "n = 2,000": prepare(2000), "n = 20,000": prepare(20_000) });
}

function bytesOf(pieces: number): ByteVector {
  return repeat(pieces, ByteVector.empty, (vector) => vector.concat(PIECE));
}

/** No piece starts or ends on a byte boundary. */
function bitsOf(pieces: number): BitVector {
  const piece = BitVector.view(PIECE).slice(3, 510);
  return repeat(pieces, BitVector.empty, (vector) => vector.concat(piece));
}

scale(
  "append n bytes",
  (n) => () => repeat(n, ByteVector.empty, (v, i) => v.append(i & 255)),
);
scale(
  "append n bits",
  (n) => () => repeat(n, BitVector.empty, (v, i) => v.append(i % 3 > 0)),
);
scale(
  "prepend n bytes",
  (n) => () => repeat(n, ByteVector.empty, (v, i) => v.prepend(i & 255)),
);
scale("concat n pieces", (n) => () => bytesOf(n));

scale(
  "concat n pieces, consuming from the front",
  (n) => () =>
    repeat(n, ByteVector.empty, (queue) => {
      queue = queue.concat(PIECE);
      return queue.size >= 97 ? queue.drop(97) : queue;
    }),
);

for (const [name, make] of [["bytes", bytesOf], ["bits", bitsOf]] as const) {
  scale(`2,000 scattered reads in n pieces of ${name}`, (n) => {
    const vector = make(n);
    const { size } = vector;
    return () =>
      repeat(2000, 0, (sum, i) => sum + +vector.get(i * 104729 % size));
  });
  scale(`join two trees of n pieces of ${name}`, (n) => {
    const vector = make(n);
    return () => vector.concat(vector);
  });
  scale(`slice n pieces of ${name}`, (n) => {
    const vector = make(n);
    return () => vector.slice(1001, vector.size - 1001);
  });
  scale(`compact n pieces of ${name}`, (n) => {
    const vector = make(n);
    return () => vector.compact();
  });
}
