import * as c from "../../../codec/mod.ts";
import { Random } from "../_random.ts";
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

Deno.test("bit fields are the digits of one little-endian integer", () => {
  const rng = new Random(1);
  const same = <A>(value: A) => value;
  for (let round = 0; round < 40; round++) {
    let [whole, shift] = [0n, 0n];
    const fields = rng.times(rng.between(1, 6), () => {
      const width = rng.pick([
        8,
        16,
        32,
        rng.between(1, 53),
        rng.between(1, 9),
      ]);
      const digits = BigInt.asUintN(width, c.uint64.decode(rng.bytes(8)));
      whole |= digits << shift;
      shift += BigInt(width);
      const isSigned = rng.flip();
      const value = Number(isSigned ? BigInt.asIntN(width, digits) : digits);
      const plain = isSigned ? c.int(width) : c.uint(width);
      // Each way of reaching a field: in a run, after a callback, in a loop, by its closure.
      const codec = rng.pick([
        plain,
        plain,
        plain.xmap(same, same),
        c.arrayOfN(1, plain).xmap(([item]) => item, (item) => [item]),
        c.lazily(() => plain),
      ]);
      return { codec, value };
    });
    const expected = c.ubigintL(Math.ceil(Number(shift) / 8) * 8);
    assertCodes(
      c.lsbFirst(c.tuple(...fields.map(({ codec }) => codec))),
      fields.map(({ value }) => value),
      `0b${expected.encodeBits(whole).toBin()}`,
    );
  }
});
