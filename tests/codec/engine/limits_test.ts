// What a limit has counted is kept where it should be, and given back where it should be.

import assert from "node:assert/strict";
import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";

Deno.test("empty elements in filtered bits count toward the limit outside them", () => {
  const empties = c.arrayOfN(c.uint8, c.provide(0));
  const codec = c.arrayOfN(2, c.filtered(empties, c.bits(8)));
  const decode = (maxEmptyElements: number) =>
    codec.decode(hex`03 03`, { maxEmptyElements });
  assert.equal(decode(6).flat().length, 6);
  assert.throws(() => decode(5), { kind: "limit-exceeded" });
});

Deno.test("an alternative that fails gives back the depth that it took", () => {
  const marked = c.constant(0x47).dropLeft(c.uint(4));
  const limits = { maxDepth: 2 };
  const values = [200, 201, 202, 203];
  const nested = c.array(c.choice(c.lazily(() => marked), c.uint8));
  assert.deepEqual(
    nested.decode(nested.encode(values, limits), limits),
    values,
  );

  const inner = StreamDecoder.once(marked).strict().decodeOnly();
  const strict = c.array(c.choice(inner, c.uint8));
  assert.deepEqual(strict.decode(Uint8Array.from(values), limits), values);
});
