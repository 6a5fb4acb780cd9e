import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("an array refuses elements that would end it early", () => {
  assertCodes(c.arrayUntil(c.uint8, c.constant(0)), [1, 2], "010200");
  assertUnencodable(c.arrayUntil(c.uint8, c.constant(0)), [1, 0, 2], {
    path: [1],
  });
  assertUnencodable(c.arrayUntil(c.uint8, c.constant(0, 0)), [1, 0], {
    path: [1],
  });
  const lacing = c.arrayUntil(c.uint8, (size) => size < 255);
  assertCodes(lacing, [255, 1], "ff01");
  assertUnencodable(lacing, [1, 1], { path: [0] });
  assertUnencodable(lacing, [255], { path: [] });
  const lines = c.arrayDelimited(hex`0d0a`, c.utf8);
  assertCodes(lines, ["a", "", "b\r", ""], "61 0d0a 0d0a 620d 0d0a");
  assertUnencodable(lines, ["a", "b\r\n"], { path: [1] });
  assertUnencodable(lines, [""]);
  const stuck = c.arrayMultiplexed(
    (a) => a,
    (input) => [input, input],
    c.uint8,
  );
  assertUndecodable(stuck, "00", { kind: "invalid-value" });
});
