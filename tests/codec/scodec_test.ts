import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { CodecError } from "../../codec/mod.ts";
import { build, buildSealed, formatBits, parseBits } from "./_scodec_forms.ts";
import recorded from "./scodec_cases.json" with { type: "json" };

// A decode case is marked "inexact" if scodec's value does not encode back to its input.
const groups = recorded.groups as unknown as {
  codec: unknown[];
  quirk?: string;
  encode: [unknown, string | null][];
  decode: [string, [unknown, number] | null, "inexact"?][];
}[];

async function orNull(run: () => Promise<unknown>) {
  try {
    return await run();
  } catch (error) {
    if (error instanceof CodecError) return null;
    throw error;
  }
}

Deno.test(`agrees with scodec-core ${recorded.versions["scodec-core"]}, but where docs/scodec.md says why not`, async () => {
  const tally: Record<string, number> = {};
  const count = (name: string) => tally[name] = (tally[name] ?? 0) + 1;

  for (const { codec: form, quirk, encode, decode } of groups) {
    const sealed = buildSealed(form);
    const codec = (sealed ?? build(form)) as ReturnType<typeof build>;
    const name = JSON.stringify(form);
    for (const [value, expected] of encode) {
      const actual = await orNull(async () =>
        formatBits(codec.encodeBits(sealed ? await sealed.seal(value) : value))
      );
      const why = /"(peek|lookahead)"/.test(name) ? "peek-writes" : name;
      count(actual === expected ? "agrees" : quirk ?? why);
    }
    for (const [input, expected, inexact] of decode) {
      const actual = await orNull(async () => {
        const { value, remainder } = codec.decodePrefix(parseBits(input));
        return [sealed ? await value.open() : value, remainder.size];
      });
      const why = actual
        ? name
        : inexact
        ? "cut-off-end"
        : form[0] === "zlib"
        ? "zlib-extent"
        : name;
      count(isDeepStrictEqual(actual, expected) ? "agrees" : quirk ?? why);
    }
  }

  assert.deepEqual(tally, {
    "agrees": 2601,
    "bad-bcd-digit": 2,
    "conditional-mismatch": 2,
    "constrained-size-in-bits": 10,
    "count-unchecked": 2,
    "cut-off-end": 7,
    "delimited-list-edges": 9,
    "delimiter-in-value": 1,
    "filter-leftover-returned": 1,
    "missing-padding": 1,
    "negative-size": 2,
    "overlong-varint": 16,
    "partial-byte-padded": 2,
    "peek-writes": 7,
    "short-value-padded": 2,
    "zero-width-at-end": 1,
    "zlib-extent": 3,
  });
});
