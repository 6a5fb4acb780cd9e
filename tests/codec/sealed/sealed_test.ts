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

const digest = c.digestSigner("SHA-1");
const reversing: c.Cipher = {
  encrypt: (data) => Promise.resolve(data.reverse()),
  decrypt: (data) => Promise.resolve(data.reverse()),
};
const sealers: (<A>(codec: c.Codec<A>) => c.SealedCodec<A>)[] = [
  (codec) => c.zlib(codec),
  (codec) => c.encrypted(codec, reversing),
  (codec) => c.fixedSizeSignature(20, codec, digest),
];

Deno.test("a sealed value is refused where it would open as another", async () => {
  const plus = (n: number) => c.uint8.xmap((raw) => raw + n, (sum) => sum - n);
  for (const sealer of sealers) {
    const text = sealer(c.utf8);
    const sealed = await text.seal("hi");
    assertUnencodable(sealer(c.utf16), sealed);
    assertUnencodable(sealer(c.utf16), text.decode(text.encode(sealed)));
    assertUnencodable(sealer(plus(1)), await sealer(plus(2)).seal(5));
  }
});

Deno.test("a sealed value is accepted by an equivalent codec", async () => {
  const dated = () =>
    c.struct({ at: c.uint32.xmap((n) => new Date(n), (at) => at.getTime()) });
  const value = { at: new Date(7) };
  for (const sealer of sealers) {
    const bytes = sealer(dated()).encode(await sealer(dated()).seal(value));
    const decoded = sealer(dated()).decode(bytes);
    assert.deepEqual(sealer(dated()).encode(decoded), bytes);
    assert.deepEqual(await decoded.open(), value);

    const other = sealer(c.variableSizeBytes(c.uint8, c.utf8));
    const sealed = await sealer(c.string(c.uint8)).seal("hi");
    assert.equal(await other.decode(other.encode(sealed)).open(), "hi");
  }
});

Deno.test("a signature inside lsbFirst finds the end of a body with bit fields", async () => {
  const bodies = [
    c.string(c.uint(4)),
    c.string(c.uint(4).dropRight(c.ignore(4))),
    c.cstring.dropRight(c.constant(c.uint(3), 5)),
    c.paddedString(15).dropRight(c.constant(c.uint(3), 5)),
  ];
  for (const body of bodies) {
    for (const offset of [0, 3]) {
      const signed = c.variableSizeSignature(c.uint8, body, digest);
      const codec = c.lsbFirst(c.ignore(offset).dropLeft(signed));
      const texts = ["", "a", "héllo"];
      const sealed = await Promise.all(texts.map((text) => signed.seal(text)));
      const bytes = ByteVector.view(c.array(codec).encode(sealed));
      for (const input of [[bytes], bytes.grouped(1)]) {
        const decoded = [...StreamDecoder.many(codec).decode(input)];
        assert.deepEqual(
          await Promise.all(decoded.map((item) => item.open())),
          texts,
        );
      }
    }
  }
  for (const body of [c.cstring, c.utf8]) {
    const signed = c.fixedSizeSignature(20, body, digest);
    const codec = c.lsbFirst(c.ignore(3).dropLeft(signed));
    const long = "x".repeat(2000);
    assert.equal(
      await codec.decode(codec.encode(await signed.seal(long))).open(),
      long,
    );
  }
});

/** A byte at a time, and then a failure if more is asked for. */
function* leftOpen(bytes: Uint8Array) {
  yield* ByteVector.view(bytes).grouped(1);
  assert.fail("It waited for more");
}

Deno.test("signed content that also parses in the other bit order comes back", async () => {
  const lists = [[], [0], [4], [1, 2, 3], [0, 1, 2], [15, 15]];
  for (const [count, item] of [[4, 8], [4, 4], [2, 6], [12, 4], [3, 5]]) {
    const body = c.arrayOfN(c.uint(count), c.uint(item));
    const signed = c.fixedSizeSignature(20, body, digest);
    const codec = c.lsbFirst(signed);
    for (const list of lists) {
      const bytes = codec.encode(await signed.seal(list));
      assert.deepEqual(await codec.decode(bytes).open(), list);

      const [first] = StreamDecoder.many(codec).decode(leftOpen(bytes));
      assert.deepEqual(await first.open(), list);
    }
  }
});

Deno.test("signed content that starts like the mark comes back", async () => {
  const signed = c.fixedSizeSignature(
    20,
    c.tuple(c.bytes(8), c.cstring),
    digest,
  );
  const codec = c.lsbFirst(signed);
  const bytes = codec.encode(await signed.seal([hex`03e2f74c29dc9255`, "a"]));
  const [start, text] = await codec.decode(bytes).open();
  assert.deepEqual([start.toHex(), text], ["03e2f74c29dc9255", "a"]);
});

Deno.test("whole bytes that release 0.1.0 signed inside lsbFirst, and misread, verify", async () => {
  const body = c.tuple(c.arrayOfN(c.uint(4), c.uint8), c.uint(4));
  const codec = c.lsbFirst(
    c.fixedSizeSignature(20, body, c.digestSigner("SHA-1")),
  );
  const stored = hex`30102031998ca757ad9fee7ce373f83a53ced3aa1606724f`;
  assert.deepEqual(await codec.decode(stored).open(), [[1, 2, 3], 1]);
});

Deno.test("signed content that release 0.1.0 wrote inside lsbFirst still verifies", async () => {
  const signed = c.fixedSizeSignature(
    20,
    c.tuple(c.cstring, c.bool),
    c.digestSigner("SHA-1"),
  );
  const codec = c.lsbFirst(c.tuple(c.uint(3), signed, c.uint8));
  const stored = ByteVector.fromHex(
    "454b03e867c4fd379f8baf684ca5186e09551cc8f975849200",
  );
  const [, sealed, last] = codec.decode(stored);
  assert.deepEqual([await sealed.open(), last], [["hi", true], 9]);
  assert.ok(
    stored.equals(codec.encode([5, await signed.seal(["hi", true]), 9])),
  );
});
