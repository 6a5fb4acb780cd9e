import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

/** The bits of an integer, by way of a string of digits. */
function model(value: bigint, bits: number, isLittle: boolean) {
  const digits = BigInt.asUintN(bits, value).toString(2).padStart(bits, "0");
  if (!isLittle) return `0b${digits}`;
  let result = "0b";
  for (let end = bits; end > 0; end -= 8) {
    result += digits.slice(Math.max(end - 8, 0), end);
  }
  return result;
}

Deno.test("integers of every width, sign and order agree with a model at every offset", () => {
  const rng = new Random(1);
  const kinds = [
    [c.uint, c.ubigint],
    [c.uintL, c.ubigintL],
    [c.int, c.bigint],
    [c.intL, c.bigintL],
  ] as const;
  for (let bits = 1; bits <= 130; bits += bits < 66 ? 1 : 32) {
    kinds.forEach(([small, big], kind) => {
      const min = kind > 1 ? -(1n << BigInt(bits - 1)) : 0n;
      const max = min + (1n << BigInt(bits)) - 1n;
      const value = rng.pick([
        min,
        max,
        min + rng.big(bits),
        min + rng.big(bits),
      ]);
      const encoding = model(value, bits, kind % 2 === 1);
      assertCodes(big(bits), value, encoding);
      if (bits <= 53) assertCodes(small(bits), Number(value), encoding);
      for (const outside of [min - 1n, max + 1n]) {
        assertUnencodable(c.tuple(big(bits)), [outside], { path: [0] });
        if (bits <= 53) {
          assertUnencodable(c.tuple(small(bits)), [Number(outside)], {
            path: [0],
          });
        }
      }
    });
  }
});

Deno.test("float16 agrees with DataView on every pattern, and on rounding between them", () => {
  const view = new DataView(new ArrayBuffer(2));
  const patterns = Array.from({ length: 65536 }, (_, i) => i);
  const halves = patterns.map((
    pattern,
  ) => (view.setUint16(0, pattern), view.getFloat16(0)));
  assert.deepEqual(
    c.array(c.float16).decode(c.array(c.uint16).encode(patterns)),
    halves,
  );

  const inputs = halves.slice(0, 0x7bff).flatMap((half, i) => {
    const middle = (half + halves[i + 1]) / 2;
    return [-half, middle, middle * (1 + 2 ** -50), middle * (1 - 2 ** -50)];
  }).concat(65519.99, Infinity, -Infinity, 1e-300);
  const expected = inputs.map((
    input,
  ) => (view.setFloat16(0, input), view.getUint16(0)));
  assert.deepEqual(
    c.array(c.uint16).decode(c.array(c.float16).encode(inputs)),
    expected,
  );
});

Deno.test("floats keep their order, and refuse to overflow", () => {
  assertCodes(c.float16L, 1.5, "003e");
  assertCodes(c.float32, -0, "80000000");
  assertCodes(c.float64L, 1, "000000000000f03f");
  assertCodes(c.float32, 3.4028234663852886e38, "7f7fffff");
  assertUnencodable(c.tuple(c.float32), [3.4028235677973366e38]);
  assertUnencodable(c.float16, -65520);
  assertUnencodable(c.tuple(c.float64), ["1"]);
});

Deno.test("varints cover their range, and one that is too long is an error", () => {
  assertCodes(c.uvint, 624485, "e58e26");
  assertCodes(c.uvint, 2 ** 53 - 1, "ffffffffffffff0f");
  assertCodes(c.uvlong, 2n ** 64n - 1n, "ffffffffffffffffff01");
  assertUnencodable(c.uvint, -1);
  assertUnencodable(c.vint, 2 ** 31);
  assertUnencodable(c.zlong, 2n ** 63n);
  assertUndecodable(c.uvint, "8080808080808010", { kind: "invalid-value" });
  assertUndecodable(c.vint, "8080808080", { kind: "invalid-value" });
  assertUndecodable(c.uvlong, "80808080808080808002", {
    kind: "invalid-value",
  });
  assertUndecodable(c.vlong, "80", { kind: "insufficient-bits" });
});

Deno.test("asNumber refuses what a number would round", () => {
  assertCodes(c.asNumber(c.int64), -2, "fffffffffffffffe");
  assertUndecodable(c.asNumber(c.uint64), "0020000000000000", {
    kind: "invalid-value",
  });
  assertUnencodable(c.asNumber(c.uint64), 0.5);
});

Deno.test("every NaN is written as the same one, however warm the code is", () => {
  const codec = c.struct({ a: c.float16, b: c.float32, c: c.float64L });
  const input = new Uint8Array(14).fill(255);
  const seen = new Set<string>();
  for (let i = 0; i < 20000; i++) {
    seen.add(codec.encodeBits(codec.decode(input)).toHex());
  }
  assert.deepEqual([...seen], ["7e007fc00000000000000000f87f"]);
});
