import { assertEquals } from "@std/assert";
import { crypto } from "@std/crypto";
import { ByteVector } from "@x/bits";

const options = { provider: crypto.subtle };

Deno.test("our MD5 agrees with @std/crypto across the block boundaries", async () => {
  let bytes = ByteVector.empty;
  for (let size = 0; size < 200; size++) {
    const theirs = await bytes.digest("MD5", options);
    assertEquals((await bytes.md5()).toHex(), theirs.toHex());
    bytes = bytes.append(size);
  }
});

Deno.test("@std/crypto provides BLAKE3", async () => {
  assertEquals(
    (await ByteVector.empty.digest("BLAKE3", options)).toHex(),
    "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262",
  );
  const joined = ByteVector.fill(3000, 1).concat(ByteVector.fill(3000, 2));
  const flat = new Uint8Array(6000).fill(1).fill(2, 3000);
  const algorithm = { name: "BLAKE3", length: 64 } as const;
  assertEquals(
    (await joined.digest(algorithm, options)).toUint8Array(),
    new Uint8Array(await crypto.subtle.digest(algorithm, flat)),
  );
});
