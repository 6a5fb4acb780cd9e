// Ways to make good input and good values worse.

import { BitVector } from "../../../bits/mod.ts";
import type { Random } from "../_random.ts";
import { isContainer } from "./_outcomes.ts";

export function damaged(rng: Random, bits: BitVector) {
  const at = rng.below(bits.size);
  const noise = BitVector.view(rng.bytes(3)).take(rng.between(1, 24));
  const result = bits.isEmpty ? noise : rng.pick([
    () => bits.take(at),
    () => bits.update(at, !bits.get(at)),
    () => bits.update(at, !bits.get(at)),
    () => bits.splice(at, noise),
    () => bits.take(at).concat(noise).concat(bits.drop(at + noise.size)),
  ])();
  return rng.flip() ? result : result.toUint8Array();
}

/** Something that few codecs can encode. */
export function junk(rng: Random): unknown {
  return rng.pick([
    undefined,
    null,
    -1,
    1.5,
    2 ** 32,
    2 ** 60,
    1e40,
    NaN,
    1n << 70n,
    "a",
    "\ud800",
    true,
    [],
    {},
    [1],
    Symbol.iterator,
  ]);
}

/** `value` with one part, at any depth, replaced by junk. */
export function spoiled(rng: Random, value: unknown): unknown {
  const keys = isContainer(value) ? Object.keys(value) : [];
  if (keys.length === 0 || rng.below(6) === 0) return junk(rng);
  const key = rng.pick(keys);
  const entries = Object.entries(value as object).map((
    [k, v],
  ) => [k, k === key ? spoiled(rng, v) : v]);
  return Array.isArray(value)
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
}

/** Cuts anywhere, down to single bits, with empty chunks among them. */
export function cut(rng: Random, bits: BitVector) {
  const most = rng.pick([1, 3, 9, 40, 700]);
  const unit = rng.pick([1, 8]);
  const chunks = [];
  for (let at = 0; at < bits.size;) {
    const chunk = bits.slice(at, at += rng.below(most + 1) * unit);
    chunks.push(chunk.size & 7 || rng.flip() ? chunk : chunk.toUint8Array());
  }
  return chunks;
}
