import assert from "node:assert/strict";
import { createCipheriv, createHash } from "node:crypto";
import { bin, BitVector, ByteVector, hex } from "../../../bits/mod.ts";
import { randomBytes, shapedBytes, unpack } from "../_model.ts";

Deno.test("the vectors of RFC 1321", async () => {
  const letters = "abcdefghijklmnopqrstuvwxyz";
  const rows = [
    ["", "d41d8cd98f00b204e9800998ecf8427e"],
    ["a", "0cc175b9c0f1b6a831c399e269772661"],
    ["abc", "900150983cd24fb0d6963f7d28e17f72"],
    ["message digest", "f96b697d7cb7938d525a2f31aaf161d0"],
    [letters, "c3fcd3d76192e4007dfb496cca67e13b"],
    [
      `${letters.toUpperCase()}${letters}0123456789`,
      "d174ab98d277d9f5a5611c2c9f419d9f",
    ],
    ["1234567890".repeat(8), "57edf4a22be3c955ac49da2e2107b67a"],
  ];
  for (const [text, digest] of rows) {
    assert.equal((await ByteVector.encodeAscii(text).md5()).toHex(), digest);
  }
});

Deno.test("digests agree with node:crypto on each side of a block's end", async () => {
  for (let size = 0; size < 135; size++) {
    const bytes = randomBytes(size, size);
    const vector = shapedBytes(unpack(bytes), size);
    const expected = (name: string) =>
      createHash(name).update(bytes).digest("hex");
    assert.equal((await vector.md5()).toHex(), expected("md5"));
    assert.equal((await vector.sha1()).toHex(), expected("sha1"));
    assert.equal((await vector.sha256()).toHex(), expected("sha256"));
    assert.equal((await vector.digest("SHA-384")).toHex(), expected("sha384"));
  }
});

Deno.test("a provider is given the algorithm and the padded bytes", async () => {
  const provider = {
    digest: (first: number, data: Uint8Array) =>
      Promise.resolve(Uint8Array.of(first, ...data).buffer),
  };
  const digest = await bin`101`.digest(7, { provider });
  assert.ok(digest instanceof BitVector);
  assert.equal(digest.toHex(), "07a0");
});

Deno.test("ciphers agree with node:crypto, and tampering is refused", async () => {
  const [secret, iv] = [randomBytes(16, 1), randomBytes(12, 2)];
  const algorithm = { name: "AES-GCM", iv };
  const key = await crypto.subtle.importKey("raw", secret, "AES-GCM", false, [
    "encrypt",
    "decrypt",
  ]);
  const plain = hex`cafe babe 00`;
  const cipher = createCipheriv("aes-128-gcm", secret, iv);
  const expected = [
    cipher.update(plain.toUint8Array()),
    cipher.final(),
    cipher.getAuthTag(),
  ];

  const sealed = await plain.encrypt(algorithm, key);
  assert.equal(sealed.toHex(), ByteVector.concat(expected).toHex());
  assert.equal((await sealed.decrypt(algorithm, key)).toHex(), plain.toHex());
  await assert.rejects(
    sealed.update(0, sealed.head() ^ 1).decrypt(algorithm, key),
    { name: "OperationError" },
  );
});
