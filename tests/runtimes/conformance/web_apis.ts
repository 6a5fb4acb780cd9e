// What rests on CompressionStream and SubtleCrypto, where runtimes differ most.

import { ByteVector, crc32, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import { disagreements } from "../../bits/compression/agreement.ts";
import { type Cases, equal, fails } from "./assert.ts";

const text = ByteVector.encodeUtf8("abc".repeat(10_000));
const formats = ["zlib", "raw", "gzip"] as const;

export const webApiCases: Cases = {
  async "compression round-trips, and reads zlib's own output"() {
    for (const format of formats) {
      const packed = await text.deflate({ format });
      equal(packed.size < 500, true);
      equal((await packed.inflate({ format })).equals(text), true);
    }
    const abc = await hex`789c 4b4c4a0600 024d0127`.inflate();
    equal(abc.decodeUtf8(), "abc");
  },

  async "cut, extended and oversized compressed data is refused"() {
    for (const format of formats) {
      const packed = await text.deflate({ format });
      for (const bad of [packed.dropRight(1), packed.append(1)]) {
        await fails(() => bad.inflate({ format }), { kind: "invalid-data" });
      }
      await fails(() => packed.inflate({ format, limit: text.size - 1 }), {
        kind: "limit-exceeded",
      });
    }
  },

  async "the runtime's decompression and our own inflater agree"() {
    for (const format of formats) equal(await disagreements(format, 48), []);
  },

  async "digests match RFC 1321 and FIPS 180"() {
    const abc = text.take(3);
    const digests = await Promise.all([abc.md5(), abc.sha1(), abc.sha256()]);
    equal(digests.map((digest) => digest.toHex()), [
      "900150983cd24fb0d6963f7d28e17f72",
      "a9993e364706816aba3e25717850c26c9cd0d89d",
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    ]);
    equal(crc32(ByteVector.encodeUtf8("123456789")), 0xcbf43926);
  },

  async "sealed values open, unless they were changed"() {
    const importKey = (
      algorithm: string | HmacImportParams,
      uses: KeyUsage[],
    ) =>
      crypto.subtle.importKey(
        "raw",
        new Uint8Array(32),
        algorithm,
        false,
        uses,
      );
    const aes = await importKey("AES-GCM", ["encrypt", "decrypt"]);
    const hmac = await importKey({ name: "HMAC", hash: "SHA-256" }, [
      "sign",
      "verify",
    ]);
    for (
      const [codec, kind] of [
        [c.zlib(c.utf8), "invalid-value"],
        [c.encrypted(c.utf8, c.aesGcm(aes)), "authentication-failed"],
        [
          c.fixedSizeSignature(32, c.utf8, c.keySigner("HMAC", hmac)),
          "authentication-failed",
        ],
      ] as const
    ) {
      const bytes = codec.encode(await codec.seal("hello"));
      equal(await codec.decode(bytes).open(), "hello");
      bytes[bytes.length - 1] ^= 1;
      await fails(() => codec.decode(bytes).open(), { kind });
    }
  },
};
