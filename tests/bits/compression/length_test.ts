import assert from "node:assert/strict";
import zlib from "node:zlib";
import { compressedLength } from "../../../bits/_internal.ts";
import { ByteVector, hex } from "../../../bits/mod.ts";
import { compressible, FORMATS, INVALID } from "./_samples.ts";

const SETTINGS = [{ level: 0 }, { level: 9, memLevel: 1 }, {
  strategy: zlib.constants.Z_FIXED,
}];

for (const [format, compress] of FORMATS) {
  Deno.test(`${format}: the end is found at its last byte, however it arrives`, () => {
    for (const options of SETTINGS) {
      const packed = compress(compressible(1500), options);
      const twice = ByteVector.concat([packed, packed]).toUint8Array();
      const progress = {};
      for (let size = 0; size < packed.length + 9; size++) {
        const expected = size < packed.length ? undefined : packed.length;
        const bytes = twice.slice(0, size);
        assert.equal(compressedLength(bytes, format), expected);
        assert.equal(compressedLength(bytes, format, 1500, progress), expected);
      }
      const short = packed.subarray(0, -1);
      assert.equal(compressedLength(short, format, 1500, progress), undefined);
    }
  });

  Deno.test(`${format}: resuming does not go back over what was read`, () => {
    const packed = compress(compressible(50_000));
    const progress = {};
    const half = packed.length >> 1;
    compressedLength(packed.subarray(0, half), format, undefined, progress);
    packed.fill(0xff, 0, half - 400);
    assert.equal(
      compressedLength(packed, format, undefined, progress),
      packed.length,
    );
  });

  Deno.test(`${format}: damage and the limit are errors, on every try`, () => {
    const progress = {};
    for (let i = 0; i < 2; i++) {
      assert.throws(
        () => compressedLength(Uint8Array.of(255, 255), format, 9, progress),
        INVALID,
      );
    }
    for (const options of SETTINGS) {
      const packed = compress(compressible(1500), options);
      assert.throws(() => compressedLength(packed, format, 1499), {
        kind: "limit-exceeded",
      });
    }
  });
}

Deno.test("a gzip header may arrive a byte at a time", () => {
  const header = hex`1f8b 08 1c 00000000 00 03  0200 0102  6e6e6e00  6300`;
  const file = header.concat(zlib.gzipSync("ab").subarray(10));
  const progress = {};
  for (let size = 0; size <= file.size; size++) {
    assert.equal(
      compressedLength(file.take(size).toUint8Array(), "gzip", 2, progress),
      size < file.size ? undefined : size,
    );
  }
});
