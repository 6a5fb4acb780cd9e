import assert from "node:assert/strict";
import { BitVector, ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { assertDump, rangeOf } from "./_support.ts";

const invert = (bits: BitVector) => bits.not();
const login = c.struct({ id: c.uint8, end: c.constant(0) });
const within = <A>(inner: c.Codec<A>, filter: c.Codec<BitVector>) =>
  c.struct({ head: c.uint8, body: c.filtered(inner, filter) });

/** Every byte stands twice. */
const doubled = c.bytes().xmap(
  (bytes) => BitVector.from(bytes.toUint8Array().filter((_, i) => i % 2 === 0)),
  (bits) =>
    ByteVector.from([...bits.toUint8Array()].flatMap((byte) => [byte, byte])),
);

Deno.test("explain keeps filtered fields, and marks their ranges", () => {
  const explanation = c.explain(within(login, doubled), hex`01 0707 0000`);
  const [, body] = explanation.root.children;
  const [, end] = body.children;
  assert.deepEqual([rangeOf(body), body.filteredBits], [[8, 32], undefined]);
  assert.deepEqual([end.path, rangeOf(end)], [["body", "end"], [8, 8]]);
  assert.equal(end.filteredBits?.toHex(), "0700");
  assertDump(
    explanation,
    "00000000  01  head: 1",
    "00000001  07 07 00 00  body",
    "~0000000  (filtered, 2 bytes)",
    "~0000000  07  id: 7",
    "~0000001  00  end",
  );
});

Deno.test("an error in filtered bits says where it is in them and in the input", () => {
  const cases = [
    [c.bits().xmap(invert, invert), hex`01 f8 00`, 16],
    [c.bits(c.uint8).xmap(invert, invert), hex`01 10 f8 00`, 24],
    [c.bits(), hex`01 07 ff`, 16],
    // The size changes, so only the filter's own start is known.
    [doubled, hex`01 0707 ffff`, 8],
    [c.variableSizeDelimited(0x0a, c.bits()), hex`01 07 ff 0a`, 8],
  ] as const;
  for (const [filter, input, bitOffset] of cases) {
    const codec = within(login, filter);
    const expected = {
      path: ["body", "end"],
      bitOffset,
      reason: /found 0xff, at bit 8 of the filtered bits$/,
    };
    assert.throws(() => codec.decode(input), expected);
    assert.throws(() => {
      throw c.explain(codec, input).error;
    }, expected);
  }
});

Deno.test("a pointer inside filtered leads into the filtered bits", () => {
  const codec = within(c.pointer(c.uint8, c.uint8), doubled);
  const [, body] = c.explain(codec, hex`01 0101 0909`).root.children;
  const [{ bitOffset, filteredBits }] = body.targets!;
  assert.deepEqual([body.value, bitOffset, filteredBits?.size], [9, 8, 16]);
});

Deno.test("filtered refuses padding that would decode as content", () => {
  const flags = c.filtered(c.array(c.bool), doubled);
  assert.throws(() => flags.encode([true]), {
    reason: "Cannot filter 1 bit: the filter would give back 1 byte",
  });
  const harmless = c.filtered(c.choice(c.uint(3), c.uint8), doubled);
  assert.equal(harmless.decode(harmless.encode(5)), 5);
});

/** A byte, and then logins that `change` gives, each with a spare byte after it. */
function logins(change: (bits: BitVector) => BitVector) {
  return c.struct({
    head: c.uint8,
    all: c.arrayMultiplexed(
      (soFar, next) => soFar.concat(next),
      (input) => [change(input.take(16)), input.drop(24)],
      login,
    ),
  });
}

Deno.test("arrayMultiplexed gives offsets in the input where demux only cuts", () => {
  const explanation = c.explain(logins((bits) => bits), hex`01 0700 2c 08ff`);
  assertDump(
    explanation,
    "00000000  01  head: 1",
    "00000001  all",
    "00000001  [0]",
    "00000001  07  id: 7",
    "00000002  00  end",
    "00000003  2c",
    "00000004  [1]",
    "00000004  08  id: 8",
    "00000005  end",
    "00000005  ff",
    "  ^^ Cannot match the constant 0x00: found 0xff (invalid-value at all[1].end, bit 40)",
  );
});

Deno.test("arrayMultiplexed marks the elements that demux changes", () => {
  const input = hex`01 f8ff 2c f700 2c`;
  const [first] = c.explain(logins(invert), input).root.children[1].children;
  assert.deepEqual([rangeOf(first), first.filteredBits], [[8, 24], undefined]);
  assert.equal(first.children[0].filteredBits?.toHex(), "0700");
  assert.throws(() => logins(invert).decode(input), {
    path: ["all", 1, "end"],
    bitOffset: 32,
    reason: /at bit 8 of the filtered bits$/,
  });
});
