import assert from "node:assert/strict";
import { ByteVector } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

/** The fewest groups of seven bits that hold `value`, the lowest first. */
function groupsOf(value: bigint, isSigned = false) {
  const clamp = isSigned ? BigInt.asIntN : BigInt.asUintN;
  let count = 1;
  while (clamp(count * 7, value) !== value) count++;
  return Array.from(
    { length: count },
    (_, i) => Number(BigInt.asUintN(7, value >> BigInt(i * 7))),
  );
}

function hexOf(groups: number[]) {
  const last = groups.length - 1;
  return ByteVector.from(groups.map((group, i) => group + (i < last ? 128 : 0)))
    .toHex();
}

const zigzag = (value: bigint) => value < 0n ? -2n * value - 1n : 2n * value;

/** Both sides of every power of two up to `bits`, and a random value of each width. */
function samples(bits: number) {
  const rng = new Random(bits);
  return rng.times(bits, (i) => {
    const power = 1n << BigInt(i);
    return [power, power * 2n - 1n, power | rng.big(i + 1)];
  }).flat().concat(0n);
}

const signedSamples = (bits: number) =>
  samples(bits - 1).flatMap((value) => [value, ~value]);

/** One array, so that generated code and every size meet. */
function assertAll<A>(
  codec: c.Codec<A>,
  type: (value: bigint) => A,
  values: bigint[],
  groups: (value: bigint) => number[],
) {
  const encoding = values.map((value) => hexOf(groups(value))).join("");
  const all = c.arrayOfN(values.length, codec);
  assertCodes(all, values.map(type), encoding);
  assertCodes(c.lsbFirst(all), values.map(type), encoding);
}

Deno.test("varints agree with a model at every size", () => {
  const plain = (value: bigint) => groupsOf(value);
  const extended = (value: bigint) => groupsOf(value, true);
  const zigzagged = (value: bigint) => groupsOf(zigzag(value));
  const bitsOf = (bits: number) => (value: bigint) =>
    groupsOf(BigInt.asUintN(bits, value));
  const highFirst = (groups: typeof plain) => (value: bigint) =>
    groups(value).reverse();
  const safe = samples(53).flatMap((value) => [value, -value]);

  assertAll(c.uvint, Number, samples(53), plain);
  assertAll(c.svint, Number, safe, extended);
  assertAll(c.vint, Number, signedSamples(32), bitsOf(32));
  assertAll(c.vintL, Number, signedSamples(32), highFirst(bitsOf(32)));
  assertAll(c.zint, Number, signedSamples(32), zigzagged);
  assertAll(c.zintL, Number, signedSamples(32), highFirst(zigzagged));
  assertAll(c.uvlong, BigInt, samples(64), plain);
  assertAll(c.svlong, BigInt, signedSamples(64), extended);
  assertAll(c.vlong, BigInt, signedSamples(64), bitsOf(64));
  assertAll(c.vlongL, BigInt, signedSamples(64), highFirst(bitsOf(64)));
  assertAll(c.zlong, BigInt, signedSamples(64), zigzagged);
  assertAll(c.zlongL, BigInt, signedSamples(64), highFirst(zigzagged));
  assertAll(c.asNumber(c.uvlong), Number, samples(53), plain);
  assertAll(c.asNumber(c.svlong), Number, safe, extended);
  assertAll(c.asNumber(c.vlong), Number, safe, bitsOf(64));
  assertAll(c.asNumber(c.zlong), Number, safe, zigzagged);
});

Deno.test("svint is signed LEB128, and vint is not", () => {
  // DWARF's examples.
  assertCodes(c.svint, -2, "7e");
  assertCodes(c.svint, 127, "ff00");
  assertCodes(c.svint, -127, "817f");
  assertCodes(c.svint, -128, "807f");
  assertCodes(c.svint, -129, "ff7e");
  assertCodes(c.svint, 64, "c000");
  assertCodes(c.svint, -1, "7f");
  assertCodes(c.vint, 127, "7f");
});

Deno.test("a varint may have spare groups, but none past its width", () => {
  const padded = ByteVector.fromHex("feffffff7f");
  assert.deepEqual(c.tuple(c.svint).decode(padded), [-2]);
  assert.equal(c.svlong.decode(padded), -2n);
  const invalid = { kind: "invalid-value" };
  assertUndecodable(c.svint, "8080808080808010", invalid);
  assertUndecodable(c.svint, "8080808080808070", invalid);
  assertUndecodable(c.svlong, "80808080808080808001", invalid);
  assertUndecodable(c.svlong, "ffffffffffffffffff7e", invalid);
  assertUndecodable(c.svlong, "8080808080808080808000", invalid);
  assertUndecodable(c.vlongL, "82808080808080808000", invalid);
  assertUndecodable(c.tuple(c.svint), "8080", { kind: "insufficient-bits" });
  assertUnencodable(c.tuple(c.svint), [-(2 ** 53)]);
  assertUnencodable(c.tuple(c.svint), [1n]);
  assertUnencodable(c.svlong, 2n ** 63n);
});
