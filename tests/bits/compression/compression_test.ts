import assert from "node:assert/strict";
import zlib from "node:zlib";
import { ByteVector, crc32, hex, InflateError } from "../../../bits/mod.ts";
import { randomBytes } from "../_model.ts";
import { compressible, FORMATS, INVALID } from "./_samples.ts";

for (const [format, compress, decompress] of FORMATS) {
  Deno.test(`${format} interoperates with node:zlib`, async () => {
    const settings = [{ level: 0 }, { level: 1 }, { level: 9 }, {
      strategy: zlib.constants.Z_FIXED,
    }];
    for (
      const bytes of [
        ...[0, 1, 300, 200_000].map(compressible),
        randomBytes(70_000),
      ]
    ) {
      const packed = await ByteVector.view(bytes).deflate({ format });
      assert.deepEqual(
        new Uint8Array(decompress(packed.toUint8Array())),
        bytes,
      );
      for (const options of settings) {
        const plain = await ByteVector.view(compress(bytes, options)).inflate({
          format,
        });
        assert.deepEqual(plain.toUint8Array(), bytes);
      }
    }
  });

  Deno.test(`${format}: every truncation, and trailing data, is an error`, async () => {
    for (const level of [0, 9]) {
      const packed = ByteVector.view(compress(compressible(600), { level }));
      for (let size = 0; size < packed.size; size++) {
        await assert.rejects(packed.take(size).inflate({ format }), INVALID);
      }
      await assert.rejects(
        packed.append(0).inflate({ format }),
        /trailing data/,
      );
    }
  });

  Deno.test(`${format}: allowTrailing ignores what follows, and nothing else`, async () => {
    const bytes = compressible(600);
    const packed = ByteVector.view(compress(bytes));
    const options = { format, allowTrailing: true };
    for (const rest of [hex``, hex`000000`, hex`1f`, packed.not()]) {
      assert.ok((await packed.concat(rest).inflate(options)).equals(bytes));
    }
    await assert.rejects(packed.init().inflate(options), INVALID);
  });

  Deno.test(`${format}: a flipped bit is refused unless node:zlib reads the same`, async () => {
    const bytes = compressible(1500);
    const packed = ByteVector.view(compress(bytes)).toBitVector();
    let refused = 0;
    for (let i = 0; i < packed.size; i++) {
      const damaged = packed.update(i, !packed.get(i));
      const result = await damaged.inflate({ format }).catch((error) => error);
      if (result instanceof InflateError) {
        refused++;
      } else {
        assert.ok(
          result.equals(decompress(damaged.toUint8Array())),
          `bit ${i}`,
        );
      }
    }
    // Raw data has no checksum, so most damage to it only changes the output.
    assert.ok(refused > packed.size * (format === "raw" ? 0.1 : 0.9));
  });

  Deno.test(`${format}: output stops at the limit`, async () => {
    for (const level of [0, 9]) {
      const packed = ByteVector.view(compress(compressible(5000), { level }));
      assert.equal((await packed.inflate({ format, limit: 5000 })).size, 5000);
      await assert.rejects(packed.inflate({ format, limit: 4999 }), {
        kind: "limit-exceeded",
        message: /limit of 4999 bytes/,
      });
    }
  });
}

Deno.test("the default limit is 64 MiB", async () => {
  const bomb = ByteVector.view(zlib.deflateSync(new Uint8Array(2 ** 26 + 1)));
  await assert.rejects(bomb.inflate(), /limit of 67108864 bytes/);
});

Deno.test("gzip may have optional fields and several members", async () => {
  const member = ByteVector.view(zlib.gzipSync("ab"));
  const header = hex`1f8b 08 1e 00000000 00 03  0200 0102  6e00  6300`;
  const check = ByteVector.fromInt(crc32(header) & 0xffff, {
    size: 2,
    signed: false,
    littleEndian: true,
  });
  const file = (check: ByteVector) =>
    ByteVector.concat([header, check, member.drop(10), member]).inflate({
      format: "gzip",
    });
  assert.equal((await file(check)).decodeAscii(), "abab");
  await assert.rejects(file(check.not()), /bad gzip header/);
});
