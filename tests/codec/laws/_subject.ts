// The random format that a seed stands for.

import assert from "node:assert/strict";
import { BitVector } from "../../../bits/mod.ts";
import { policy } from "../../../codec/_specialise/policy.ts";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import { builtWith } from "../_support.ts";
import type { AnyCodec, Format } from "./_format.ts";
import { FormatGenerator, framed, makers } from "./_generate.ts";

export const limits = { maxEmptyElements: 300 };

export interface Subject {
  readonly rng: Random;
  readonly generator: FormatGenerator;
  readonly format: Format;
  /** Its codec as closures and as generated code, after up to 7 bits. */
  readonly paths: readonly [AnyCodec, AnyCodec];
}

export interface Law {
  check(subject: Subject): void | Promise<void>;
  /** Whether formats may be ambiguous, and values may not fit. */
  readonly isRisky?: boolean;
  /** Whether the format may read to the end of its input. */
  readonly mayBeGreedy?: boolean;
}

const safeMakers = makers.filter(({ kind }) => kind !== "ambiguous");

/** Seeds take the makers in turn for the outermost format, so a short run has them all. */
function subjectOf(
  seed: number,
  { isRisky = false, mayBeGreedy }: Law,
): Subject {
  const rng = new Random(seed);
  const generator = new FormatGenerator(rng, isRisky);
  const pool = isRisky ? makers : safeMakers;
  const maker = pool[seed % pool.length];
  const made = generator.from(maker, rng.below(4));
  const endsByItself = maker.kind === "leaf" || maker.kind === "nested";
  const isSurrounded = rng.below(3) === 0;
  const needsFrame = !endsByItself && (isSurrounded || !mayBeGreedy);
  const inner = needsFrame ? framed(made) : made;
  const format = isSurrounded ? generator.surround(inner) : inner;

  const offset = BitVector.high(rng.flip() ? 0 : rng.below(8));
  const build = () => c.constant(offset).dropLeft(format.make());
  const paths = [builtWith("never", build), builtWith("eager", build)] as const;
  assert.equal(policy.isRefused, false);
  return { rng, generator, format, paths };
}

export async function checkSeed(law: Law, seed: number) {
  let subject: Subject | undefined;
  try {
    subject = subjectOf(seed, law);
    const isPrepared = await subject.generator.prepare().then(
      () => true,
      (error) => {
        // Sealing is encoding, and may refuse a near miss.
        if (law.isRisky && error instanceof c.CodecError) return false;
        throw error;
      },
    );
    if (isPrepared) await law.check(subject);
  } catch (cause) {
    const message = `${law.check.name} failed on seed ${seed}: ${
      subject?.paths[0]
    }`;
    throw new Error(message, { cause });
  }
}
