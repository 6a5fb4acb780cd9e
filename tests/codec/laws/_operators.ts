// Random trees of StreamDecoder's operators.

import * as c from "../../../codec/mod.ts";
import { StreamDecoder as D } from "../../../stream/mod.ts";
import type { Random } from "../_random.ts";
import type { AnyCodec } from "./_format.ts";

export interface Ingredients {
  readonly record: AnyCodec;
  /** A record that reads to the end. */
  readonly greedy: AnyCodec;
  /** The size of the input. */
  readonly bits: number;
  /** Whether `bytes` may give a piece of more than one byte. */
  readonly hasPieces: boolean;
}

/** A value whose errors, which have stacks, are given as their messages. */
export function withoutErrors(value: unknown): unknown {
  return value instanceof Error ? value.message : value;
}

function resync(rng: Random, codec: AnyCodec): D<unknown> {
  const options = {
    confirm: rng.below(3),
    stepBits: rng.pick([8, 8, 3, 16]),
    sync: rng.pick([undefined, c.uint(3).unit(0), c.constant(c.bool, true)]),
  };
  return D.resync(codec, options).map(({ kind, value }) =>
    kind === "left" ? { ...value, error: value.error.message } : value
  );
}

/** The bytes one by one, since the pieces follow the cuts. */
function bytes(count?: number): D<unknown> {
  return D.bytes(count).flatMap((piece) => D.emits(piece));
}

export function randomDecoder(
  rng: Random,
  from: Ingredients,
  depth: number,
): D<unknown> {
  const codec = rng.below(4) === 0 ? from.greedy : from.record;
  const size = rng.below(from.bits + 9);
  if (depth === 0 || rng.below(5) === 0) {
    return rng.pick<() => D<unknown>>([
      () => D.once(codec),
      () => D.many(codec),
      () => D.tryOnce(codec),
      () => D.tryMany(codec),
      () => resync(rng, codec),
      () => bytes(from.hasPieces ? rng.pick([undefined, rng.below(4)]) : 1),
      () => D.ignore(rng.pick([undefined, 1, 8, size])),
      () => D.emits([1, 2]),
    ])();
  }
  const [a, b] = rng.times(2, () => randomDecoder(rng, from, depth - 1));
  return rng.pick<() => D<unknown>>([
    () => a.concat(b),
    () => a.concat(() => b, { required: rng.flip() }),
    () => a.isolate(size).concat(b),
    () => a.handleErrorWith((error) => D.emit(error).concat(b)),
    () => D.tryMany(codec).flatMap((value) => D.emit(value).concat(a)),
    () => a.filter((value) => value !== 1),
    () => D.once(a.map(withoutErrors).strict()).concat(b),
    () => {
      const loop: D<unknown> = D.once(from.record).concat(a).concat(() => loop);
      return loop;
    },
  ])();
}
