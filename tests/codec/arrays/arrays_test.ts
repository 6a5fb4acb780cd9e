import assert from "node:assert/strict";
import { bin, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import {
  assertCodes,
  assertSame,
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

Deno.test("a constant sentinel of any width is found at any offset", () => {
  const words = c.arrayUntil(c.uint16, c.constant(0, 0));
  assertCodes(words, [1, 256], "0001 0100 0000");
  assertUnencodable(words, [1, 0], { path: [1], bitOffset: 16 });
  assertUndecodable(words, "0001 00", { path: [1] });
  const nibbles = c.arrayUntil(c.uint(4), c.constant(c.uint(3), 7));
  assertCodes(nibbles, [13], "0b1101 111");
  assertUnencodable(nibbles, [1, 14], { path: [1] });
  const low = c.lsbFirst(c.arrayUntil(c.uint(4), c.constant(c.uint(4), 0)));
  assertCodes(low, [1, 2, 3], "21 03");
  assertUnencodable(low, [1, 0], { path: [1] });
  // The last element may be shorter than the sentinel that it is compared with.
  const long = c.arrayUntil(c.uint8, c.constant(1, 2, 3));
  assertCodes(long, [1, 2], "0102 010203");
  assertUnencodable(long, [9, 1, 2, 3], { path: [1] });
});

Deno.test("a sentinel that depends on what follows is checked against it", () => {
  const untilZero = c.arrayUntil(c.uint8, c.peek(c.constant(0)));
  const codec = c.tuple(untilZero, c.uint8);
  assertCodes(codec, [[1, 2], 0], "0102 00");
  assertUnencodable(codec, [[1, 2], 3], { message: /end would not be read/ });
  assertUnencodable(codec, [[1, 0], 0], { path: [0, 1] });

  const untilEnd = c.arrayUntil(c.uint8, c.ignore(0).complete());
  assertCodes(untilEnd, [1, 2], "0102");
  assertUnencodable(c.tuple(untilEnd, c.uint8), [[1], 2]);

  const either = c.choice(c.constant(0), c.constant(1, 0, 7));
  const straddled = c.tuple(c.arrayUntil(c.uint8, either), c.uint8);
  assertCodes(straddled, [[1], 8], "01 00 08");
  assertUnencodable(straddled, [[1], 7], { message: /read as the end/ });
});

Deno.test("elements that would run together are refused", () => {
  const message = /run into what follows/;
  assertCodes(c.array(c.utf8), ["ab"], "6162");
  assertUnencodable(c.array(c.utf8), ["a", "b"], { message });
  assertUnencodable(c.array(c.array(c.uint8)), [[1], [2]], { message });
  const rows = c.array(c.struct({ id: c.uint8, text: c.utf8 }));
  const two = [{ id: 1, text: "a" }, { id: 2, text: "b" }];
  assertUnencodable(rows, two, { message });
  assert.equal(rows.encodeOnly().encodeBits(two).toHex(), "01610262");
  assertCodes(c.arrayOfN(2, c.utf8), ["a", ""], "61");
  assertUnencodable(c.arrayOfN(2, c.utf8), ["", "a"], { message });
  assertUnencodable(c.arrayUntil(c.utf8, c.constant(0)), ["a"], { message });
  const toEmpty = c.arrayUntil(c.utf8, (text) => text === "");
  assertUnencodable(toEmpty, ["a", "b", ""], { message });
});

Deno.test("an array to the end takes elements that may be empty", () => {
  const codec = c.array(c.lazily(() => c.uint(6)));
  assertCodes(codec, [1, 2, 3], "0b000001 000010 000011");
  assert.deepEqual(codec.decode(hex`04 20`), [1, 2]);
  const empty = c.array(c.provide(1));
  assertUndecodable(empty, "00", { path: [0], message: /takes no bits/ });
  assertUnencodable(empty, [1], { path: [0], message: /takes no bits/ });
});

Deno.test("one short delimited element is not taken for padding", () => {
  const codec = c.tuple(c.uint(4), c.arrayDelimited(0x2c, c.bits()));
  assertSame(codec.decode(codec.encode([1, [bin`1010`]])), [1, [bin`1010`]]);
  assertSame(codec.decode(codec.encode([1, []])), [1, []]);
  assertUndecodable(c.arrayDelimited(0x2c, c.uint8), "01 2c 0203 2c 04", {
    kind: "trailing-bits",
    path: [1],
  });
});

Deno.test("arrayMultiplexed refuses what demux would not give back", () => {
  const codec = c.arrayMultiplexed(
    (soFar, next) => soFar.concat(next),
    (input) => [input.take(16), input.drop(16)],
    c.utf8,
  );
  assertCodes(codec, ["ab", "c"], "616263");
  assertUnencodable(codec, ["a", "bc"], { path: [0] });
  assertUnencodable(codec, ["ab", ""], { path: [1] });
  assertUnencodable(codec, ["abc"], { path: [0] });
  assertUndecodable(codec, "6162 ff", { path: [1], bitOffset: 16 });
});

Deno.test("an element can depend on its index", () => {
  const triangle = c.arrayOfN(c.uint8, (row) => c.string(row.plus(1)));
  assertCodes(triangle, ["a", "bc"], "02 61 6263");
  assertUnencodable(triangle, ["a", "b"], { path: [1] });
  const grid = c.arrayOfN(2, (y) => c.arrayOfN(2, (x) => y.times(2).plus(x)));
  assertCodes(grid, [[0, 1], [2, 3]], "");
});
