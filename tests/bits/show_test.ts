import assert from "node:assert/strict";
import { printable, show, showContent } from "../../bits/_internal.ts";
import { BitVector, ByteVector, hex } from "../../bits/mod.ts";

const CONTROL =
  // deno-lint-ignore no-control-regex
  /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/;

function refuse(): never {
  throw new Error("touched");
}

Deno.test("show tells types apart", () => {
  const values = ["1", 1, 1n, null, undefined, true, Symbol("s"), [1], {}];
  assert.equal(
    values.map(show).join(" "),
    '"1" 1 1n null undefined true Symbol(s) [object Array] [object Object]',
  );
});

Deno.test("controls are escaped wherever text can hide", () => {
  assert.equal(show("\x1b[2J\x7f\x9b"), '"\\u001b[2J\\u007f\\u009b"');
  assert.equal(printable('é "\n\u202e\ud800'), 'é "\\n\\u202e\\ud800');
  for (let code = 0; code < 0x2100; code++) {
    const text = String.fromCharCode(code);
    if (!CONTROL.test(text)) {
      assert.equal(printable(text), text);
      continue;
    }
    const holders = [
      text,
      Symbol(text),
      [[text]],
      { [text]: text },
      new Error(text),
      new (class {
        [Symbol.toStringTag] = text;
      })(),
    ];
    for (const value of holders) {
      assert.doesNotMatch(show(value) + showContent(value), CONTROL);
    }
  }
});

Deno.test("a cut is marked, and splits no character", () => {
  const forty = "a".repeat(40);
  assert.equal(show(forty), `"${forty}"`);
  assert.equal(show(forty + "b"), `"${forty}"…`);
  assert.equal(printable("ab😀", 3), "ab…");
  assert.equal(printable("ab😀", 4), "ab😀");
  assert.equal(show(-(1n << 600n)), "[bigint of more than 512 bits]");
});

Deno.test("showContent shows what is inside", () => {
  assert.equal(
    showContent([1, "a", { b: Uint8Array.of(2, 3), c: {} }, hex`ff`]),
    '[1, "a", { b: [2, 3], c: {} }, ByteVector(1 byte, 0xff)]',
  );
});

Deno.test("any value is shown briefly, without throwing", () => {
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const loop: unknown[] = [];
  loop.push(loop, loop, loop);
  const long = "\x1b".repeat(1e6);
  const values = [
    revoked.proxy,
    [revoked.proxy],
    Object.create(null),
    new (class {
      toString = refuse;
    })(),
    Object.defineProperty({}, Symbol.toStringTag, { get: refuse }),
    Object.defineProperty({}, "a", { get: refuse, enumerable: true }),
    loop,
    long,
    Symbol(long),
    { [long]: [long, long] },
    new Array(2 ** 32 - 1),
    new Uint8Array(1e6),
    1n << 1_000_000n,
    ByteVector.of(1).map(refuse),
    BitVector.unfold(0, (n) => [hex`00`, n]),
  ];
  for (const value of values) {
    for (const text of [show(value), showContent(value)]) {
      assert.ok(text.length > 0 && text.length < 1300, text);
    }
  }
});
