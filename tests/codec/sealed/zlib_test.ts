import assert from "node:assert/strict";
import nodeZlib from "node:zlib";
import { ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { Random } from "../_random.ts";
import { assertUnencodable } from "../_support.ts";

const packers = {
  zlib: nodeZlib.deflateSync,
  raw: nodeZlib.deflateRawSync,
  gzip: nodeZlib.gzipSync,
};
const packed = (text: string, format: keyof typeof packers = "zlib") =>
  ByteVector.view(packers[format](text));
const opened = <A>(values: Iterable<c.Sealed<A>>) =>
  Promise.all([...values].map((value) => value.open()));

Deno.test("self-delimiting streams are read back to back, at any offset and cut", async () => {
  const texts = [
    "abc".repeat(99),
    "",
    ByteVector.view(new Random(1).bytes(900)).toHex(),
  ];
  for (const format of ["zlib", "raw", "gzip"] as const) {
    const codec = c.zlib(c.utf8, { format, selfDelimiting: true });
    const whole = texts.map((text) => packed(text, format)).reduce((a, b) =>
      a.concat(b)
    );
    const values = c.array(codec).decode(whole);
    assert.deepEqual(await opened(values), texts);
    assert.deepEqual(c.array(codec).encode(values), whole.toUint8Array());

    const shifted = c.ignore(3).dropLeft(codec).dropRight(c.ignore(5));
    for (const record of [codec, shifted, c.lsbFirst(shifted)]) {
      const bytes = ByteVector.view(c.array(record).encode(values));
      for (const size of [1, 7, 5000]) {
        const decoded = StreamDecoder.many(record).decode(bytes.grouped(size));
        assert.deepEqual(await opened(decoded), texts);
      }
    }
  }
});

Deno.test("a self-delimiting stream that is cut, damaged or too large fails to decode", () => {
  const codec = c.struct({
    body: c.zlib(c.utf8, { selfDelimiting: true, limit: 100 }),
  });
  const fails = (input: ByteVector, kind: string) =>
    assert.throws(() => codec.decode(input), { kind, path: ["body"] });
  fails(packed("hello").dropRight(1), "insufficient-bits");
  fails(ByteVector.empty, "insufficient-bits");
  fails(hex`789c 07 0000000000`, "invalid-value");
  fails(packed("a".repeat(101)), "limit-exceeded");
});

Deno.test("allowTrailing opens data with bytes after it, which others refuse to write", async () => {
  const bytes = packed("hello").concat(hex`000000`);
  const loose = c.zlib(c.utf8, { allowTrailing: true });
  const exact = c.zlib(c.utf8, { selfDelimiting: true });
  const framed = c.zlib(c.utf8);
  assert.equal(await loose.decode(bytes).open(), "hello");
  await assert.rejects(framed.decode(bytes).open(), { kind: "invalid-value" });
  assert.deepEqual(loose.encode(loose.decode(bytes)), bytes.toUint8Array());
  assertUnencodable(framed, loose.decode(bytes));
  assertUnencodable(exact, framed.decode(bytes));
  const clean = packed("hello");
  assert.deepEqual(exact.encode(loose.decode(clean)), clean.toUint8Array());
});
