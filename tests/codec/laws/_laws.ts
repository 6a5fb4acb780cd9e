import { checkCodec } from "./_codec_laws.ts";
import { checkNearMisses } from "./_near_miss_law.ts";
import {
  checkOneRecord,
  checkOperators,
  checkPromptness,
  checkRecords,
} from "./_stream_laws.ts";
import type { Law } from "./_subject.ts";

export const laws: Record<string, Law> = {
  "random codecs round-trip, keep their bounds and agree on both paths": {
    check: checkCodec,
  },
  "if a value that may not fit encodes, it decodes to itself": {
    check: checkNearMisses,
    isRisky: true,
  },
  "the same holds for a format that runs to the end": {
    check: checkNearMisses,
    isRisky: true,
    mayBeGreedy: true,
  },
  "promise 1: records decode alike in memory and under random cuts": {
    check: checkRecords,
  },
  "promise 1: so does one record that may run to the end": {
    check: checkOneRecord,
    mayBeGreedy: true,
  },
  "promise 1: random operators do not depend on the cuts": {
    check: checkOperators,
  },
  "promise 2: a random record is emitted at its last bit": {
    check: checkPromptness,
  },
};
