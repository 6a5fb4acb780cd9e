import { hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertUndecodable,
  assertUnencodable,
} from "../_support.ts";

Deno.test("frames bound their body in both directions", () => {
  assertCodes(c.exactSizeBytes(2, c.utf8), "ab", "6162");
  assertUnencodable(c.exactSizeBytes(2, c.utf8), "a", {
    message: /1 bytes: expected 2/,
  });
  assertUndecodable(c.exactSizeBits(8, c.bool), "00", {
    kind: "trailing-bits",
    bitOffset: 1,
  });
  const bounded = c.variableSizeBytes(c.uint8, c.utf8, {
    min: 1,
    max: 2,
    sizePadding: 1,
  });
  assertCodes(bounded, "ab", "036162");
  assertUnencodable(bounded, "");
  assertUndecodable(bounded, "04", { kind: "invalid-value" });
  assertUnencodable(c.peekVariableSizeBytes(c.uint8), hex`0261`.toBitVector());
  assertCodes(
    c.tuple(c.uint8, c.alignTo(4, c.cstring)),
    [1, "a"],
    "01 61000000",
  );
});
