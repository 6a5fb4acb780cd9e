import * as c from "../../../codec/mod.ts";
import { assertCodes } from "../_support.ts";

Deno.test("lsbFirst packs as C does, and leaves byte order to the named widths", () => {
  // struct { uint16_t a:3, b:9; int16_t c:4; } on x86 holds 5, 0x1ab and -2 as 5d ed.
  assertCodes(c.lsbFirst(c.tuple(c.uint(3), c.uint(9), c.int(4))), [
    5,
    0x1ab,
    -2,
  ], "5ded");
  assertCodes(
    c.lsbFirst(c.tuple(c.uint16, c.uint16L, c.uint(16))),
    [1, 2, 3],
    "0001 0200 0300",
  );
  assertCodes(c.lsbFirst(c.tuple(c.bool, c.uint(2))), [true, 1], "03");
  assertCodes(
    c.lsbFirst(c.tuple(c.uint(4), c.string(c.uint(4)), c.uint(4), c.cstring)),
    [1, "a", 2, "b"],
    "11 61 22 06 00",
  );
});
