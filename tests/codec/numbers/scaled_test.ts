import assert from "node:assert/strict";
import * as c from "../../../codec/mod.ts";
import { assertCodes, assertUnencodable } from "../_support.ts";

Deno.test("every step of a scaled value comes back", () => {
  const raws = Array.from({ length: 4096 }, (_, i) => i - 2048);
  const bytes = c.array(c.int(12)).encode(raws);
  for (const [factor, offset] of [[0.1, -40], [1 / 3, 1e6], [-0.01, 0]]) {
    const codec = c.array(c.scaled(c.int(12), { factor, offset }));
    const values = codec.decode(bytes);
    assert.deepEqual(values, raws.map((raw) => raw * factor + offset));
    assert.deepEqual(codec.encode(values), bytes);
  }
});

Deno.test("scaled takes the nearest step, and refuses what has none", () => {
  const codec = c.tuple(c.scaled(c.uint8, { factor: -0.5, offset: 10 }));
  assert.deepEqual([...codec.encode([9.3])], [1]);
  assert.deepEqual([...codec.encode([10.2])], [0]);
  assertUnencodable(codec, [10.3], {
    path: [0],
    message: /10.3 .* the range is -117.5 to 10/,
  });
  for (const value of [NaN, Infinity, "1", 1n, null]) {
    assertUnencodable(codec, [value], { message: /finite number/ });
  }
  assertUnencodable(c.scaled(c.uvint, { offset: 1 }), 0);
  assert.throws(() => c.scaled(c.uint8, { factor: 0 }), RangeError);
});

Deno.test("a scaled float keeps its fraction", () => {
  assertCodes(c.scaled(c.float32, { factor: 10 }), 15, "3fc00000");
});
