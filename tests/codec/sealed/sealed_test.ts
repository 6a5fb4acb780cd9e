import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import nodeCrypto from "node:crypto";
import nodeZlib from "node:zlib";
import { ByteVector, hex } from "../../../bits/mod.ts";
import * as c from "../../../codec/mod.ts";
import { StreamDecoder } from "../../../stream/mod.ts";
import { assertUnencodable } from "../_support.ts";

/** Every single flipped bit is refused, when decoding or when opening. */
async function assertTamperProof<A>(
  codec: c.SealedCodec<A>,
  bytes: Uint8Array,
) {
  for (let i = 0; i < bytes.length; i++) {
    const changed = bytes.map((byte, at) =>
      at === i ? byte ^ 1 << i % 8 : byte
    );
    await assert.rejects(
      async () => await codec.decode(changed).open(),
      c.CodecError,
    );
  }
}

Deno.test("zlib interoperates with node:zlib, and stops at its limit", async () => {
  const text = "abc".repeat(400);
  const formats = [
    ["zlib", nodeZlib.deflateSync, nodeZlib.inflateSync],
    ["raw", nodeZlib.deflateRawSync, nodeZlib.inflateRawSync],
    ["gzip", nodeZlib.gzipSync, nodeZlib.gunzipSync],
  ] as const;
  for (const [format, pack, unpack] of formats) {
    const codec = c.zlib(c.utf8, { format, limit: 1200 });
    assert.equal(await codec.decode(pack(text)).open(), text);
    assert.equal(`${unpack(codec.encode(await codec.seal(text)))}`, text);
    await assert.rejects(codec.decode(pack(text + "a")).open(), {
      kind: "limit-exceeded",
    });
    await assert.rejects(codec.decode(pack(text).subarray(0, -1)).open(), {
      kind: "invalid-value",
    });
  }
  await assert.rejects(c.zlib(c.uint8).seal(256), { kind: "invalid-value" });
});

const secret = new Uint8Array(32).fill(7);

Deno.test("AES-GCM interoperates with node:crypto, with a new IV each time", async () => {
  const key = await crypto.subtle.importKey("raw", secret, "AES-GCM", false, [
    "encrypt",
    "decrypt",
  ]);
  const codec = c.encrypted(c.utf8, c.aesGcm(key, { additionalData: hex`01` }));
  const [bytes, again] = [
    codec.encode(await codec.seal("hi")),
    codec.encode(await codec.seal("hi")),
  ];
  assert.notDeepEqual(bytes.subarray(0, 12), again.subarray(0, 12));

  const decipher = nodeCrypto.createDecipheriv(
    "aes-256-gcm",
    secret,
    bytes.subarray(0, 12),
  )
    .setAAD(Uint8Array.of(1)).setAuthTag(bytes.subarray(-16));
  assert.equal(
    `${decipher.update(bytes.subarray(12, -16))}${decipher.final()}`,
    "hi",
  );

  const iv = new Uint8Array(12);
  const cipher = nodeCrypto.createCipheriv("aes-256-gcm", secret, iv).setAAD(
    Uint8Array.of(1),
  );
  const theirs = Buffer.concat([
    iv,
    cipher.update("yo"),
    cipher.final(),
    cipher.getAuthTag(),
  ]);
  assert.equal(await codec.decode(theirs).open(), "yo");
  const fixed = c.encrypted(
    c.utf8,
    c.aesGcm(key, { additionalData: hex`01`, nextIv: () => iv }),
  );
  assert.deepEqual(
    fixed.encode(await fixed.seal("yo")),
    Uint8Array.from(theirs),
  );

  await assertTamperProof(codec, bytes);
  await assert.rejects(codec.decode(hex`00`).open(), {
    kind: "authentication-failed",
  });
  await assert.rejects(
    c.encrypted(c.utf8, c.aesGcm(key)).decode(bytes).open(),
    { kind: "authentication-failed" },
  );
  assertUnencodable(codec, await c.zlib(c.utf8).seal("not encrypted"));
});

const hmacKey = () =>
  crypto.subtle.importKey(
    "raw",
    secret,
    { name: "HMAC", hash: "SHA-256" },
    false,
    ["sign", "verify"],
  );

Deno.test("digest and HMAC signatures interoperate with node:crypto", async () => {
  for (
    const [signer, theirs] of [
      [c.digestSigner("SHA-256"), nodeCrypto.createHash("sha256")],
      [
        c.keySigner("HMAC", await hmacKey()),
        nodeCrypto.createHmac("sha256", secret),
      ],
    ] as const
  ) {
    const codec = c.fixedSizeSignature(32, c.utf8, signer);
    const bytes = Uint8Array.from([104, 105, ...theirs.update("hi").digest()]);
    assert.deepEqual(codec.encode(await codec.seal("hi")), bytes);
    assert.equal(await codec.decode(bytes).open(), "hi");
    await assertTamperProof(codec, bytes);
  }
});

Deno.test("public-key signatures interoperate with node:crypto", async () => {
  const theirs = nodeCrypto.generateKeyPairSync("ed25519");
  const spki = Uint8Array.from(
    theirs.publicKey.export({ format: "der", type: "spki" }),
  );
  const pkcs8 = Uint8Array.from(
    theirs.privateKey.export({ format: "der", type: "pkcs8" }),
  );
  const publicKey = await crypto.subtle.importKey(
    "spki",
    spki,
    "Ed25519",
    false,
    ["verify"],
  );
  const privateKey = await crypto.subtle.importKey(
    "pkcs8",
    pkcs8,
    "Ed25519",
    false,
    ["sign"],
  );
  const [writer, reader] = [{ publicKey, privateKey }, publicKey].map((key) =>
    c.variableSizeSignature(c.uint8, c.uint16, c.keySigner("Ed25519", key))
  );
  const bytes = writer.encode(await writer.seal(258));
  assert.ok(
    nodeCrypto.verify(
      null,
      Uint8Array.of(1, 2),
      theirs.publicKey,
      bytes.subarray(3),
    ),
  );
  const signature = nodeCrypto.sign(
    null,
    Uint8Array.of(0, 9),
    theirs.privateKey,
  );
  assert.equal(
    await reader.decode(Uint8Array.of(0, 9, 64, ...signature)).open(),
    9,
  );
  await assertTamperProof(reader, bytes);
});

Deno.test("signed content cannot be had without being verified", async () => {
  const codec = c.fixedSizeSignature(
    32,
    c.struct({ pin: c.uint16 }),
    c.keySigner("HMAC", await hmacKey()),
  );
  const bytes = codec.encode(await codec.seal({ pin: 4321 }));
  const sealed = codec.decode(bytes);
  assert.deepEqual(Reflect.ownKeys(sealed), []);
  assert.doesNotMatch(`${c.explain(codec, bytes)}`, /pin:|4321/);
  const opening = sealed.open();
  bytes[0] = 0;
  assert.deepEqual(await opening, { pin: 4321 });
});

Deno.test("sealed codecs nest, in a stream too", async () => {
  const packed = c.zlib(c.utf8);
  const signed = c.fixedSizeSignature(
    32,
    c.variableSizeBytes(c.uint8, packed),
    c.keySigner("HMAC", await hmacKey()),
  );
  const messages = await Promise.all(
    ["a", "bc"].map(async (text) => signed.seal(await packed.seal(text))),
  );
  const chunks = ByteVector.view(c.array(signed).encode(messages)).grouped(1);
  const texts = [...StreamDecoder.many(signed).decode(chunks)].map(async (
    item,
  ) => (await item.open()).open());
  assert.deepEqual(await Promise.all(texts), ["a", "bc"]);
});
