import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

function codeOf(number: number) {
  const digits = (BigInt(number) + 1n).toString(2);
  return "0".repeat(digits.length - 1) + digits;
}

const numbers = Array.from(
  { length: 53 },
  (_, i) => [2 ** i - 1, 2 ** (i + 1) - 2],
).flat();

Deno.test("expGolomb agrees with a model at both ends of every length", () => {
  const all = c.arrayOfN(numbers.length, c.expGolomb);
  assertCodes(all, numbers, `0b${numbers.map(codeOf).join("")}`);
  const lowFirst = c.lsbFirst(all);
  assert.deepEqual(lowFirst.decode(lowFirst.encode(numbers)), numbers);
  assertCodes(c.expGolomb, 0, "0b1");
});

Deno.test("signedExpGolomb alternates in sign", () => {
  [0, 1, -1, 2, -2, 3, -3].forEach((value, number) =>
    assertCodes(c.signedExpGolomb, value, `0b${codeOf(number)}`)
  );
  assertCodes(c.signedExpGolomb, 1 - 2 ** 52, `0b${codeOf(2 ** 53 - 2)}`);
});

Deno.test("an Exp-Golomb code that is too long or cut short is an error", () => {
  assertUndecodable(c.expGolomb, "00".repeat(20), { kind: "invalid-value" });
  assertUndecodable(c.expGolomb, "0001", { kind: "insufficient-bits" });
  assertUnencodable(c.expGolomb, -1);
  assertUnencodable(c.expGolomb, 2 ** 53 - 1);
  assertUnencodable(c.signedExpGolomb, 2 ** 52);
});
