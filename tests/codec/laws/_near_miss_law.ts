// If encoding succeeds, decoding gives the value back, apart from the stated losses.

import assert from "node:assert/strict";
import { inspect, isDeepStrictEqual } from "node:util";
import type { BitVector } from "../../../bits/mod.ts";
import { GREEDY, nodeOf } from "../../../codec/_internal.ts";
import { plain } from "../_support.ts";
import type { AnyCodec } from "./_format.ts";
import { isContainer, opened, outcome } from "./_outcomes.ts";
import type { Subject } from "./_subject.ts";

type Losses = Subject["generator"]["losses"];

function comesBack(given: unknown, decoded: unknown, losses: Losses): boolean {
  if (isDeepStrictEqual(plain(given), plain(decoded))) return true;
  for (const loss of losses.get(given) ?? []) {
    if (loss.explains(given, decoded)) return true;
  }
  if (!isContainer(given) || !isContainer(decoded)) return false;
  if (Array.isArray(given) !== Array.isArray(decoded)) return false;
  if (Array.isArray(given) && given.length !== decoded.length) return false;
  // A field that is left out is one that is undefined.
  const [before, after] = [given, decoded].map((each) =>
    new Map(Object.entries(each))
  );
  return [...before.keys(), ...after.keys()].every((key) =>
    comesBack(before.get(key), after.get(key), losses)
  );
}

/** The one loss that is no format's own. */
export const PADDING_LOSS = [
  "docs/codecs.md",
  "takes the padding as data",
] as const;

function readsPadding(codec: AnyCodec, bits: BitVector): boolean {
  return bits.size % 8 !== 0 && (nodeOf(codec).traits & GREEDY) !== 0;
}

const shown = (value: unknown) =>
  inspect(plain(value), { depth: 12, breakLength: Infinity });

export async function checkNearMisses({ generator, format, paths }: Subject) {
  for (let round = 0; round < 8; round++) {
    const value = format.value();
    const [encoded, other] = paths.map((codec) =>
      outcome(() => codec.encodeBits(value))
    );
    assert.deepEqual(other, encoded);
    if (encoded.error) continue;

    const given = await opened(value);
    for (const codec of paths) {
      const bits = codec.encodeBits(value);

      // Padding may make a value ambiguous that was not, so `encode` may refuse more.
      const padded = codec.tryEncode(value);
      const outputs = padded.ok && !readsPadding(codec, bits)
        ? [bits, padded.value]
        : [bits];
      for (const output of outputs) {
        const result = codec.tryDecode(output);
        const decoded = result.ok
          ? await opened(result.value)
          : result.error.message;
        assert.ok(
          result.ok && comesBack(given, decoded, generator.losses),
          `${shown(given)} came back from ${
            output === bits ? "bits" : "bytes"
          } as ${shown(decoded)}`,
        );
      }
    }
  }
}
